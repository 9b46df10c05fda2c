import { describe, expect, test } from 'vitest'
import { Q, describeEvent, quad, rig, thrown } from '../support/harness.js'

const held = (first, fields) => quad(first, { wrap: 'hold', ...fields })
const hit = (at) => ({ events: [{ name: 'hit', at }] })
/** Each event with the time at which it happened, given that the last update ended at `now`. */
const timeline = (a, now) =>
  a.events.splice(0).map((event) => `${+(now - event.late).toFixed(6)} ${describeEvent(event)}`)

describe('next', () => {
  test('hands over at the end, with its fade and the overshoot', () => {
    const a = rig({ a: held(0, { next: 'b' }), b: quad(10, { fade: 0.2 }) }, { initial: 'a' })
    expect(a.run(0.55)).toEqual(['start a', 'end a', 'start b'])
    expect([a.frame, a.isFinished('a')]).toEqual([11, true])
    expect(a.getWeight('b')).toBeCloseTo(0.75, 12)
    expect(a.run(0.05)).toEqual(['faded b', 'stop a'])
    expect(a.isFinished('a')).toBe(true)
  })

  test('a ring of states with no length goes to onError, and does not hang', () => {
    const a = rig({ a: { length: 0, next: 'b' }, b: { length: 0, next: 'a' } }, { initial: 'a' })
    a.run(0.1)
    expect(a.errors.map(({ code }) => code)).toEqual(['limit-exceeded'])
    expect(a.errors[0].message).toContain('"handOvers"')
  })
})

describe('queue', () => {
  test('three in a row carry the overshoot and lose no event', () => {
    const a = rig({ q: held(0, hit(0.1)) })
    for (let i = 0; i < 3; i++) a.queue('q')
    a.run(0)
    a.events.length = 0
    a.run(0.95)
    expect(timeline(a, 0.95)).toEqual([
      ...['0.1 marker hit', '0.4 end q', '0.4 start q', '0.4 stop q'],
      ...['0.5 marker hit', '0.8 end q', '0.8 start q', '0.8 stop q', '0.9 marker hit'],
    ])
    expect(a.getTime('q')).toBeCloseTo(0.15, 12)
  })

  test('starts a fade before the end, ahead of next, while the outgoing state plays out', () => {
    const events = [{ name: 'hitbox', at: 0.2, until: 0.35 }, { name: 'hit', at: 0.3 }] // prettier-ignore
    const a = rig({ a: held(0, { events, next: 'c' }), b: quad(10), c: quad(20) }, { initial: 'a' })
    a.queue('b', { fade: 0.15 })
    a.run(0)
    a.events.length = 0
    a.run(0.5)
    expect(timeline(a, 0.5)).toEqual([
      ...['0.2 open hitbox', '0.25 start b', '0.3 marker hit', '0.35 close hitbox'],
      ...['0.4 end a', '0.4 faded b', '0.4 stop a'],
    ])
  })

  test('starts at once if nothing plays or the state has ended, and keeps its options', () => {
    const a = rig({ a: held(0), b: held(10), c: quad(20) })
    a.queue('a')
    expect(a.currentState()).toBe('a')
    a.run(1)
    a.queue('b')
    a.queue('c', { speed: 2, startTime: '1f' })
    expect(a.currentState()).toBe('b')
    a.run(0.45)
    expect(a.getTime('c')).toBeCloseTo(0.2, 12)
  })

  test('an endless loop blocks it, and playing another state clears it', () => {
    const a = rig({ a: quad(0), b: held(10), c: quad(20) }, { initial: 'a' })
    a.queue('c')
    a.run(3, 10)
    expect(a.currentState()).toBe('a')
    a.play('b')
    a.run(1)
    expect(a.currentState()).toBe('b')
  })

  test('playing the current state keeps it', () => {
    const a = rig({ a: held(0), b: quad(10) }, { initial: 'a' })
    a.queue('b')
    a.play('a')
    a.run(0.4)
    expect(a.currentState()).toBe('b')
  })

  test('has a limit', () => {
    const a = rig({ a: quad(0) }, { initial: 'a' })
    for (let i = 0; i < 256; i++) a.queue('a')
    expect(thrown(() => a.queue('a'))).toMatchObject({
      code: 'limit-exceeded',
      message: expect.stringContaining('"queue"'),
    })
  })
})

describe('sequences', () => {
  const sequence = (names, fields) => ({ type: 'sequence', children: names.map((state) => ({ state })), ...fields })
  const CLIPS = { a: held(0, hit(0.1)), b: held(10, { next: 'loop' }), c: held(20, hit(0.1)), loop: quad(30) }
  const playing = (states) => rig({ ...CLIPS, ...states }, { initial: 's' })

  test('play their children in turn, ignore their next, and hold', () => {
    const a = playing({ s: sequence(['a', 'b'], { events: [{ name: 'own', at: '0.75x' }] }) })
    a.run(0)
    expect(timeline(a, 0)).toEqual(['0 start s', '0 start a'])
    a.run(2)
    expect(timeline(a, 2)).toEqual([
      '0.1 marker hit',
      '0.4 end a',
      '0.4 start b',
      '0.4 stop a',
      '0.6 marker own',
      '0.8 end b',
      '0.8 end s',
    ])
    expect([a.frame, a.currentState(), a.currentChild('s'), a.getTime('s')]).toEqual([13, 's', 'b', 0.8])
  })

  test.each([
    [{ speed: -1 }, [13, 12, 11, 10, 3, 2, 1, 0, 0]],
    [{ wrap: 'loop' }, [0, 1, 2, 3, 10, 11, 12, 13, 0, 1]],
    [{ speed: 2, repeat: 2 }, [0, 2, 10, 12, 0, 2, 10, 12, 13, 13]],
    [{ startTime: '0.75x', next: 'loop' }, [12, 13, 30]],
    [{ endTime: 0.5, next: 'loop' }, [0, 1, 2, 3, 10, 30]],
  ])('with %j show %j', (fields, frames) => {
    expect(playing({ s: sequence(['a', 'b'], fields) }).frames(frames.length)).toEqual(frames)
  })

  test('nest, and fade between children', () => {
    const a = playing({
      inner: sequence(['a', 'b']),
      s: { type: 'sequence', children: [{ state: 'inner' }, { state: 'c', fade: 0.2 }] },
    })
    a.run(0.85)
    expect(a.getWeight('b')).toBeCloseTo(0.75, 12)
    expect([a.frame, a.currentClip()]).toEqual([20, 'c'])
    expect(a.getTime('s')).toBeCloseTo(0.85, 12)
  })

  test('turn round across a hand-over', () => {
    const a = playing({ s: sequence(['a', 'b']) })
    a.run(0.55)
    a.setSpeed(-1)
    expect(a.frames(6)).toEqual([11, 10, 3, 2, 1, 0])
    expect(a.run(0.05).slice(-2)).toEqual(['end a', 'end s'])
  })

  test('can be sought, in silence or with the markers on the way', () => {
    const a = playing({ s: sequence(['a', 'b', 'c']) })
    a.run(0)
    a.seek('s', 0.65)
    expect([a.run(0), a.frame]).toEqual([[], 12])
    a.seek('s', 0)
    a.seek('s', 1, { events: true })
    expect([a.run(0), a.frame]).toEqual([['marker hit', 'marker hit'], 22])
    expect(a.run(0.2)).toEqual(['end c', 'end s'])
    a.seek('s', 0.35)
    expect([a.isFinished(), a.frames(2)]).toEqual([false, [3, 10]])
  })

  test('an endless loop runs until it is released, and then finishes its cycle', () => {
    const a = playing({ s: sequence(['a', 'loop', 'c']) })
    a.run(2.15, 7)
    a.release()
    expect(a.frames(4)).toEqual([31, 32, 33, 20])
  })

  test('a release during the intro lets the loop play once', () => {
    const a = playing({ s: sequence(['a', 'loop', 'c']) })
    a.release()
    expect(a.frames(3, 0.4)).toEqual([0, 30, 20])
  })

  test('a queued state fades in over the end of the last child', () => {
    const a = playing({ s: sequence(['a', 'b']) })
    a.queue('loop', { fade: 0.5 })
    a.run(0.55)
    expect(a.getWeight('loop')).toBeCloseTo(0.5, 12)
    expect(a.run(0.25)).toContain('end s')
  })
})

test('a queue on a layer with no current state waits for the heaviest, which plays to its end', () => {
  const r = rig({ a: { ...Q, wrap: 'hold' }, b: quad(10, { fade: 0.1 }) })
  r.blend('a', 1)
  r.queue('b')
  expect(r.frames(5)).toEqual([0, 1, 2, 10, 11])
  expect(r.events.map(({ type, state }) => `${type} ${state}`)).toContain('end a')
})

test('stopping a state that is only blended in leaves the queue', () => {
  const r = rig({ a: { ...Q, wrap: 'hold' }, b: quad(10), spin: quad(20) })
  r.play('a')
  r.blend('spin', 0.5)
  r.queue('b')
  r.stop('spin')
  expect(r.frames(5)).toEqual([0, 1, 2, 3, 10])
})

test('a released loop that is held no longer leads its sync group', () => {
  const a = rig(
    {
      charge: quad(0, { syncGroup: 'gait' }),
      cast: { type: 'sequence', children: [{ state: 'charge' }] },
      sway: quad(10, { layer: 'upper', syncGroup: 'gait', speed: 0.5, events: [{ name: 'beat', at: 0.3 }] }),
    },
    { initial: 'cast', layers: [{ name: 'base' }, { name: 'upper' }] },
  )
  a.release()
  a.run(3, 30)
  a.play('sway')
  expect(a.run(0.5, 5)).toEqual(['start sway'])
  expect(a.getTime('sway')).toBeCloseTo(0.25, 9)
  expect(a.run(0.2, 2)).toEqual(['marker beat'])
})
