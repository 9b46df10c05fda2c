import { addEntity, createWorld } from 'bitecs'
import * as api from 'bitecs-animation'
import { expect, test } from 'vitest'
import { storeOf } from '../../components/world'
import { difference } from '../support/difference.js'
import { loopingDefinition } from '../support/looping-library.js'
import {
  apply,
  observe,
  randomCommand,
  randomDefinition,
  seeded,
  seeds,
  wakeEntity,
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
        if (!api.isPaused(woken.world, woken.eid)) wakeEntity(woken.world, woken.eid)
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

test('a change of state in a sleeping entity agrees with one in an entity that is kept awake', () => {
  for (const seed of seeds(200)) {
    const r = seeded(seed)
    const definition = loopingDefinition(r)
    const library = api.defineLibrary(definition)

    const [sleeping, woken] = [stage(library), stage(library)]
    const wake = () => wakeEntity(woken.world, woken.eid)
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

test('a library with a table of lines gives the very values of one without, which has a layer to spare', () => {
  const channels = ['x', 'y', 'scaleX', 'alpha', 'rotation', 'tint']
  for (const seed of seeds(150)) {
    const r = seeded(seed)
    const curve = () => [0, 0.1, 0.25, 0.4].map((time) => [time, r.int(0, 9), r.chance(0.1) ? 'step' : 'linear'])
    const clip = () => ({
      length: 0.5,
      speed: r.pick([1, 1, 0.7, -1]),
      wrap: r.pick(['loop', 'loop', 'loop', 'pingpong', 'hold']),
      curves: Object.fromEntries(channels.filter((_, i) => r.chance(i < 4 ? 0.5 : 0.1)).map((name) => [name, curve()])),
    })
    const states = { a: clip(), b: clip(), c: clip() }
    const sides = [['base'], ['base', 'spare']].map((names) => {
      const world = createWorld()
      const { Pose } = api.setupAnimation(world)
      const libraries = [states, { ...states, a: states.b }].map((states) =>
        api.defineLibrary({ layers: names.map((name) => ({ name })), states }),
      )
      const eids = Array.from({ length: 9 }, () => addEntity(world))
      eids.forEach((eid, i) => api.addAnimator(world, eid, libraries[+(i > 5)]))
      return { world, eids, values: () => `${channels.map((name) => eids.map((eid) => Pose[name][eid]))}` }
    })
    for (let update = 0; update < 80; update++) {
      const blend = () => [r.int(0, 8), r.pick(['a', 'b', 'c']), r.pick([0, 0.3, 0.6, 1]), r.pick([0, 0, 0.1])]
      const blends = update === 0 ? r.list(20, 30, blend) : r.list(0, 1, blend)
      for (const { world, eids } of sides) {
        for (const [i, ...rest] of blends) api.blend(world, eids[i], ...rest)
        api.updateAnimation(world, 0.013)
      }
      expect(sides[0].values(), `seed ${seed}, update ${update}`).toBe(sides[1].values())
    }
  }
})
