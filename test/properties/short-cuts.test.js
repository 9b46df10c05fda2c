import { addEntity, createWorld } from 'bitecs'
import * as api from 'bitecs-animation'
import { expect, test } from 'vitest'
import { storeOf } from '../../components/world'
import { difference } from '../support/difference.js'
import {
  apply,
  LAYERS,
  observe,
  randomCommand,
  randomDefinition,
  seeded,
  seeds,
  without,
} from '../support/random-library.js'

function stage(library) {
  const world = createWorld()
  const { Pose } = api.setupAnimation(world, { onError() {} })
  const eid = addEntity(world)
  api.addAnimator(world, eid, library)
  const events = []
  api.onEvent(world, ({ type, name, state, late }) => events.push([`${type} ${name} ${state}`, late]))
  return { world, eid, events, pose: () => [Pose.frame[eid], Pose.flipX[eid], Pose.x[eid]] }
}

// Libraries with one layer, or no curves, or only straight ones, each take short cuts that the others do not.
test.each([
  ['frames alone', ['layers', 'layer', 'curves', 'rootMotion']],
  ['straight curves', ['layers', 'layer', 'rotation', 'rootMotion']],
  ['straight curves on layers', ['rotation', 'rootMotion']],
  ['endless loops on layers', ['rotation', 'rootMotion', 'wrap', 'repeat', 'endTime', 'next', 'fade']],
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
        const command = r.chance(0.15) && randomCommand(r, definition)
        if (!api.isPaused(woken.world, woken.eid))
          for (const name of ['pause', 'resume']) api[name](woken.world, woken.eid)
        const dt = r.pick([1 / 60, 1 / 60, 0.013, 0.07, 0.31])
        for (const { world, eid } of [sleeping, woken]) {
          if (command) apply(world, eid, command)
          api.updateAnimation(world, dt)
        }
        const pose = sleeping.pose()
        const place = `seed ${seed}, update ${update}`
        if (pose.some((value, i) => Math.abs(value - woken.pose()[i]) > 1e-6)) expect(pose, place).toEqual(woken.pose())
        if (`${pose}` !== `${shown}` && changes.count === 0) expect(pose, `${place}: unlisted`).toEqual(shown)
        if (changes.count === changes.crossed)
          expect(pose.slice(1), `${place}: more than a frame`).toEqual(shown.slice(1))
        shown = pose
      }
      expect(difference(sleeping.events, woken.events, `seed ${seed}`)).toBeUndefined()
    }
  },
)

/** Mostly endless clips that change without a fade, which is what a cut is for, and some that come close. */
function loopingDefinition(r) {
  const names = ['a', 'b', 'c', 'd']
  const rare = (key, values) => (r.chance(0.12) ? { [key]: r.pick(values) } : {})
  const cue = (name) => ({ name, at: r.pick(['0f', '0x', '0.5x']), ...rare('until', ['0.75x']) })
  const clip = (name, index) => ({
    frames: r.list(1, 3, (i) => index * 10 + i),
    fps: 10,
    events: r.list(0, 2, (i) => cue(`${name}${i}`)),
    ...rare('wrap', ['hold', 'pingpong']),
    ...rare('speed', [2, -1]),
    ...rare('fade', [0, 0.1, 'remaining']),
    ...rare('startTime', [0.05]),
    ...rare('endTime', ['0.5x']),
  })
  const conditions = [['flag'], ['flag', '==', false], ['hit'], ['a', '>', 0.5], ['b', '<=', 0.25], ['a', '!=', 1]]
  const transitions = r.list(3, 8, () => ({
    from: r.pick(['*', ...names]),
    to: r.pick(names),
    when: [r.pick(conditions)],
    ...rare('exitTime', ['1x']),
    ...rare('reenter', [true]),
    ...rare('interruptible', [false]),
  }))
  return {
    parameters: { a: { type: 'float' }, b: { type: 'float' }, flag: { type: 'bool' }, hit: { type: 'trigger' } },
    layers: LAYERS.slice(0, r.pick([1, 1, 3])).map((name) => ({ name })),
    fades: r.chance(0.2) ? [{ from: 'a', to: 'b', duration: r.pick([0, 0.1]), ...rare('startTime', [0.05]) }] : [],
    states: {
      ...Object.fromEntries(names.map((name, index) => [name, clip(name, index)])),
      brain: { type: 'controller', entry: 'a', transitions, keepState: r.chance(0.3) },
      set: { type: 'directional', directions: { left: { state: 'a', flipX: true }, right: 'b' } },
      chain: { type: 'sequence', children: [{ state: 'c' }, { state: 'd' }] },
    },
  }
}

test('a change of state in a sleeping entity agrees with one in an entity that is kept awake', () => {
  for (const seed of seeds(200)) {
    const r = seeded(seed)
    const definition = loopingDefinition(r)
    const library = api.defineLibrary(definition)

    const [sleeping, woken] = [stage(library), stage(library)]
    const wake = () => {
      const names = api.isPaused(woken.world, woken.eid) ? ['resume', 'pause'] : ['pause', 'resume']
      for (const name of names) api[name](woken.world, woken.eid)
    }
    const nextCommand = () =>
      r.pick([
        ['play', r.pick(Object.keys(definition.states))],
        ['play', r.pick(['a', 'brain', 'brain'])],
        ['setParameter', r.pick(['a', 'b']), r.pick([0, 0.25, 1])],
        ['setParameter', r.pick(['flag', 'hit']), r.chance(0.6)],
        randomCommand(r, definition),
      ])

    for (let update = 0; update < 120; update++) {
      const commands = r.list(0, 2, nextCommand)
      const dt = r.pick([1 / 60, 1 / 60, 0, 0.013, 0.1, 0.31])
      for (const command of commands) {
        wake()
        for (const { world, eid } of [sleeping, woken]) apply(world, eid, command)
      }
      wake()
      for (const { world } of [sleeping, woken]) api.updateAnimation(world, dt)
      const [ours, theirs] = [sleeping, woken].map(({ world, eid, events }) => [observe(world, eid), events.splice(0)])
      expect(difference(ours, theirs, `seed ${seed}, update ${update}`)).toBeUndefined()
    }
  }
})
