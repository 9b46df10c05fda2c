import { addEntity, addPrefab, hasComponent, observe, onAdd, removeEntity } from 'bitecs'
import * as api from 'bitecs-animation'
import { createSpriteAdapter } from 'bitecs-animation/pixi'
import { Sprite, Texture } from 'pixi.js'
import { describe, expect, test } from 'vitest'
import { describeEvent, Q, quad, rig, thrown } from '../support/harness.js'
import { pack, poolFaults, stage, unpack } from './support.js'

const { addAnimator, defineLibrary, restoreAnimation, saveAnimation, updateAnimation } = api

const hero = defineLibrary({
  name: 'hero',
  initial: 'idle',
  parameters: { speed: { type: 'float', smoothTime: 0.2 } },
  states: {
    idle: Q,
    walk: quad(10, {
      events: [
        { name: 'step', at: '1f' },
        { name: 'step', at: '3f', value: 'right' },
      ],
    }),
    swing: quad(20, { wrap: 'hold', next: 'idle', events: [{ name: 'hitbox', at: 0.1, until: 0.3 }] }),
  },
})
const brain = api.defineMachine({ name: 'brain', states: { rest: {}, busy: { canExit: () => false }, flee: {} } })

/** The events of one update of a world, in short. */
function run({ world, log }, dt) {
  log.length = 0
  updateAnimation(world, dt)
  return log.filter(({ type }) => type).map((event) => `${event.eid} ${describeEvent(event)}`)
}

function troop(count) {
  const cast = stage(count)
  for (const eid of cast.eids) addAnimator(cast.world, eid, hero)
  run(cast, 0)
  return cast
}

describe('a restore', () => {
  test('brings back the pose at once, and then the fade, the open window and the queue', () => {
    const a = rig(hero)
    a.play('swing', { fade: 0.4 })
    a.queue('walk')
    a.run(0.2)
    const bytes = saveAnimation(a.world)
    a.run(3)

    restoreAnimation(a.world, bytes)
    expect([a.frame, a.getWeight('swing')]).toEqual([22, 0.5])
    expect(a.run(0.35)).toEqual(['close hitbox', 'end swing', 'start walk', 'stop idle', 'stop swing', 'marker step'])
  })

  test('delivers the events that were undelivered then, and none that are undelivered now', () => {
    const a = rig(hero)
    a.run(0)
    a.play('walk')
    const bytes = saveAnimation(a.world)
    a.run(0.1)
    a.play('swing')
    restoreAnimation(a.world, bytes)
    expect(a.EventQueue.count).toBe(0)
    expect(a.run(0)).toEqual(['interrupt idle', 'start walk', 'stop idle'])
  })

  test('keeps listeners and sprites, redraws, and settles waits as interrupted', async () => {
    const a = rig(hero)
    const textures = Array.from({ length: 30 }, () => new Texture())
    const sprites = createSpriteAdapter(a.world)
    const sprite = new Sprite()
    const steps = []
    sprites.attach(a.eid, sprite, textures)
    a.on(({ value }) => steps.push(value), { eid: a.eid, name: 'step' })
    a.play('walk')
    a.run(0.25)
    const bytes = saveAnimation(a.world)
    a.play('swing')
    a.run(0)
    sprites.update()
    const wait = a.waitFor()

    restoreAnimation(a.world, bytes)
    sprites.update()
    expect(textures.indexOf(sprite.texture)).toBe(12)
    expect(await wait).toBe('interrupted')
    a.run(0.1)
    expect(steps).toEqual([undefined, 'right'])
  })

  test('brings back logic states and their buffers without running a callback', () => {
    const calls = []
    const machine = api.defineMachine({
      states: {
        rest: { onEnter: () => calls.push('rest') },
        busy: { canExit: () => false, onEnter: () => calls.push('busy') },
      },
    })
    const first = stage(1)
    const [eid] = first.eids
    api.addMachine(first.world, eid, machine)
    api.tryEnter(first.world, eid, 'busy')
    api.bufferEnter(first.world, eid, 'rest', 0.3)
    run(first, 0.1)

    const second = stage(1)
    restoreAnimation(second.world, saveAnimation(first.world), { machines: [machine] })
    expect(calls).toEqual(['rest', 'busy'])
    expect(api.logicState(second.world, eid)).toBe('busy')
    run(second, 0.19)
    expect(api.bufferedState(second.world, eid)).toBe('rest')
    run(second, 0.02)
    expect(api.bufferedState(second.world, eid)).toBeUndefined()
    removeEntity(second.world, eid)
    expect(api.logicState(second.world, addEntity(second.world))).toBeUndefined()
  })

  test('keeps a write to a parameter column that no update has seen', () => {
    const first = troop(1)
    api.parameterColumn(first.world, 'speed')[1] = 1
    const second = stage(1)
    restoreAnimation(second.world, saveAnimation(first.world), { libraries: [hero] })
    run(second, 0.2)
    expect(api.getParameter(second.world, 1, 'speed')).toBeCloseTo(0.59399, 5)
  })

  test('takes any string as a name', () => {
    const names = ['__proto__', 'constructor', '', '\ud800 lone', '歩く']
    const states = Object.fromEntries(names.map((name, i) => [name, quad(i * 10)]))
    const a = rig(states, { name: '__proto__' })
    names.forEach((name, i) => a.blend(name, (i + 1) / 10))
    const b = rig({ other: Q })
    expect(restoreAnimation(b.world, saveAnimation(a.world), { libraries: [a.library] }).missing).toEqual([])
    expect(names.map((name) => b.getWeight(name))).toEqual([0.1, 0.2, 0.3, 0.4, 0.5])
  })
})

describe('entities', () => {
  test('that were removed since are skipped, and those added since play on', () => {
    const cast = troop(2)
    const { world } = cast
    const bytes = saveAnimation(world)
    const added = addEntity(world)
    addAnimator(world, added, hero)
    api.play(world, added, 'walk')
    removeEntity(world, 1)

    expect(restoreAnimation(world, bytes)).toEqual({ restored: [2], skipped: [1], untouched: [3], missing: [] })
    expect(run(cast, 0.1)).toEqual(['3 start idle', '3 interrupt idle', '3 start walk', '3 stop idle', '3 marker step'])
  })

  test('get back exactly the animator and the machine that they had', () => {
    const { world, Animator, Pose } = troop(2)
    api.addMachine(world, 2, brain)
    api.removeAnimator(world, 2)
    const bytes = saveAnimation(world)
    api.removeAnimator(world, 1)
    api.addMachine(world, 1, brain)
    addAnimator(world, 2, hero)

    restoreAnimation(world, bytes)
    expect([1, 2].map((eid) => hasComponent(world, eid, Animator) && hasComponent(world, eid, Pose))).toEqual([
      true,
      false,
    ])
    expect(api.logicState(world, 1)).toBeUndefined()
    expect(api.logicState(world, 2)).toBe('rest')
    removeEntity(world, 1)
    expect(poolFaults(world)).toEqual([])
  })

  test("are all whole by the time that the game's observers run, and one that throws stops nothing", () => {
    const bytes = saveAnimation(troop(2).world)
    const { world, Animator, errors } = stage(2)
    const seen = []
    observe(world, onAdd(Animator), () => {
      seen.push([1, 2].map((eid) => api.currentState(world, eid)).join())
      throw new Error('mine')
    })
    restoreAnimation(world, bytes, { libraries: [hero] })
    expect(seen).toEqual(['idle,idle', 'idle,idle'])
    expect(errors.length).toBe(2)
  })

  test('can be chosen, and restored onto other ids, with their events', () => {
    const cast = troop(3)
    const { world } = cast
    api.play(world, 1, 'walk')
    api.play(world, 2, 'swing', { startTime: 0.2 })
    const bytes = saveAnimation(world, { entities: new Uint32Array([2]) })
    run(cast, 0)
    api.stop(world, 2)

    const far = Array.from({ length: 500 }, () => addEntity(world)).at(-1)
    expect(restoreAnimation(world, bytes, { entityMap: new Map([[2, far]]) }).restored).toEqual([far])
    expect(cast.Pose.frame[far]).toBe(0)
    expect(run(cast, 0)).toEqual([
      ...['2 close hitbox', '2 interrupt swing', '2 stop swing'],
      ...[`${far} interrupt idle`, `${far} start swing`, `${far} stop idle`, `${far} open hitbox`],
    ])
    expect(cast.Pose.frame[far]).toBe(22)
  })

  test('can swap ids, and be made by the map', () => {
    const { world } = troop(2)
    api.play(world, 1, 'walk')
    const bytes = saveAnimation(world)
    restoreAnimation(world, bytes, { entityMap: (eid) => 3 - eid })
    expect([1, 2].map((eid) => api.currentState(world, eid))).toEqual(['idle', 'walk'])

    const fresh = stage()
    const entityMap = (eid, library) => (eid === 1 && library === 'hero' ? addEntity(fresh.world) : undefined)
    expect(restoreAnimation(fresh.world, bytes, { libraries: [hero], entityMap })).toMatchObject({
      restored: [1],
      skipped: [2],
    })
  })
})

describe('a listener', () => {
  test('can save, and the events that it has yet to hear are in the save', () => {
    const a = rig(hero)
    let bytes
    a.on(() => (bytes ??= saveAnimation(a.world)), { type: 'open' })
    a.play('swing')
    a.run(0.45)
    restoreAnimation(a.world, bytes)
    expect(a.run(0)).toEqual(['close hitbox', 'end swing', 'start idle', 'stop swing'])
    expect(a.getTime('idle')).toBeCloseTo(0.05, 9)
  })

  test('cannot restore, and nor can a logic callback', () => {
    const a = rig(hero)
    const bytes = saveAnimation(a.world)
    const restore = () => restoreAnimation(a.world, bytes)
    a.on(restore)
    a.run(0)
    a.addMachine(api.defineMachine({ states: { only: { onEnter: restore } } }))
    expect(a.errors.map(({ code }) => code)).toEqual(['reentrant-update', 'reentrant-update'])
  })
})

describe('a refusal changes nothing', () => {
  const { world } = troop(2)
  const bytes = saveAnimation(world)
  api.play(world, 1, 'swing', { fade: 1 })
  updateAnimation(world, 0.15)
  const refusal = (...args) => {
    const before = saveAnimation(world)
    const error = thrown(() => restoreAnimation(world, ...args))
    expect(saveAnimation(world).join()).toBe(before.join())
    expect(error).toBeInstanceOf(api.AnimationError)
    return error
  }

  test('for a save cut off anywhere, or with a bit flipped in any byte', () => {
    for (let length = 0; length < bytes.length; length++)
      expect(refusal(bytes.slice(0, length)).message).toMatch(/cut off/)
    for (let at = 0; at < bytes.length; at++) {
      const damaged = bytes.with(at, bytes[at] ^ (1 << (at & 7)))
      expect(refusal(damaged).code).toBe('invalid-snapshot')
    }
  })

  test('for another kind of file, or a later version', () => {
    expect(refusal(new TextEncoder().encode('<!doctype html><p>Not found')).message).toMatch(
      /not made by saveAnimation/,
    )
    expect(refusal(pack({ ...unpack(bytes), version: 2 })).message).toMatch(
      /version 2, and this release reads version 1/,
    )
    expect(refusal(pack({ ...unpack(bytes), index: [] })).message).toMatch(/index is not valid/)
  })

  test('for a library or machine that cannot be found', () => {
    const other = rig({ idle: Q }, { name: 'heroe' })
    expect(refusal(saveAnimation(other.world)).message).toMatch(/needs the library "heroe".*did you mean "hero"/)
    const thinker = troop(1)
    api.addMachine(thinker.world, 1, brain)
    expect(refusal(saveAnimation(thinker.world)).message).toMatch(/needs the machine "brain"/)
  })

  test('for bad arguments', () => {
    expect(refusal(bytes.buffer).message).toMatch(/expected a Uint8Array/)
    expect(refusal(bytes, { library: [] }).message).toMatch(/did you mean "libraries"/)
    expect(refusal(bytes, { libraries: [hero.definition] }).message).toMatch(/made by defineLibrary/)
    expect(refusal(bytes, { entityMap: { 1: 2 } }).message).toMatch(/a Map or a function/)
    expect(refusal(bytes, { entityMap: () => 1 }).message).toMatch(/both of the saved entities 1 and 2/)
    expect(refusal(bytes, { entityMap: () => '1' }).code).toBe('invalid-entity')
    expect(refusal(bytes, { entityMap: new Map([[1, addPrefab(world)]]) }).code).toBe('invalid-entity')
    expect(thrown(() => saveAnimation(world, { entities: [1, 99] })).code).toBe('no-animator')
    expect(thrown(() => saveAnimation(world, { entities: 1 })).code).toBe('invalid-argument')
  })

  test('and a save in the middle of a larger buffer is no reason for one', () => {
    const padded = Buffer.concat([Buffer.from('abc'), bytes, Buffer.from('z')])
    expect(restoreAnimation(troop(2).world, padded.subarray(3, -1)).restored).toEqual([1, 2])
  })
})
