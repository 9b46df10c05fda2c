import { describe, expect, test } from 'vitest'
import { quad, rig } from '../support/harness.js'

const STATES = { a: quad(0), b: quad(10), c: quad(20) }
const start = (states = {}, rest = {}) => {
  const a = rig({ ...STATES, ...states }, { initial: 'a', ...rest })
  a.run(0)
  return a
}
const weights = (a) => ['a', 'b', 'c'].map((name) => +a.getWeight(name).toFixed(9))

describe('play', () => {
  test('a switch reports close, interrupt, start and stop, and shows the new frame at once', () => {
    const a = start({ a: quad(0, { events: [{ name: 'hitbox', at: 0, until: 0.3 }] }) })
    a.play('b')
    expect(a.currentState()).toBe('b')
    expect(a.run(0)).toEqual(['close hitbox', 'interrupt a', 'start b', 'stop a'])
    expect(a.frame).toBe(10)
  })

  test('playing the current state again does nothing, finished or not', () => {
    const a = start({ a: quad(0, { wrap: 'hold' }) })
    for (let i = 0; i < 10; i++) {
      a.play('a')
      a.run(0.1)
    }
    expect(a.events.map(({ type }) => type)).toEqual(['start', 'end'])
    expect(a.frame).toBe(3)
  })

  test('options given to the current state apply', () => {
    const a = start()
    a.run(0.1)
    a.play('a', { speed: 2 })
    expect(a.run(0.1)).toEqual([])
    expect(a.frame).toBe(3)
  })

  test.each([
    [{}, { startTime: 0 }, ['interrupt a', 'start a']],
    [{ startTime: 0 }, undefined, ['interrupt a', 'start a']],
    [{}, { fadeMode: 'fromStart' }, ['interrupt a', 'start a', 'stop a']],
    [{ fadeMode: 'fromStart' }, undefined, ['interrupt a', 'start a', 'stop a']],
  ])('a state with %j restarts on a play with %j', (fields, options, events) => {
    const a = start({ a: quad(0, fields) })
    a.run(0.25)
    a.play('a', options)
    expect(a.run(0)).toEqual(events)
    expect([a.frame, a.getWeight('a')]).toEqual([0, 1])
  })

  test('names, aliases and handles mean the same state', () => {
    const a = start({}, { aliases: { other: 'b' } })
    a.play('other')
    a.play(a.library.states.other)
    a.play(a.library.states.b)
    expect(a.run(0)).toEqual(['interrupt a', 'start b', 'stop a'])
    expect([a.tryPlay('nothing'), a.tryPlay('c'), a.currentState()]).toEqual([false, true, 'c'])
  })

  test('extends reuses the frames with other settings', () => {
    const a = start({ back: { extends: 'b', speed: -1, durations: [0.2, 0.2, 0.2, 0.2] } })
    a.play('back')
    expect(a.frames(4)).toEqual([13, 13, 12, 12])
  })
})

describe("a fade's duration", () => {
  const exact = { from: 'a', to: 'b', duration: 2 }
  const into = { from: '*', to: 'b', duration: 4 }
  const outOf = { from: 'a', to: '*', duration: 5 }
  test.each([
    ["the call's", { fade: 1 }, [outOf, into, exact], 8, 1],
    ['the exact pair', undefined, [outOf, into, exact], 8, 2],
    ['any to this state', undefined, [outOf, into], 8, 4],
    ['the current state to any', undefined, [outOf], 8, 5],
    ["the state's own", undefined, [], 8, 8],
    ["the library's", undefined, [], undefined, 10],
    ["a share of the incoming state's length", { fade: '0.5x' }, [], 8, 0.2],
    ['a number of its frames', { fade: '3f' }, [], 8, 0.3],
  ])('can be %s', (_, options, fades, own, duration) => {
    const a = start({ b: quad(10, { fade: own }) }, { fade: 10, fades })
    a.play('b', options)
    a.run(0.1)
    expect(a.getWeight('b')).toBeCloseTo(0.1 / duration, 12)
  })

  test('a pair can say where the state starts', () => {
    const a = start({}, { fades: [{ from: 'a', to: 'b', duration: 0, startTime: '2f' }] })
    a.play('b')
    a.play('b')
    expect(a.frames(2)).toEqual([12, 13])
  })

  test('"remaining" fades across the follow-through', () => {
    const a = start({
      a: quad(0, { wrap: 'hold', speed: 0.5, endTime: '0.5x', next: 'b' }),
      b: quad(10, { fade: 'remaining' }),
    })
    a.run(0.5)
    expect(weights(a)).toEqual([0.75, 0.25, 0])
    expect(a.run(0.3)).toEqual(['loop b', 'faded b', 'stop a'])
  })

  test('the first play on an empty base layer does not fade', () => {
    const a = rig(STATES, { fade: 1 })
    a.play('a')
    expect(a.getWeight('a')).toBe(1)
    expect(a.run(0.3)).toEqual(['start a'])
  })
})

describe('cross-fades', () => {
  test('an interruption keeps the sum at 1', () => {
    const a = start()
    a.play('b', { fade: 1 })
    a.run(0.4, 24)
    a.play('c', { fade: 1 })
    expect(weights(a)).toEqual([0.6, 0.4, 0])
    a.run(0.5, 30)
    expect(weights(a)).toEqual([0.3, 0.2, 0.5])
    expect(a.run(0.5).filter((event) => event !== 'loop c')).toEqual(['faded c', 'stop a', 'stop b'])
  })

  test.each([
    ['fixedSpeed', 0.25],
    ['fixedDuration', 1],
  ])('%s back to a state at weight 0.75 takes %f, and resumes it', (fadeMode, duration) => {
    const a = start()
    a.play('b', { fade: 1 })
    a.run(0.25)
    a.play('a', { fade: 1, fadeMode })
    expect(a.getTime('a')).toBeCloseTo(0.25, 12)
    expect(a.run(duration - 0.001)).not.toContain('faded a')
    expect(a.run(0.001)).toEqual(['faded a', 'stop b'])
  })

  test('a state that has faded out is rewound', () => {
    const a = start()
    a.play('b', { fade: 0.1 })
    a.run(0.15)
    a.play('a', { fade: 1 })
    expect(a.getTime('a')).toBe(0)
  })

  test('a second attack during the fade-out of the first hits again', () => {
    const a = start({ b: quad(10, { wrap: 'hold', next: 'a', events: [{ name: 'hit', at: 0.1 }] }) }, { fade: 0.3 })
    a.play('b', { fade: 0 })
    a.run(0.5)
    a.play('b')
    expect(a.run(0.1)).toEqual(['interrupt a', 'start b', 'marker hit'])
  })

  test('fromStart keeps at most three copies, and their sum', () => {
    const a = start()
    for (let i = 0; i < 6; i++) {
      a.play('a', { fade: 1, fadeMode: 'fromStart' })
      a.run(0.05)
      expect(a.getWeight('a')).toBeCloseTo(1, 12)
    }
    const count = (type) => a.events.filter((event) => event.type === type).length
    expect(count('start') - count('stop')).toBe(3)
    expect(a.getTime('a')).toBeCloseTo(0.05, 12)
  })

  test('a play on every tick leaves a fade alone, unless it ends it sooner', () => {
    const a = start({ b: quad(10, { fade: 0.1 }) }, { fades: [{ from: 'a', to: 'b', duration: 1 }] })
    for (let i = 0; i < 5; i++) {
      a.play('b')
      a.run(0.1)
    }
    a.play('b', { fade: 2 })
    a.run(0.1)
    expect(weights(a)).toEqual([0.4, 0.6, 0])
    a.play('b', { fade: 0.5 })
    a.run(0.1)
    expect(weights(a)).toEqual([0.2, 0.8, 0])
    a.play('b', { fade: 0 })
    expect([weights(a), a.isPlaying('a')]).toEqual([[0, 1, 0], false])
  })

  test.each(['outQuad', 'inQuad'])('the same %s play on every tick is the same as one', (easing) => {
    const [once, always] = [start(), start()]
    once.play('b', { fade: 1, easing })
    for (let i = 0; i < 8; i++) {
      always.play('b', { fade: 1, easing })
      for (const a of [once, always]) a.run(0.1)
      expect(weights(always)).toEqual(weights(once))
    }
  })

  test.each([{ startTime: 0 }, { fadeMode: 'fromStart' }])("a restart by %j keeps a command's speed", (options) => {
    const a = start()
    a.play('b', { speed: 2 })
    a.play('b', options)
    expect(a.frames(2)).toEqual([10, 12])
  })

  test.each([
    [{ type: 'directional', directions: { right: 'b', left: 'long' } }, 0.4],
    [{ type: 'controller', entry: 'long', transitions: [] }, 0.4],
    [{ type: 'sequence', children: [{ state: 'b' }, { state: 'long' }] }, 0.6],
  ])('a fade of 0.5x into %j takes %f', (parent, duration) => {
    const a = start({ long: quad(30, { fps: 5 }), parent })
    a.setFacing(-1, 0)
    a.play('parent', { fade: '0.5x' })
    a.run(0.1)
    expect(a.getWeight('parent')).toBeCloseTo(0.1 / duration, 12)
  })

  test("fades run at the entity's speed, whatever its sign, and not at the state's", () => {
    const a = start()
    a.play('b', { fade: 1, speed: 5 })
    a.setSpeed(-2)
    a.run(0.25)
    expect(weights(a)).toEqual([0.5, 0.5, 0])
  })
})

describe('easing', () => {
  const eased = (easing, t, rest) => {
    const a = rig({ a: { curves: { x: [[0, 0, easing], [1, 1]] } } }, { initial: 'a', ...rest }) // prettier-ignore
    a.run(t)
    return a.getChannel('x')
  }

  test.each([
    ['inQuad', 0.0625],
    ['outQuad', 0.4375],
    ['inOutQuad', 0.125],
    ['inCubic', 0.015625],
    ['outQuart', 0.68359375],
    ['inOutQuint', 0.015625],
    ['outSine', Math.sin(Math.PI / 8)],
    ['outExpo', 1 - 2 ** -2.5],
    ['inCirc', 1 - Math.sqrt(15) / 4],
    ['inBack', -0.0641365625],
    ['inOutBack', -0.09968184375],
    ['outElastic', 0.9116116524],
    ['outBounce', 0.47265625],
    ['inBounce', 0.02734375],
    ['step', 0],
  ])('%s at a quarter is %f', (easing, value) => {
    expect(eased(easing, 0.25)).toBeCloseTo(value, 9)
  })

  test("a fade can use the library's own, and holds it to 0..1", () => {
    const a = start({}, { easings: { wild: (t) => t * 4 - 1 } })
    a.play('b', { fade: 1, easing: 'wild' })
    expect([0.1, 0.275, 0.5].map((dt) => (a.run(dt), weights(a)[1]))).toEqual([0, 0.5, 1])
  })

  test('one that throws or gives NaN leaves the progress linear', () => {
    expect(eased('bad', 0.25, { easings: { bad: () => NaN } })).toBe(0.25)
    expect(eased('bad', 0.25, { easings: { bad: () => JSON.parse('') } })).toBe(0.25)
  })
})

describe('blend', () => {
  test('moves one weight, leaves the rest, and stops the state at 0', () => {
    const a = start()
    a.blend('b', 0.8, 0.2)
    expect(a.run(0.1)).toEqual(['start b'])
    expect([weights(a), a.currentState(), a.frame]).toEqual([[1, 0.4, 0], 'a', 1])
    expect(a.run(0.1)).toEqual(['faded b'])
    a.blend('b', 0, 0.1)
    expect(a.run(0.1)).toEqual(['interrupt b', 'stop b'])
  })

  test('a layer with no current state shows its heaviest, the first on a tie', () => {
    const a = rig(STATES)
    a.blend('a', 0.5)
    a.blend('b', 0.5)
    a.run(0)
    expect([a.frame, a.currentState(), a.currentClip()]).toEqual([0, undefined, 'a'])
    a.blend('c', 1, 0.08)
    expect(a.frames(4, 0.02)).toEqual([0, 0, 0, 20])
  })

  test('a total above 1 is scaled, and one below leaves the rest to the default', () => {
    const constant = (x) => ({ length: 1, curves: { x: [[0, x]] } })
    const a = rig({ a: constant(10), b: constant(40) }, { channels: { x: { default: 2 } } })
    a.blend('a', 0.5)
    a.run(0)
    expect(a.getChannel('x')).toBe(6)
    a.blend('b', 1)
    a.run(0)
    expect(a.getChannel('x')).toBeCloseTo(30, 12)
    expect(a.getWeight('b')).toBe(1)
  })
})
