import { addComponent, addEntity, addPrefab, createWorld, hasComponent, IsA, set } from 'bitecs'
import * as api from 'bitecs-animation'
import { describe, expect, test } from 'vitest'
import { storeOf } from '../../components/world'
import { Q, quad, rig, thrown } from '../support/harness.js'
import { LAYERS, randomCommand, randomDefinition, seeded, seeds, without } from '../support/random-library.js'
import { firstDifference, performer, randomPlay } from '../support/twins.js'

const swing = quad(10, {
  wrap: 'hold',
  events: [
    { name: 'hit', at: '1f', until: '3f' },
    { name: 'whoosh', at: '2f', value: { loud: true } },
  ],
})
const base = api.defineLibrary({
  initial: 'idle',
  parameters: { speed: { type: 'float' }, wet: { type: 'bool' } },
  states: {
    idle: Q,
    swing,
    run: quad(20),
    move: {
      type: 'linear',
      parameter: 'speed',
      children: [
        { state: 'idle', at: 0 },
        { state: 'run', at: 1 },
      ],
    },
    combo: { type: 'sequence', children: [{ state: 'swing' }, { state: 'run' }] },
  },
})
const changed = (states, rest) => api.extendLibrary(base, { states, ...rest })

describe('extendLibrary', () => {
  test('adds, replaces, changes and removes states, and leaves the old library alone', () => {
    const library = changed({ wave: quad(30), swing: quad(40), run: { durations: [1, 1, 1, 1] }, combo: null })
    expect(library.definition.states).toMatchObject({ wave: quad(30), idle: Q })
    expect(library.definition.states.swing).toEqual(quad(40))
    expect(library.definition.states.run).toEqual({ frames: [20, 21, 22, 23], durations: [1, 1, 1, 1] })
    expect(Object.keys(library.states)).toEqual(['idle', 'swing', 'run', 'move', 'wave'])
    expect(base.definition.states.swing).toEqual(swing)
  })

  test('adds parameters by name, replaces other fields, and takes any name', () => {
    const states = JSON.parse('{ "__proto__": { "frames": [1], "fps": 1 } }')
    const library = changed(states, { parameters: { hot: { type: 'bool' } }, fade: 0.2, initial: undefined })
    expect(Object.keys(library.parameters)).toEqual(['speed', 'wet', 'hot'])
    expect(Object.keys(library.states)).toContain('__proto__')
    expect([library.definition.fade, library.definition.initial]).toEqual([0.2, undefined])
  })

  test('checks the result whole', () => {
    expect(thrown(() => changed({ run: null })).problems[0].path).toBe('states.move.children[1].state')
    expect(thrown(() => changed({ swnig: null })).message).toContain('did you mean "swing"')
    expect(thrown(() => api.extendLibrary(base, { state: {} })).code).toBe('invalid-definition')
    expect(thrown(() => api.extendLibrary(base, null)).code).toBe('invalid-argument')
    expect(thrown(() => api.extendLibrary({}, {})).code).toBe('invalid-argument')
  })
})

describe.each([
  ['rows that can stay', {}],
  ['a new layer', { layers: [{ name: 'base' }, { name: 'arms' }] }],
  ['a parameter of another type, for which rows are built again', {}, { wet: { type: 'int' } }],
])('with %s', (_, rest, parameters) => {
  const next = (states, more) => changed(states, { ...rest, parameters: { ...parameters, ...more?.parameters } })

  test.each([false, true])('a retimed clip keeps its phase in silence (trees: %s)', (trees) => {
    const hero = rig(base)
    storeOf(hero.world).onlyTrees = trees
    hero.addAnimator(base)
    hero.run(0.25)
    hero.setLibrary(next({ idle: quad(50, { fps: 5 }) }))
    expect(hero.run(0)).toEqual([])
    expect([hero.frame, hero.getTime('idle')]).toEqual([52, expect.closeTo(0.5)])
    expect(hero.run(0.3)).toEqual(['loop idle'])
  })

  test('fades, queues, windows, parameters and waits carry on', async () => {
    const hero = rig(base)
    hero.setParameter('speed', 0.5)
    hero.play('swing', { fade: 0.3 })
    hero.queue('move')
    const waits = [hero.waitFor(), hero.waitFor({ event: 'whoosh' })]
    hero.run(0.15)
    hero.setLibrary(next({ extra: Q }, { parameters: { armour: { type: 'int', default: 3 } } }))
    expect([hero.getWeight('swing'), hero.getParameter('armour')]).toEqual([expect.closeTo(0.5), 3])
    expect(hero.run(0.3).sort()).toEqual(
      ['marker whoosh', 'close hit', 'faded swing', 'stop idle', 'end swing', 'start move', 'stop swing'].sort(),
    )
    expect(hero.getWeight('run')).toBe(0.5)
    expect(await Promise.all(waits)).toEqual(['reached', 'reached'])
  })

  test('a state that is gone stops, and closes its window', async () => {
    const hero = rig(base)
    hero.play('swing')
    const wait = hero.waitFor()
    hero.run(0.15)
    hero.setLibrary(next({ swing: null, combo: null }))
    expect(hero.run(0.1)).toEqual(['close hit', 'interrupt swing', 'stop swing'])
    expect([hero.isPlaying(), hero.frame, await wait]).toEqual([false, 11, 'interrupted'])
  })

  test('a window that is gone closes, and an event that is new fires', () => {
    const hero = rig(base)
    hero.play('combo')
    hero.run(0.15)
    hero.setLibrary(next({ swing: { events: [{ name: 'spark', at: '3f' }] } }))
    expect(hero.run(0.2)).toEqual(['close hit', 'marker spark'])
  })

  test('in a listener, the rest of the update is heard once, and a play can still take it back', async () => {
    for (const plays of [false, true]) {
      const hero = rig(base)
      hero.play('swing')
      hero.run(0)
      const wait = hero.waitFor()
      const swap = () => (hero.setLibrary(next({})), plays && hero.play('run'))
      hero.on(swap, { type: 'open' })
      const rest = plays ? ['close hit'] : ['marker whoosh', 'close hit', 'end swing']
      expect(hero.run(0.5)).toEqual(['open hit', ...rest])
      hero.run(0)
      expect([await wait, hero.errors]).toEqual([plays ? 'interrupted' : 'reached', []])
    }
  })

  test('listeners that filter by a handle go over', () => {
    const hero = rig(base)
    const heard = []
    hero.on(() => heard.push('shared'), { type: 'loop', state: base.states.idle })
    hero.on(() => heard.push('own'), { eid: hero.eid, type: 'loop', state: base.states.idle })
    api.onParameter(hero.world, ({ value }) => heard.push(value), { name: base.parameters.speed })
    api.replaceLibrary(hero.world, base, next({}))
    hero.setParameter('speed', 1)
    hero.run(0.4)
    expect(heard).toEqual(['shared', 'own', 1])
  })
})

test.each([false, true])('random games play on as if their library had stayed (rebuilt: %s)', (rebuilt) => {
  for (let seed = 1; seed <= Number(process.env.SEEDS ?? 12); seed++) {
    const script = randomPlay(seed, 30)
    script.definition.parameters = { ...script.definition.parameters, spare: { type: 'int' } }
    const [ours, theirs] = [performer(api, script), performer(api, script)]
    const { definition } = script
    const reload = (i) => {
      if (i % 10 !== 4) return
      const spare = { type: rebuilt && i % 20 === 4 ? 'float' : 'int' }
      const library = api.defineLibrary({ ...definition, parameters: { ...definition.parameters, spare } })
      for (const eid of ours.eids) api.setLibrary(ours.world, eid, library)
    }
    expect(firstDifference(script.updates, ours, theirs, reload), `seed ${seed}`).toBeUndefined()
  }
})

test.each([false, true])(
  'in random games, rows go over to other layers as they are built again (trees: %s)',
  (trees) => {
    for (const seed of seeds(30)) {
      const r = seeded(seed)
      const definition = without(randomDefinition(r, { exact: true }), ['layer', 'mask'])
      definition.layers = LAYERS.map((name) => ({ name }))
      const names = [...LAYERS, 'new'].map((name) => [r.next(), name]).sort(([a], [b]) => a - b)
      const layers = names.slice(r.int(0, 2)).map(([, name]) => ({ name }))
      const plays = r.list(3, 6, () => ['play', r.pick(Object.keys(definition.states)), { layer: r.pick(LAYERS) }])
      const commands = [...plays, ...r.list(0, 3, () => randomCommand(r, definition))]
      // A parameter that changes its type has the entity built again.
      const [carried, rebuilt] = ['bool', 'int'].map((type) => {
        const withSpare = (type) => ({ ...definition, parameters: { ...definition.parameters, spare: { type } } })
        const hero = performer(api, { definition: withSpare('bool'), answers: new Map() }, (world) => {
          storeOf(world).onlyTrees = trees
        })
        for (const command of commands) hero.run({ commands: [[0, command]], dt: 0.07 })
        api.setLibrary(hero.world, hero.eids[0], api.defineLibrary({ ...withSpare(type), layers }))
        return hero
      })
      const updates = [0, 0.1, 0.3, 0.5].map((dt) => ({ commands: dt === 0.3 ? [[0, plays[0].slice(0, 2)]] : [], dt }))
      expect(firstDifference(updates, carried, rebuilt), `seed ${seed}`).toBeUndefined()
    }
  },
)

test('replaceLibrary leaves other libraries alone, and many reloads take no more room', () => {
  const hero = rig(base)
  const other = addEntity(hero.world)
  const kept = changed({})
  api.addAnimator(hero.world, other, kept)
  const store = storeOf(hero.world)
  const sizes = []
  for (let i = 0, library = base; i < 60; i++) {
    api.replaceLibrary(hero.world, library, (library = changed({ idle: { fps: 10 + (i % 7) } })))
    hero.play(i % 2 ? 'idle' : 'swing')
    hero.run(0.25)
    expect(hero.getLibrary()).toBe(library)
    sizes.push([store.bindings.length, store.stops.count, store.emitters.length, store.values.length])
  }
  expect(sizes.at(-1)).toEqual(sizes[10])
  expect(hero.events.findLast(({ name }) => name === 'whoosh').value).toEqual({ loud: true })
  expect(api.getLibrary(hero.world, other)).toBe(kept)
  hero.run(0.1, 3)
  expect(store.bindingOf.size).toBe(2)
})

test('a rollback ring keeps a library for as long as it holds a tick that used it', () => {
  const hero = rig(base)
  const ring = api.createRollback(hero.world, { ticks: 8 })
  const play = (from, to) => {
    for (let tick = from; tick < to; tick++) {
      ring.save(tick)
      hero.run(0.1)
    }
  }
  play(0, 2)
  api.replaceLibrary(hero.world, base, changed({ idle: quad(50) }))
  play(2, 6)
  ring.restore(1)
  play(1, 20)
  expect([hero.getLibrary(), hero.frame]).toEqual([base, 0])
  api.replaceLibrary(hero.world, base, changed({ idle: quad(60) }))
  play(20, 35)
  expect([storeOf(hero.world).bindingOf.size, hero.frame]).toEqual([1, 63])
})

test('bad arguments change nothing', () => {
  const hero = rig(base)
  expect(thrown(() => hero.setLibrary(base.definition)).code).toBe('invalid-argument')
  expect(thrown(() => api.replaceLibrary(hero.world, base)).code).toBe('invalid-argument')
  expect(thrown(() => api.setLibrary(hero.world, addEntity(hero.world), base)).code).toBe('no-animator')
  expect(hero.getLibrary()).toBe(base)
})

describe('set(Animator, { library })', () => {
  test('animates an entity, and each instance of a prefab on its own', () => {
    const world = createWorld()
    const { Animator, Pose } = api.setupAnimation(world)
    const [prefab, variant] = [addPrefab(world), addPrefab(world)]
    addComponent(world, prefab, set(Animator, { library: base }))
    addComponent(world, variant, IsA(prefab))
    const spawn = (component) => {
      const eid = addEntity(world)
      addComponent(world, eid, component)
      return eid
    }
    const eids = [set(Animator, { library: base }), IsA(prefab), IsA(prefab), IsA(variant)].map(spawn)
    api.play(world, eids[1], 'run')
    api.updateAnimation(world, 0.1)
    expect(eids.map((eid) => Pose.frame[eid])).toEqual([1, 21, 1, 1])

    const library = changed({})
    addComponent(world, variant, set(Animator, { library }))
    expect(api.getLibrary(world, spawn(IsA(variant)))).toBe(library)
    api.replaceLibrary(world, base, library)
    expect(api.getLibrary(world, spawn(IsA(prefab)))).toBe(library)
  })

  test('refuses what is not a library, and leaves no tag', () => {
    const world = createWorld()
    const { Animator } = api.setupAnimation(world)
    const eid = addEntity(world)
    for (const data of [{ library: undefined }, { libary: base }, base]) {
      expect(thrown(() => addComponent(world, eid, set(Animator, data))).code).toBe('invalid-argument')
      expect(hasComponent(world, eid, Animator)).toBe(false)
    }
  })
})

test('an entity whose curves are moving can take a library without channels', () => {
  const hero = rig({ idle: { frames: [0, 1], fps: 1, curves: { x: [[0, 0], [2, 8]] } } }, { initial: 'idle' }) // prettier-ignore
  hero.run(0.5)
  expect(hero.Pose.x[hero.eid]).toBe(2)
  hero.setLibrary(api.defineLibrary({ states: { idle: { frames: [5, 6], fps: 1 } } }))
  hero.run(1, 2)
  expect([hero.Pose.x[hero.eid], hero.frame]).toEqual([0, 6])
})
