import { addEntity, createWorld } from 'bitecs'
import * as api from 'bitecs-animation'
import { expect, test } from 'vitest'
import { storeOf } from '../../components/world'
import { apply, randomCommand, randomDefinition, seeded, seeds } from '../support/random-library.js'

const without = (value, keys) =>
  JSON.parse(JSON.stringify(value, (key, item) => (keys.includes(key) ? undefined : item)))

function stage(library) {
  const world = createWorld()
  const { Pose } = api.setupAnimation(world, { onError() {} })
  const eid = addEntity(world)
  api.addAnimator(world, eid, library)
  const events = []
  api.onEvent(world, ({ type, name, state }) => events.push(`${type} ${name} ${state}`))
  return { world, eid, events, pose: () => [Pose.frame[eid], Pose.flipX[eid], Pose.x[eid]] }
}

// Libraries with one layer, or no curves, or only straight ones, each take short cuts that the others do not.
test.each([
  ['frames alone', ['layers', 'layer', 'curves', 'rootMotion']],
  ['straight curves', ['layers', 'layer', 'rotation', 'rootMotion']],
  ['straight curves on layers', ['rotation', 'rootMotion']],
])(
  'with %s, a sleeping entity agrees with one woken on every update, and adapters hear of each change',
  (_, dropped) => {
    for (const seed of seeds(120)) {
      const r = seeded(seed)
      const definition = without(randomDefinition(r), dropped)
      for (const { curves } of Object.values(definition.states)) for (const key of curves?.x ?? []) key.length = 2
      const library = api.defineLibrary(definition)
      const [sleeping, woken] = [stage(library), stage(library)]
      const { changes } = storeOf(sleeping.world)
      let shown = sleeping.pose()
      for (let update = 0; update < 150 && woken.events.length < 2000; update++) {
        const command = without(randomCommand(r, definition), dropped)
        const commands = r.chance(0.15) && (definition.layers || command[0] !== 'setLayerWeight')
        if (!api.isPaused(woken.world, woken.eid))
          for (const name of ['pause', 'resume']) api[name](woken.world, woken.eid)
        const dt = r.pick([1 / 60, 1 / 60, 0.013, 0.07, 0.31])
        for (const { world, eid } of [sleeping, woken]) {
          if (commands) apply(world, eid, command)
          api.updateAnimation(world, dt)
        }
        const pose = sleeping.pose()
        const place = `seed ${seed}, update ${update}`
        if (pose.some((value, i) => Math.abs(value - woken.pose()[i]) > 1e-6)) expect(pose, place).toEqual(woken.pose())
        if (`${pose}` !== `${shown}` && changes.count === 0) expect(pose, `${place}: unlisted`).toEqual(shown)
        shown = pose
      }
      expect(sleeping.events, `seed ${seed}`).toEqual(woken.events)
    }
  },
)
