import * as ecs from 'bitecs'
import { createSoADeserializer, createSoASerializer } from 'bitecs/serialization'
import * as api from 'bitecs-animation'
import { describe, expect, test } from 'vitest'
import { Q, quad, rig, thrown } from '../support/harness.js'
import { observe } from '../support/random-library.js'

const library = api.defineLibrary({
  name: 'hero',
  initial: 'idle',
  states: { idle: Q, walk: quad(10, { curves: { x: [[0, 5]] } }), pose: { length: 1 } },
  parameters: { speed: { type: 'float' } },
  layers: [{ name: 'base' }, { name: 'upper' }, { name: 'extra' }],
})
const spawn = (world) => {
  const eid = ecs.addEntity(world)
  api.addAnimator(world, eid, library)
  return eid
}

describe('a bad command throws and changes nothing', () => {
  const other = api.defineLibrary({ states: { walk: Q } })
  test.each([
    ['unknown-name', 'No state "wlak" in the library "hero"; did you mean "walk"?', (a) => a.play('wlak')],
    ['unknown-name', 'No layer "uper"', (a) => a.play('walk', { layer: 'uper' })],
    ['unknown-name', 'No easing "inQuod"', (a) => a.queue('walk', { easing: 'inQuod' })],
    ['unknown-name', 'No parameter "sped"', (a) => a.setParameter('sped', 1)],
    ['unknown-name', 'No channel "alpah"', (a) => a.getChannel('alpah')],
    ['unknown-name', 'No state "x"', (a) => a.stop('x')],
    ['wrong-library', 'of another library', (a) => a.play(other.states.walk)],
    ['wrong-library', 'of another library', (a) => a.tryPlay(other.states.walk)],
    ['no-animator', 'Entity 99 has no animator', (a) => api.play(a.world, 99, 'walk')],
    ['no-animator', 'Entity "1" has no animator', (a) => api.play(a.world, '1', 'walk')],
    ['not-set-up', 'setupAnimation', () => api.updateAnimation(ecs.createWorld(), 0)],
    ['invalid-entity', 'does not exist', (a) => api.addAnimator(a.world, 99, library)],
    ['limit-exceeded', 'the limit "entityId"', (a) => api.addAnimator(a.world, 2 ** 24, library)],
    ['invalid-argument', 'made by defineLibrary', (a) => a.addAnimator(library.definition)],
    ['invalid-argument', 'bitECS world', () => api.play(undefined, 1, 'walk')],
    ['invalid-argument', 'found undefined', (a) => a.play(library.states.missing)],
    ['invalid-argument', "a parameter's handle", (a) => a.play(library.parameters.speed)],
    ['invalid-argument', 'did you mean "fade"?', (a) => a.play('walk', { fad: 1 })],
    ['invalid-argument', 'dt: found -1', (a) => a.run(-1)],
    ['invalid-argument', 'dt: found NaN', (a) => a.run(NaN)],
    ['invalid-argument', 'dt: found undefined', (a) => api.advanceTime(a.world)],
    ['invalid-argument', 'fade: found -1', (a) => a.play('walk', { fade: -1 })],
    ['invalid-argument', 'fade: found Infinity', (a) => a.blend('walk', 1, Infinity)],
    ['invalid-argument', 'fade: found NaN', (a) => a.setLayerWeight('upper', 0, NaN)],
    ['invalid-argument', 'fadeMode: found "fast"', (a) => a.play('walk', { fadeMode: 'fast' })],
    ['invalid-argument', 'easing: found a function', (a) => a.play('walk', { easing: Math.sqrt })],
    ['invalid-argument', 'has no frames', (a) => a.play('pose', { startTime: '1f' })],
    ['invalid-argument', 'time: found "soon"', (a) => a.seek('idle', 'soon')],
    ['invalid-argument', 'weight: found -0.5', (a) => a.blend('walk', -0.5)],
    ['invalid-argument', 'speed: found NaN', (a) => a.play('walk', { speed: NaN })],
    ['invalid-argument', 'speed: found Infinity', (a) => a.setSpeed(Infinity)],
    ['invalid-argument', 'y: found NaN', (a) => a.setFacing(1, NaN)],
    ['invalid-argument', 'did you mean "end"?', (a) => a.on(() => {}, { type: 'ended' })],
  ])('%s: %s', (code, message, command) => {
    const a = rig(library)
    a.run(0.15)
    const before = observe(a.world, a.eid)
    const error = thrown(() => command(a))
    expect(error).toBeInstanceOf(api.AnimationError)
    expect(error).toMatchObject({ code, message: expect.stringContaining(message) })
    expect([a.run(0), observe(a.world, a.eid)]).toEqual([[], before])
  })
})

describe('in a bitECS world', () => {
  test('components belong to one world, and set-up returns the same ones', () => {
    const [a, b] = [rig(library), rig(library)]
    a.run(0.25)
    b.run(0)
    expect([a.frame, b.frame]).toEqual([2, 0])
    expect(api.setupAnimation(a.world)).toBe(api.setupAnimation(a.world, { capacity: 500 }))
    expect(ecs.query(a.world, [a.Animator, a.Pose])).toEqual([a.eid])
  })

  test('columns grow with the ids and keep their values, unless a capacity made room', () => {
    const a = rig(library)
    a.play('walk')
    a.run(0.1)
    api.setupAnimation(a.world, { capacity: 1000 })
    const { frame } = a.Pose
    while (spawn(a.world) < 1000);
    expect(a.Pose.frame).toBe(frame)
    while (spawn(a.world) < 5000);
    a.run(0.1)
    expect([a.frame, a.Pose.x[a.eid], a.Pose.frame[5000], a.Pose.alpha[5000]]).toEqual([12, 5, 1, 1])
  })

  test('a reused id starts clean', () => {
    const fresh = rig(library)
    const a = rig(library)
    a.play('walk', { layer: 'upper', fade: 1 })
    a.setParameter('speed', 3)
    a.setFacing(-1, 0)
    a.run(0.5)
    a.setSpeed(-2)
    a.pause()
    a.play('pose')
    ecs.removeEntity(a.world, a.eid)
    expect(spawn(a.world)).toBe(a.eid)
    expect(observe(a.world, a.eid)).toEqual(observe(fresh.world, fresh.eid))
    expect([a.run(0.1), a.frame, a.getParameter('speed'), a.getFacing()]).toEqual([['start idle'], 1, 0, 'down'])
  })

  test.each([
    ['removeAnimator', (a) => (a.removeAnimator(), a.removeAnimator())],
    ['removeComponent', (a) => ecs.removeComponent(a.world, a.eid, a.Animator)],
  ])('%s ends the animator, and another can be added', (_, remove) => {
    const a = rig(library)
    remove(a)
    expect([a.run(1), ecs.query(a.world, [a.Animator]), thrown(() => a.play('walk')).code]).toEqual([
      [],
      [],
      'no-animator',
    ])
    a.addAnimator(library)
    expect(a.run(0)).toEqual(['start idle'])
    ecs.removeEntity(a.world, a.eid)
    expect(thrown(() => a.play('walk')).code).toBe('no-animator')
  })

  test('a second addAnimator changes the library and keeps the facing and listeners', () => {
    const a = rig(library)
    const heard = []
    a.run(0)
    a.on(({ type, state }) => heard.push(`${type} ${state}`), { eid: a.eid })
    a.setFacing(-1, 0)
    a.addAnimator(api.defineLibrary({ initial: 'swim', states: { swim: quad(50) } }))
    a.run(0)
    expect([heard, a.frame, a.getFacing()]).toEqual([['interrupt idle', 'stop idle', 'start swim'], 50, 'left'])
  })

  test('versioned ids are refused before any column grows', () => {
    const world = ecs.createWorld(ecs.createEntityIndex(ecs.withVersioning(8)))
    const { Pose } = api.setupAnimation(world)
    ecs.removeEntity(world, spawn(world))
    expect(thrown(() => spawn(world))).toMatchObject({
      code: 'invalid-entity',
      message: expect.stringContaining('withVersioning'),
    })
    expect(Pose.frame.length).toBeLessThan(1000)
  })

  test('a prefab is refused, and an entity that inherits the tag shares nothing', () => {
    const a = rig(library)
    expect(thrown(() => api.addAnimator(a.world, ecs.addPrefab(a.world), library)).message).toContain('prefab')
    const heir = ecs.addEntity(a.world)
    ecs.addComponent(a.world, heir, ecs.IsA(a.eid))
    expect(thrown(() => api.play(a.world, heir, 'walk')).code).toBe('no-animator')
    api.addAnimator(a.world, heir, library)
    api.play(a.world, heir, 'walk')
    a.run(0)
    expect([a.frame, a.Pose.frame[heir]]).toEqual([0, 10])
    ecs.removeEntity(a.world, heir)
    expect(thrown(() => api.play(a.world, heir, 'walk')).code).toBe('no-animator')
  })

  test('after resetWorld, commands say so and set-up starts clean', async () => {
    const a = rig(library)
    const wait = a.waitFor()
    ecs.resetWorld(a.world)
    expect(thrown(() => a.run(0)).message).toContain('The world was reset')
    const { Pose } = api.setupAnimation(a.world)
    expect([await wait, Pose === a.Pose, thrown(() => a.play('walk')).code]).toEqual(['removed', false, 'no-animator'])
    const eid = spawn(a.world)
    expect([a.run(0.1), Pose.frame[eid]]).toEqual([[], 1])
  })

  test('disposeAnimation works before or after deleteWorld, twice, and from a listener', () => {
    const a = rig(library)
    a.on(() => api.disposeAnimation(a.world))
    expect([a.run(1), a.errors, ecs.query(a.world, [a.Animator])]).toEqual([['start idle'], [], []])
    api.disposeAnimation(a.world)
    const b = rig(library)
    ecs.deleteWorld(b.world)
    expect(api.disposeAnimation(b.world)).toBeUndefined()
  })

  test('the five systems run apart as they do together, with commands between them', () => {
    const a = rig(library)
    for (const system of [api.updateParameters, api.advanceTime, api.updateWeights]) system(a.world, 0.25)
    expect([a.frame, a.events]).toEqual([-1, []])
    a.play('walk')
    api.fireEvents(a.world, 0.25)
    api.writePose(a.world, 0.25)
    expect([a.events.map(({ type }) => type), a.frame, a.getChannel('x')]).toEqual([
      ['start', 'interrupt', 'start', 'stop'],
      10,
      5,
    ])
  })

  test("Pose travels through bitECS's serializer", () => {
    const [a, b] = [rig(library), rig(library)]
    a.play('walk')
    a.run(0.1)
    createSoADeserializer([b.Pose])(createSoASerializer([a.Pose])([a.eid]))
    expect([b.frame, b.Pose.x[b.eid]]).toEqual([11, 5])
  })

  test('with diff, a receiver whose columns start at 0 gets every value', () => {
    const a = rig({ ghost: { ...Q, curves: { alpha: [[0, 0]] } } })
    const { Pose } = api.setupAnimation(ecs.createWorld())
    for (const column of Object.values(Pose)) column.fill(0)
    const send = createSoASerializer([a.Pose], { diff: true })
    const receive = createSoADeserializer([Pose], { diff: true })
    const valuesOf = (pose) => Object.values(pose).map((column) => column[a.eid])
    a.play('ghost')
    for (const dt of [0, 0.1, 0.3]) {
      a.run(dt)
      receive(send([a.eid]))
      expect(valuesOf(Pose)).toEqual(valuesOf(a.Pose))
    }
  })
})
