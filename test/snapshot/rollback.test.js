import { addEntity, hasComponent, removeEntity, resetWorld } from 'bitecs'
import * as api from 'bitecs-animation'
import { createSpriteAdapter } from 'bitecs-animation/pixi'
import { Sprite, Texture } from 'pixi.js'
import { describe, expect, test } from 'vitest'
import { Q, quad, rig, thrown } from '../support/harness.js'
import { apply, randomCommand, randomDefinition, seeded, seeds } from '../support/random-library.js'
import { poolFaults, stage } from './support.js'

const { addAnimator, createRollback, defineLibrary, resimulate, saveAnimation, updateAnimation } = api

const hero = defineLibrary({
  name: 'hero',
  initial: 'idle',
  states: {
    idle: Q,
    swing: quad(10, { wrap: 'hold', next: 'idle', events: [{ name: 'hit', at: 0.2 }] }),
    cast: quad(20, {
      events: [{ name: 'done', at: 0.2, actions: [{ call: 'boom' }, { call: 'play', args: ['swing'] }] }],
    }),
  },
})
const brain = api.defineMachine({ name: 'brain', states: { rest: {}, busy: { canExit: () => false } } })

describe('the ring', () => {
  test('holds the latest ticks, can be scrubbed both ways, and forgets what a save overtakes', () => {
    const a = rig(hero)
    const ring = createRollback(a.world, { ticks: 3 })
    const held = () => [0, 1, 2, 3].filter(ring.has)
    for (let tick = 0; tick < 4; tick++) {
      a.run(tick && 0.1)
      ring.save(tick)
    }
    expect(held()).toEqual([1, 2, 3])
    expect([1, 3, 2].map((tick) => (ring.restore(tick), a.frame))).toEqual([1, 3, 2])
    ring.save(2)
    expect(held()).toEqual([1, 2])
    expect(thrown(() => ring.restore(3)).message).toMatch(/found 3, expected one that was saved, from 1 to 2/)
  })

  test("brings back the last update's EventQueue, and has sprites redrawn", () => {
    const a = rig(hero)
    const textures = Array.from({ length: 30 }, () => new Texture())
    const sprites = createSpriteAdapter(a.world)
    const sprite = new Sprite()
    sprites.attach(a.eid, sprite, textures)
    a.play('swing')
    a.run(0.15)
    a.run(0.1)
    const ring = createRollback(a.world, { ticks: 1 })
    ring.save(7)
    a.run(0.2)
    sprites.update()

    ring.restore(7)
    sprites.update()
    expect(textures.indexOf(sprite.texture)).toBe(12)
    expect([a.EventQueue.count, api.idToName(a.world, a.EventQueue.name[0])]).toEqual([1, 'hit'])
  })

  test('keeps a wait whose play comes about again, and interrupts one whose play does not', async () => {
    for (const [again, result] of [
      [true, 'reached'],
      [false, 'interrupted'],
    ]) {
      const a = rig(hero)
      const ring = createRollback(a.world, { ticks: 1 })
      ring.save(0)
      a.play('swing')
      const wait = a.waitFor()
      a.run(0.1)
      ring.restore(0)
      resimulate(a.world, () => (again && a.play('swing'), a.run(0.1)))
      a.run(0.5)
      expect(await wait).toBe(result)
    }
  })

  test('takes animators from entities that have got them since, and gives them back to those that exist', async () => {
    const { world, Animator } = stage(4)
    for (const eid of [1, 2, 3]) addAnimator(world, eid, hero)
    const ring = createRollback(world, { ticks: 1 })
    ring.save(0)
    removeEntity(world, 1)
    api.removeAnimator(world, 2)
    removeEntity(world, 3)
    addAnimator(world, addEntity(world), hero)
    addAnimator(world, 4, hero)
    const heard = []
    api.onEvent(world, ({ eid }) => heard.push(eid), { eid: 3 })
    const wait = api.waitFor(world, 4)

    ring.restore(0)
    updateAnimation(world, 1)
    expect([1, 2, 3, 4].map((eid) => hasComponent(world, eid, Animator))).toEqual([false, true, true, false])
    expect([heard, await wait]).toEqual([[], 'removed'])
    for (const eid of [2, 3]) removeEntity(world, eid)
    expect(poolFaults(world)).toEqual([])
  })

  test('returns to the very same state across growth, new libraries, machines and churn', () => {
    for (const seed of seeds(12)) {
      const r = seeded(seed)
      const libraries = [hero, ...['one', 'two'].map((name) => defineLibrary(randomDefinition(r, { name })))]
      const { world, eids, Pose } = stage(200)
      const ring = createRollback(world, { ticks: 8 })
      const look = () => [saveAnimation(world).join(), Pose.x[1] ?? 0, Pose.alpha[1]]
      const past = []
      for (let tick = 0; tick < 24; tick++) {
        const library = r.pick(libraries.slice(0, 1 + (tick >> 2)))
        const eid = r.pick(eids.slice(0, 2 + tick * tick))
        addAnimator(world, eid, library)
        for (let i = 0; library !== hero && i < 4; i++) apply(world, eid, randomCommand(r, library.definition))
        if (r.chance(0.3)) api.removeAnimator(world, r.int(2, 6))
        if (tick > 5 && r.chance(0.4)) {
          api.addMachine(world, eid, brain)
          api.tryEnter(world, eid, 'busy')
          api.bufferEnter(world, eid, 'rest', 0.25)
        } else api.removeMachine(world, r.int(1, 30))
        updateAnimation(world, 0.07)
        ring.save(tick)
        past[tick] = look()

        const back = tick - r.int(0, Math.min(tick, 7))
        for (const target of [back, tick]) {
          ring.restore(target)
          expect(look(), `seed ${seed}, tick ${tick} to ${target}`).toEqual(past[target])
        }
      }
      for (const eid of eids) removeEntity(world, eid)
      expect([unsaved(world), poolFaults(world)]).toEqual([[], []])
    }
  })

  test('refuses bad ticks, listeners, and a world that has been set up anew', () => {
    const a = rig(hero)
    for (const ticks of [0, 1.5, NaN, 1e9, undefined]) {
      expect(thrown(() => createRollback(a.world, { ticks })).code).toBe('invalid-argument')
    }
    const ring = createRollback(a.world, { ticks: 2 })
    expect(thrown(() => ring.save(0.5)).code).toBe('invalid-argument')
    ring.save(0)
    a.on(() => ring.restore(0))
    a.run(0)
    expect(a.errors.map(({ code }) => code)).toEqual(['reentrant-update'])
    resetWorld(a.world)
    api.setupAnimation(a.world)
    expect(thrown(() => ring.restore(0)).code).toBe('destroyed')
  })
})

/** The entities that still have an animator or a machine. */
function unsaved(world) {
  return api.restoreAnimation(world, saveAnimation(world, { entities: [] })).untouched
}

describe('resimulate', () => {
  test('calls no listener or registered action, but fills EventQueue and runs built-in actions', () => {
    const a = rig(hero)
    let booms = 0
    api.registerActions(a.world, { boom: () => booms++ })
    const ring = createRollback(a.world, { ticks: 1 })
    a.play('cast')
    ring.save(0)
    const count = a.run(0.25).length
    const first = saveAnimation(a.world)

    ring.restore(0)
    resimulate(a.world, () => expect([a.run(0.25), a.EventQueue.count]).toEqual([[], count]))
    expect([booms, a.currentState()]).toEqual([1, 'swing'])
    expect(saveAnimation(a.world)).toEqual(first)
    expect(a.run(0)).toEqual(['interrupt cast', 'start swing', 'stop cast'])
  })

  test('lets listeners hear again after it has thrown', () => {
    const a = rig(hero)
    expect(() => resimulate(a.world, () => a.play('nothing'))).toThrow(/No state/)
    expect(a.run(0)).toEqual(['start idle'])
  })
})
