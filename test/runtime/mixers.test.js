import { defineLibrary } from 'bitecs-animation'
import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { quad, rig } from '../support/harness.js'

const parameters = { x: { type: 'float' }, y: { type: 'float' } }
const step = (name) => ({ events: [{ name, at: '0.5x' }] })
const CLIPS = { walk: quad(0, { fps: 4, ...step('walkStep') }), run: quad(10, { fps: 8, ...step('runStep') }) }
const linear = (fields, sync) => ({
  type: 'linear',
  parameter: 'x',
  children: [{ state: 'run', at: 2, sync }, { state: 'walk', at: 1 }], // prettier-ignore
  ...fields,
})
function mixing(states, x = 0, y = 0, rest = {}) {
  const a = rig({ ...CLIPS, ...states }, { parameters, ...rest })
  a.setParameter('x', x)
  a.setParameter('y', y)
  a.play('mixer')
  return a
}
function planar(type, points) {
  const clips = Object.fromEntries(points.map((_, i) => [`c${i}`, quad(i)]))
  const a = mixing({
    ...clips,
    mixer: { type, parameter: ['x', 'y'], children: points.map((at, i) => ({ state: `c${i}`, at })) },
  })
  return (x, y) => {
    a.setParameter('x', x)
    a.setParameter('y', y)
    a.run(0)
    return points.map((_, i) => a.getWeight(`c${i}`))
  }
}
const CROSS = [[0, 0], [0, 1], [1, 0], [0, -1], [-1, 0]] // prettier-ignore

describe('weights', () => {
  test.each([
    [0, 1],
    [1.25, 0.75],
    [2, 0],
    [9, 0],
  ])('a linear mixer at %f gives its first child %f, at once', (x, weight) => {
    const a = mixing({ mixer: linear() }, x)
    expect([a.getWeight('walk'), a.getWeight('run'), a.isPlaying('walk')]).toEqual([weight, 1 - weight, weight > 0])
  })

  test.each([
    [{}, 0.15],
    [{ extrapolate: false }, 0.1],
  ])('above the top threshold with %j it has run for %f', (fields, time) => {
    const a = mixing({ mixer: linear(fields) }, 3)
    a.run(0.1)
    expect(a.getTime('run')).toBeCloseTo(time, 12)
  })

  test.each([
    ['cartesian', 0, 0.5, [0.5, 0.5, 0]],
    ['cartesian', 0.5, 0.5, [1 / 3, 1 / 3, 1 / 3]],
    ['cartesian', Math.SQRT1_2, Math.SQRT1_2, [0.2265, 0.3867, 0.3867]],
    ['polar', 0, 0.5, [0.5, 0.5, 0]],
    ['polar', 0.5, 0.5, [0.2265, 0.3867, 0.3867]],
    ['polar', Math.SQRT1_2, Math.SQRT1_2, [0, 0.5, 0.5]],
  ])('%s at (%f, %f) gives %j', (type, x, y, expected) => {
    const weights = planar(type, CROSS)(x, y)
    expected.forEach((weight, i) => expect(weights[i]).toBeCloseTo(weight, 4))
  })

  const coordinate = fc.integer({ min: -3000, max: 3000 }).map((n) => n / 1000)
  const spot = fc.integer({ min: -4, max: 4 }).map((n) => n / 2)
  const spots = fc.uniqueArray(fc.tuple(spot, spot), { minLength: 1, maxLength: 8, selector: String })
  const withCross = spots.map((points) => [
    ...new Map([...CROSS, ...points].map((point) => [`${point}`, point])).values(),
  ])

  test.each([
    ['cartesian', spots, true],
    ['polar', withCross, true],
    ['polar', spots, false],
  ])(
    '%s weights are never negative, sum to 1, and are continuous where children surround a centre',
    (type, layouts, continuous) => {
      const property = fc.property(layouts, coordinate, coordinate, (points, x, y) => {
        const weightsAt = planar(type, points)
        const weights = weightsAt(x, y)
        expect(Math.min(...weights)).toBeGreaterThanOrEqual(0)
        expect(weights.reduce((a, b) => a + b)).toBeCloseTo(1, 9)
        if (continuous) weightsAt(x + 1e-7, y - 1e-7).forEach((weight, i) => expect(weight).toBeCloseTo(weights[i], 4))
        expect(weightsAt(...points.at(-1)).at(-1)).toBeCloseTo(1, 9)
      })
      fc.assert(property, { seed: 1, numRuns: 150 })
    },
  )

  test('linear weights are never negative, sum to 1 and are continuous', () => {
    const property = fc.property(fc.uniqueArray(spot, { minLength: 1 }), coordinate, (thresholds, x) => {
      const clips = Object.fromEntries(thresholds.map((_, i) => [`c${i}`, quad(i)]))
      const mixer = { type: 'linear', parameter: 'x', children: thresholds.map((at, i) => ({ state: `c${i}`, at })) }
      const [here, near] = [x, x - 1e-7]
        .map((value) => mixing({ ...clips, mixer }, value))
        .map((a) => Object.keys(clips).map((name) => a.getWeight(name)))
      expect(Math.min(...here)).toBeGreaterThanOrEqual(0)
      expect(here.reduce((a, b) => a + b)).toBeCloseTo(1, 12)
      near.forEach((weight, i) => expect(weight).toBeCloseTo(here[i], 5))
    })
    fc.assert(property, { seed: 1 })
  })

  test("a manual mixer's weights are its parameters, through the fade above it", () => {
    const children = [{ state: 'walk', parameter: 'x' }, { state: 'run', parameter: 'y' }] // prettier-ignore
    const a = mixing({ mixer: { type: 'manual', children }, other: quad(20) }, 0.5, 2)
    a.play('other', { fade: 1 })
    a.run(0.5)
    expect([a.getWeight('walk'), a.getWeight('run')]).toEqual([0.25, 1])
  })
})

describe('sync', () => {
  test('children share a phase at the mean of their rates', () => {
    const a = mixing({ mixer: linear() }, 1.5)
    a.run(0.5, 30)
    expect(a.getTime('walk')).toBeCloseTo(0.75, 12)
    expect(a.getTime('run')).toBeCloseTo(0.375, 12)
  })

  test("only the heaviest shows and fires, and the mixer's own events follow its phase", () => {
    const a = mixing({ mixer: linear({ events: [{ name: 'own', at: '0.75x' }] }) }, 1.2)
    expect([a.run(0.5), a.frame]).toEqual([['start mixer', 'marker walkStep'], 2])
    a.setParameter('x', 2)
    expect([a.run(0), a.frame]).toEqual([[], 12])
    expect(a.run(0.45)).toEqual(['marker own', 'loop mixer', 'marker runStep'])
  })

  test('an unsynced child keeps its own time and events', () => {
    const a = mixing({ mixer: linear({}, false) }, 1.25)
    expect(a.run(0.6)).toEqual(['start mixer', 'marker runStep', 'marker walkStep'])
    expect(a.getTime('run')).toBeCloseTo(0.1, 12)
  })

  test('a synced child without weight is not heard', () => {
    const a = mixing({ mixer: linear({}, false) }, 2)
    expect(a.run(0.6)).toEqual(['start mixer', 'marker runStep', 'loop mixer'])
  })

  test('nested mixers sync as one set', () => {
    const outer = { type: 'linear', parameter: 'y', children: [{ state: 'inner', at: 0 }, { state: 'dash', at: 1 }] } // prettier-ignore
    const a = mixing({ inner: linear(), dash: quad(20, { fps: 16 }), mixer: outer }, 1.5, 0.5)
    a.run(0.2)
    for (const [name, length] of Object.entries({ walk: 1, run: 0.5, dash: 0.25 })) {
      expect(a.getTime(name) / length).toBeCloseTo(0.2 * 2.75, 12)
    }
  })

  test.each(['a set of mixers', 'a mixer of sets'])('%s keeps its phase through a turn', (shape) => {
    const left = { walkLeft: quad(20, { fps: 4 }), runLeft: quad(30, { fps: 8 }) }
    const set = (right, leftward) => ({ type: 'directional', directions: { right, left: leftward } })
    const mix = (slow, fast) => linear({ children: [{ state: slow, at: 1 }, { state: fast, at: 2 }] }) // prettier-ignore
    const states =
      shape === 'a set of mixers'
        ? { r: mix('walk', 'run'), l: mix('walkLeft', 'runLeft'), mixer: set('r', 'l') }
        : { w: set('walk', 'walkLeft'), f: set('run', 'runLeft'), mixer: mix('w', 'f') }
    const a = mixing({ ...left, ...states }, 1.75)
    a.run(0.32)
    a.setFacing(-1, 0)
    expect([a.run(0), a.frame, a.getWeight('walkLeft'), a.getWeight('walk')]).toEqual([[], 32, 0.25, 0])
    expect(a.getTime('walkLeft')).toBeCloseTo(0.56, 12)
  })

  test("a mixer's wrap overrides its children's, and without one it ends as its heaviest does", () => {
    expect(mixing({ mixer: linear({ wrap: 'hold' }) }, 1.5).run(2)).toEqual([
      'start mixer',
      'marker runStep',
      'end mixer',
    ])
    const states = { run: { ...CLIPS.run, wrap: 'hold' }, mixer: linear() }
    expect(mixing(states, 1.9).run(1.2).at(-1)).toBe('end mixer')
    expect(mixing(states, 1.1).run(1.2).at(-1)).toBe('loop mixer')
  })
})

describe('sync groups', () => {
  const grouped = () => {
    const states = Object.fromEntries(
      Object.entries(CLIPS).map(([name, clip]) => [name, { ...clip, syncGroup: 'gait' }]),
    )
    const a = rig(states, { initial: 'walk', layers: [{ name: 'legs' }, { name: 'torso' }] })
    a.run(0.6)
    return a
  }

  test("states take over each other's phase, and stay in step while they fade", () => {
    const a = grouped()
    a.play('run', { fade: 1 })
    expect(a.getTime('run')).toBeCloseTo(0.3, 12)
    expect(a.run(0.15)).toEqual(['interrupt walk', 'start run'])
    expect(a.getTime('walk')).toBeCloseTo(0.9, 12)
  })

  test('at the end of a lap, the phase taken over is that of the start', () => {
    const a = grouped()
    a.addAnimator(
      defineLibrary({
        initial: 'a',
        states: { a: quad(0, { syncGroup: 'g', endTime: '1x', next: 'b' }), b: quad(10, { syncGroup: 'g' }) },
      }),
    )
    expect([a.run(0.5).slice(-3), a.frame]).toEqual([['end a', 'start b', 'stop a'], 11])
  })

  test('a member goes back to its own pace when the one that it follows ends', () => {
    const states = {
      a: quad(0, { syncGroup: 'g', wrap: 'hold' }),
      b: quad(10, { syncGroup: 'g', fps: 4, layer: 'upper' }),
    }
    const a = rig(states, { initial: 'a', layers: [{ name: 'base' }, { name: 'upper' }] })
    a.play('b')
    a.run(0.5)
    expect(a.getTime('b')).toBeCloseTo(0.1, 12)
  })

  test('a start time overrides that', () => {
    const a = grouped()
    a.play('run', { startTime: 0, fade: 1 })
    expect(a.getTime('run')).toBe(0)
  })

  test('an upper layer keeps in step with the lowest, also after a seek', () => {
    const a = grouped()
    a.play('run', { layer: 'torso' })
    a.run(10.1, 606)
    expect(a.getTime('run')).toBeCloseTo(0.35, 9)
    a.seek('walk', 0.2)
    expect(a.getTime('run')).toBeCloseTo(0.1, 12)
  })
})

const mixerOf = (a, b, fields) => [
  {
    a,
    b,
    mix: {
      type: 'linear',
      parameter: 'u',
      children: [
        { state: 'a', at: 0 },
        { state: 'b', at: 1 },
      ],
      ...fields,
    },
  },
  { parameters: { u: { type: 'float', default: 0.4 } } },
]

test.each([1, 2, 3, 7, 60])('an ended ping-pong leaves its lighter child back at the start, in %i steps', (steps) => {
  const b = { frames: [3, 4], fps: 5, curves: { x: [[0, 0], ['1x', 100]] } } // prettier-ignore
  const r = rig(...mixerOf({ frames: [0, 1, 2], fps: 12 }, b, { wrap: 'pingpong', repeat: 1 }))
  r.play('mix')
  r.run(1, steps)
  expect(r.getChannel('x')).toBeCloseTo(0, 6)
})

test.each([1, 2, 6, 36])('a controller keeps time while it is the lighter child, in %i steps', (steps) => {
  const [states, rest] = mixerOf(
    { frames: [0], fps: 10 },
    { type: 'controller', entry: 'c', endTime: 1, transitions: [] },
  )
  const r = rig({ ...states, c: { frames: [1], fps: 10, wrap: 'hold' } }, rest)
  r.play('mix')
  r.run(0.6, steps)
  r.setParameter('u', 1)
  r.run(2)
  expect(r.events.find(({ type, state }) => type === 'end' && state === 'mix').late).toBeCloseTo(1.6, 9)
})

test('a lighter child opens no window as its sync group starts it', () => {
  const b = { frames: [1], fps: 1, syncGroup: 'g', events: [{ name: 'hit', at: 0, until: '0.5x' }] }
  const [states, rest] = mixerOf({ frames: [0], fps: 1 }, b)
  const r = rig({ ...states, idle: { frames: [9], fps: 1, syncGroup: 'g' } }, { ...rest, initial: 'idle' })
  r.run(0)
  r.play('mix')
  expect(r.run(0.1)).not.toContain('open hit')
})
