import { AnimationError, defineLibrary, limits } from 'bitecs-animation'
import { describe, expect, test } from 'vitest'
import { Q, rig, thrown } from '../support/harness.js'
import { apply, observe, randomDefinition, seeded, seeds } from '../support/random-library.js'

const parameters = { speed: { type: 'float' }, jump: { type: 'trigger' }, grounded: { type: 'bool' } }
const problemsOf = (definition) =>
  thrown(() => defineLibrary(definition)).problems.map(({ path, message }) => `${path}: ${message}`)
const controller = (...when) => ({
  type: 'controller',
  entry: 'idle',
  transitions: [{ from: 'idle', to: 'idle', when }],
})
const linear = (...children) => ({
  type: 'linear',
  parameter: 'speed',
  children: children.map(([state, at]) => ({ state, at })),
})

describe('problems', () => {
  test.each([
    [{ ...Q, wrap: 'hold', next: 'idel' }, 'next: no state "idel"; did you mean "idle"?'],
    [{ ...Q, next: 'idle' }, 'next: found a next on a state that never ends'],
    [{ ...Q, warp: 'hold' }, 'warp: unknown field; did you mean "wrap"?'],
    [{ ...Q, constructor: 1 }, 'constructor: unknown field'],
    [{ ...Q, entry: 'idle' }, 'entry: found on a state of type "clip", expected only on "controller"'],
    [
      { type: 'directional', directions: { left: 'idle', right: 'idle' }, curves: { x: [[0, 1]] } },
      'curves: found on a state of type "directional", expected only on "clip"',
    ],
    [
      { ...Q, wrap: 'pingpng' },
      'wrap: found "pingpng", expected one of "loop", "pingpong", "hold", "once"; did you mean "pingpong"?',
    ],
    [{ ...Q, type: 'liner' }, 'did you mean "linear"?'],
    [{ ...Q, fps: 0 }, 'fps: found 0, expected a number above 0'],
    [{ ...Q, fps: '10' }, 'fps: found "10", expected a number'],
    [{ ...Q, speed: NaN }, 'speed: found NaN'],
    [{ ...Q, fade: -1 }, 'fade: found -1, expected seconds of 0 or more'],
    [{ ...Q, easing: 'outQuod' }, 'did you mean "outQuad"?'],
    [{ ...Q, layer: 'bose' }, 'no layer "bose"; did you mean "base"?'],
    [{ frames: [0] }, 'fps: found neither, expected either fps or durations'],
    [{ frames: [], fps: 1 }, 'frames: found none'],
    [{ frames: [0, 1.5], fps: 1 }, 'frames[1]: found 1.5, expected a frame index'],
    [{ frames: [0, 1], durations: [1] }, 'durations: found 1, expected 2'],
    [{ frames: [0, 1], durations: [0, 0] }, 'durations: found a total of 0'],
    [{}, 'found nothing to play'],
    [null, 'found null, expected an object'],
    [{ ...Q, events: [{ name: 'a' }] }, 'events[0].at: found undefined'],
    [{ ...Q, events: [{ name: 'a', at: '5f' }] }, 'events[0].at: found 0.5 s, expected at most 0.4 s'],
    [{ ...Q, events: [{ name: 'a', at: 0.2, until: 0.1 }] }, 'events[0].until: found 0.1 s, expected at least 0.2 s'],
    [{ ...Q, events: [{ name: 'a', at: 0, value: () => 1 }] }, 'value: found a function, expected a JSON value'],
    [
      { ...Q, events: [{ name: 'a', at: 0, actions: [{ call: 'f', args: [{ result: 0 }] }] }] },
      'expected the index of an earlier call',
    ],
    [{ length: 1, endTime: '2f' }, 'endTime: found a time in f, but "bad" has no frames'],
    [{ curves: { x: [[1, 0], [0, 1]] } }, 'curves.x[1]: found a key at 0 s after one at 1 s'], // prettier-ignore
    [{ curves: { scalex: [[0, 1]] } }, 'no channel "scalex"; did you mean "scaleX"?'],
    [{ curves: { tint: [[0, -1]] } }, 'expected a colour'],
    [{ extends: 'bad' }, 'extends: found a cycle: "bad" → "bad"'],
    [linear(['bad', 0]), 'found a cycle among its children'],
    [linear(['idle', 1], ['idle', 1]), 'children[1].at: found a duplicate threshold 1'],
    [{ ...linear(['idle', 0]), parameter: 'grounded' }, 'found the bool "grounded", expected a float or an int'],
    [{ type: 'sequence' }, 'children: found nothing, but a sequence state needs it'],
    [{ type: 'directional', directions: { left: 'idle', up: 'idle', right: 'idle' } }, 'expected 2, 4 or 8 directions'],
    [controller(['sped', '>', 1]), 'when[0][0]: no parameter "sped"; did you mean "speed"?'],
    [controller(['speed', '==', true]), 'for the float "speed", expected a comparison with a number'],
    [controller(['speed']), 'found no comparison for the float "speed"'],
    [controller(['grounded', '>', 0]), 'found > 0 for the bool "grounded"'],
    [controller(['jump', '==', 1]), 'for the trigger "jump", expected its name alone'],
  ])('%j is one problem: %s', (bad, expected) => {
    const problems = problemsOf({ states: { idle: Q, bad }, parameters })
    expect(problems).toEqual([expect.stringContaining(expected)])
    expect(problems[0]).toMatch(/^states\.bad/)
  })

  test('are all listed at once', () => {
    const definition = {
      initial: 'idel',
      states: {
        idle: { ...Q, fsp: 1, events: [{ name: 'late', at: 9 }] },
        'my mixer': linear(['idle', 0], ['idle', 0]),
      },
      parameters: { speed: { type: 'float', default: true } },
      layers: [{ name: 'a', mask: ['z'] }, { name: 'a' }], // prettier-ignore
      aliases: { idle: 'idle' },
    }
    const error = thrown(() => defineLibrary(definition))
    expect(error).toBeInstanceOf(AnimationError)
    expect(error.code).toBe('invalid-definition')
    expect(error.problems.map(({ path }) => path).sort()).toEqual([
      ...['aliases.idle', 'initial', 'layers[0].mask', 'layers[1].name', 'parameters.speed.default'],
      ...['states.idle.events[0].at', 'states.idle.fsp', 'states["my mixer"].children[1].at'],
    ])
    expect(error.message).toContain('initial: no state "idel"; did you mean "idle"?')
  })

  test.each([undefined, null, 7, 'text', [], {}, { states: [] }, { states: {}, version: 2 }])(
    '%j is not a definition',
    (input) => {
      expect(thrown(() => defineLibrary(input)).code).toBe('invalid-definition')
    },
  )
})

test.each(['__proto__', 'constructor', 'prototype', 'toString', '', '*', '歩く 1'])(
  '%j is a valid name for anything',
  (name) => {
    const one = (value) => Object.fromEntries([[name, value]])
    const state = { ...Q, layer: name, curves: one([[0, 5, name]]), events: [{ name, at: 0, value: one(1) }] }
    const a = rig(one(state), {
      parameters: one({ type: 'int', default: 2 }),
      channels: one({}),
      layers: [{ name }],
      easings: one((t) => t),
    })
    a.play(a.library.states[name])
    a.run(0)
    expect(a.events[1]).toMatchObject({ type: 'marker', name, state: name, layer: name })
    expect(Object.entries(a.events[1].value)).toEqual([[name, 1]])
    expect([a.getParameter(name), a.getChannel(name), a.tryPlay('valueOf')]).toEqual([2, 5, false])
  },
)

test('a library is a frozen copy, which later changes to its definition do not reach', () => {
  const frames = [4, 5]
  const library = defineLibrary({ states: { a: { frames, fps: 10 } }, initial: 'a' })
  frames[0] = 9
  expect(rig(library).frames(1)).toEqual([4])
  expect(library.definition).toEqual({ states: { a: { frames: [4, 5], fps: 10 } }, initial: 'a' })
  expect([library, library.states, library.states.a, library.definition.states.a].every(Object.isFrozen)).toBe(true)
})

test('a mutated definition gives a library that plays soundly, or an AnimationError', () => {
  const junk = [
    null,
    true,
    -1,
    0,
    0.5,
    1e-300,
    1e300,
    NaN,
    '',
    's0',
    's1',
    '3f',
    '9x',
    'remaining',
    'pingpong',
    'polar',
    [],
    [[]],
    {},
    { state: 's0' },
  ]
  const places = (value) =>
    Object.keys(value).flatMap((key) => [
      [value, key],
      ...(value[key] && typeof value[key] === 'object' ? places(value[key]) : []),
    ])
  let accepted = 0
  for (const seed of seeds(60)) {
    const r = seeded(seed)
    const sound = randomDefinition(r)
    for (let round = 0; round < 25; round++) {
      const definition = structuredClone(sound)
      for (let i = r.int(1, 2); i > 0; i--) {
        const [holder, key] = r.pick(places(r.chance(0.9) ? { states: definition.states } : definition))
        if (r.chance(0.3)) delete holder[key]
        else
          holder[
            !Array.isArray(holder) && r.chance(0.1) ? r.pick(['extends', 'type', 'length', 'repeat', 'speed']) : key
          ] = structuredClone(r.pick(junk))
      }
      let library
      try {
        library = defineLibrary(definition)
      } catch (error) {
        expect(error, `seed ${seed}: ${error.stack}`).toBeInstanceOf(AnimationError)
        continue
      }
      if (
        JSON.stringify([definition.layers, definition.parameters]) !== JSON.stringify([sound.layers, sound.parameters])
      )
        continue
      if (Object.keys(definition.states).length === 0) continue
      accepted++
      const a = rig(library)
      for (let i = 0; i < 10; i++) {
        apply(a.world, a.eid, ['play', r.pick(Object.keys(definition.states))])
        if (r.chance(0.5)) a.setFacing(r.int(-1, 1), r.int(-1, 1))
        a.run(r.next())
        expect(JSON.stringify(observe(a.world, a.eid).pose), `seed ${seed}`).not.toContain('null')
      }
    }
  }
  expect(accepted).toBeGreaterThan(50)
})

describe('limits', () => {
  const named = (count, make) => Object.fromEntries(Array.from({ length: count }, (_, i) => [`s${i}`, make(i)]))
  const tower = (depth, make) => ({ states: named(depth + 1, (i) => (i ? make(`s${i - 1}`) : Q)), parameters })
  const circular = {}
  circular.self = circular

  test.each([
    ['states', () => ({ states: named(limits.states + 1, () => Q) })],
    ['frames', () => ({ states: { a: { frames: new Array(4e9), fps: 1 } } })],
    ['entries', () => ({ states: { a: { ...Q, events: new Array(limits.entries + 1) } } })],
    ['windows', () => ({ states: { a: { ...Q, events: Array(33).fill({ name: 'w', at: 0, until: 0.1 }) } } })],
    ['nesting', () => tower(5000, (state) => ({ type: 'sequence', children: [{ state }] }))],
    ['nesting', () => tower(5000, (state) => ({ extends: state }))],
    ['nesting', () => ({ states: { a: { ...Q, events: [{ name: 'a', at: 0, value: circular }] } } })],
    ['playbacks', () => tower(20, (state) => linear([state, 0], [state, 1]))],
    ['librarySize', () => tower(30, (state) => ({ type: 'sequence', children: [{ state }, { state }] }))],
    ['layers', () => ({ states: {}, layers: Array(65).fill({ name: 'a' }) })],
    ['parameters', () => ({ states: {}, parameters: named(1025, () => ({ type: 'int' })) })],
    ['channels', () => ({ states: {}, channels: named(257, () => ({})) })],
  ])('too much for "%s" is refused by name', (limit, make) => {
    expect(thrown(() => defineLibrary(make()))).toMatchObject({
      code: 'limit-exceeded',
      message: expect.stringContaining(`"${limit}"`),
    })
  })

  test('the longest clip plays', () => {
    const a = rig(
      { a: { frames: Array.from({ length: limits.frames }, (_, i) => i), durations: Array(limits.frames).fill(0.1) } },
      { initial: 'a' },
    )
    a.run(9999.9)
    expect(a.frame).toBe(99_999)
  })
})
