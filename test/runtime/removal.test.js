import * as ecs from 'bitecs'
import * as api from 'bitecs-animation'
import { describe, expect, test } from 'vitest'
import { Q, thrown } from '../support/harness.js'

const library = api.defineLibrary({ initial: 'idle', states: { idle: Q } })
const mood = api.defineMachine({ states: { calm: {} } })
const Enemy = {}

function spawn(world) {
  const eid = ecs.addEntity(world, Enemy)
  api.addAnimator(world, eid, library)
  api.addMachine(world, eid, mood)
  return eid
}

/** The next entity gets the id of the removed one, and nothing else. */
function expectGone(world, eid) {
  const { Animator, Pose } = api.setupAnimation(world)
  expect(ecs.addEntity(world)).toBe(eid)
  expect(thrown(() => api.getFacing(world, eid)).code).toBe('no-animator')
  expect(api.logicState(world, eid)).toBeUndefined()
  expect([ecs.query(world, [Animator]), ecs.query(world, [Pose])]).toEqual([[], []])
}

describe.each(['before', 'after'])('an observer made %s setupAnimation', (when) => {
  function watch(observer) {
    const world = ecs.createWorld()
    if (when === 'after') api.setupAnimation(world)
    ecs.observe(world, ecs.onRemove(Enemy), (eid) => observer(world, eid))
    api.setupAnimation(world)
    return world
  }

  test('can use getters on the dying entity', () => {
    const seen = []
    const world = watch((world, eid) => seen.push([api.getTime(world, eid, 'idle'), api.logicState(world, eid)]))
    for (let i = 0; i < 2; i++) {
      const eid = spawn(world)
      api.updateAnimation(world, 0.25)
      ecs.removeEntity(world, eid)
      expectGone(world, eid)
    }
    expect(seen).toEqual([0, 1].map(() => [expect.closeTo(0.25), 'calm']))
  })

  test.each([true, false])('leaves nothing behind that it gives to the dying entity (animated: %s)', (animated) => {
    const world = watch((world, eid) => {
      api.addAnimator(world, eid, library)
      api.addMachine(world, eid, mood)
    })
    const { Animator, Pose } = api.setupAnimation(world)
    let sprites = 0
    ecs.query(world, [Animator])
    ecs.observe(world, ecs.onAdd(Pose), () => sprites++)
    ecs.observe(world, ecs.onRemove(Pose), () => sprites--)
    const eid = animated ? spawn(world) : ecs.addEntity(world, Enemy)
    ecs.removeEntity(world, eid)
    expectGone(world, eid)
    expect(sprites).toBe(0)
  })

  test('can remove other entities', () => {
    const seen = []
    const world = watch((world, eid) => {
      if (eid < 3) ecs.removeEntity(world, eid + 1)
      seen.push(api.isPlaying(world, eid, 'idle'))
    })
    const eids = [spawn(world), spawn(world), spawn(world)]
    ecs.removeEntity(world, eids[0])
    expect(seen).toEqual([true, true, true])
    expect(eids.map((eid) => thrown(() => api.getFacing(world, eid)).code)).toEqual(eids.map(() => 'no-animator'))
  })
})

describe.each([
  ['removeEntity', ecs.removeEntity],
  ['removeAnimator', api.removeAnimator],
  ['removeComponent', (world, eid) => ecs.removeComponent(world, eid, api.setupAnimation(world).Animator)],
])('%s', (_, remove) => {
  test('ends the animator and takes Pose, after observers made at any time have each read it once', () => {
    const world = ecs.createWorld()
    const { Animator, Pose } = api.setupAnimation(world)
    const eid = spawn(world)
    const seen = []
    for (const terms of [[Animator], [Pose], [Enemy, Animator]]) {
      ecs.observe(world, ecs.onRemove(...terms), () => seen.push(api.getLibrary(world, eid)))
    }
    remove(world, eid)
    expect(seen).toEqual([library, library, library])
    expect([ecs.hasComponent(world, eid, Pose), ecs.query(world, [Pose])]).toEqual([false, []])
    expect(thrown(() => api.getLibrary(world, eid)).code).toBe('no-animator')
  })

  test('still does so after removeQuery', () => {
    const world = ecs.createWorld()
    const { Animator } = api.setupAnimation(world)
    const eid = spawn(world)
    ecs.query(world, [Animator])
    ecs.removeQuery(world, [Animator])
    remove(world, eid)
    expect(thrown(() => api.getLibrary(world, eid)).code).toBe('no-animator')
  })
})

test('an observer may take the tag away as it is being added', () => {
  const world = ecs.createWorld()
  const { Animator } = api.setupAnimation(world)
  ecs.observe(world, ecs.onAdd(Animator), (eid) => ecs.removeComponent(world, eid, Animator))
  for (const eid of [spawn(world), spawn(world)]) {
    expect(thrown(() => api.getLibrary(world, eid)).code).toBe('no-animator')
  }
})

test("with a shared entity index, another world's entity is refused, and a restore skips it", () => {
  const index = ecs.createEntityIndex()
  const [home, other] = [ecs.createWorld(index), ecs.createWorld(index)]
  for (const world of [home, other]) api.setupAnimation(world)
  const eid = spawn(home)
  const refusal = { code: 'invalid-entity', message: 'Entity 1 does not exist in this world.' }
  expect(thrown(() => api.addAnimator(other, eid, library))).toMatchObject(refusal)
  expect(thrown(() => api.addMachine(other, eid, mood))).toMatchObject(refusal)
  expect(api.restoreAnimation(other, api.saveAnimation(home))).toMatchObject({ restored: [], skipped: [eid] })
  expect(thrown(() => api.getLibrary(other, eid)).code).toBe('no-animator')
})
