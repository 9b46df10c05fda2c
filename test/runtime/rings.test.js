// States that hand over in a ring, and steps that take them round it many times.
import { limits } from 'bitecs-animation'
import { describe, expect, test } from 'vitest'
import { difference } from '../support/difference.js'
import { Q, quad, rig } from '../support/harness.js'
import { observe } from '../support/random-library.js'

const held = (first, fields) => quad(first, { wrap: 'hold', ...fields })
const controller = (exitTime, ...pairs) => ({
  type: 'controller',
  entry: pairs[0][0],
  transitions: pairs.map(([from, to]) => ({ from, to, exitTime })),
})
const sequence = (wrap, ...states) => ({ type: 'sequence', wrap, children: states.map((state) => ({ state })) })
const hitbox = [{ name: 'hit', at: '1f', until: '3f' }]
const pair = { a: held(0, { events: hitbox }), b: held(10, { fps: 8 }) }

describe('an hour in one update', () => {
  // Each ring goes round in 0.9 s.
  const rings = {
    next: { top: { ...pair.a, next: 'b' }, b: { ...pair.b, next: 'top' } },
    fades: { top: { ...pair.a, next: 'b', fade: 0.25 }, b: { ...pair.b, next: 'top', fade: 0.3 } },
    controller: { a: Q, b: quad(10, { fps: 8 }), top: controller('1x', ['a', 'b'], ['b', 'a']) },
    sequence: { ...pair, top: sequence('loop', 'a', 'b') },
    nested: { ...pair, s: sequence('hold', 'a', 'b'), top: controller('1x', ['s', 's']) },
  }

  test.each(Object.keys(rings))('lands a ring by %s at the exact phase, with few events', (name) => {
    const [long, short] = [3600.5, 0.9 * 3 + 0.5].map((seconds) => {
      const layers = [{ name: 'base' }, { name: 'upper' }]
      const r = rig({ ...rings[name], glow: { length: 0.3, layer: 'upper' } }, { layers, initial: 'top' })
      r.play('glow')
      r.run(seconds)
      return r
    })
    expect(long.errors).toEqual([])
    expect(difference(observe(long.world, long.eid), observe(short.world, short.eid), name)).toBeUndefined()
    expect(long.events.length).toBeLessThan(400)
    const count = (type) => long.events.filter((event) => event.type === type).length
    expect(count('open')).toBe(count('close'))
  })

  test('counts the laps of a looping sequence', () => {
    const r = rig(rings.sequence, { initial: 'top' })
    r.run(3600.5)
    expect(r.events.filter(({ type }) => type === 'loop').reduce((sum, { value }) => sum + value, 0)).toBe(4000)
  })

  test('ends a counted sequence on time, and goes on from it', () => {
    const r = rig({ ...pair, top: { ...sequence('loop', 'a', 'b'), repeat: 2000, next: 'idle' }, idle: quad(20) })
    r.play('top')
    r.run(3600.25)
    expect(r.errors).toEqual([])
    expect(r.events.find(({ type, state }) => type === 'end' && state === 'top').late).toBeCloseTo(1800.25, 6)
    expect(r.frame).toBe(22)
  })

  test('skips two rings of different lengths on two layers', () => {
    const blink = { length: 0.07, wrap: 'hold', next: 'blink', layer: 'upper' }
    const r = rig({ ...rings.next, blink }, { layers: [{ name: 'base' }, { name: 'upper' }], initial: 'top' })
    r.play('blink')
    r.run(3600.55)
    expect(r.errors).toEqual([])
    expect(r.frame).toBe(11)
    expect(r.getTime('blink')).toBeCloseTo(3600.55 % 0.07, 6)
  })
})

test('the limit on hand-overs is reached only by one more than it', () => {
  const errorsOf = (count) => {
    const chain = Array.from({ length: count + 1 }, (_, i) => [`s${i}`, held(0, i < count && { next: `s${i + 1}` })])
    const r = rig(Object.fromEntries(chain), { initial: 's0' })
    r.run(1000)
    return r.errors.map(({ code }) => code)
  }
  expect(errorsOf(limits.handOvers)).toEqual([])
  expect(errorsOf(limits.handOvers + 1)).toEqual(['limit-exceeded'])
})

describe('a loop that is handed over to past its end, at the phase of its sync group', () => {
  const gait = (fields) => ({ ...Q, syncGroup: 'gait', ...fields })
  test.each([
    ['its own next', { top: gait({ endTime: '0.5x', next: 'top' }) }],
    ['two in turn', { top: gait({ endTime: '0.9x', next: 'b' }), b: gait({ endTime: '0.9x', next: 'top' }) }],
    ['an exit time', { a: gait({ endTime: '0.75x' }), top: controller('0.5x', ['a', 'a']) }],
  ])('hands over once a lap: %s', (_, states) => {
    const r = rig(states, { initial: 'top' })
    expect(r.frames(20).join('')).toBe('0123'.repeat(5))
    r.run(0.09)
    expect(r.errors).toEqual([])
    expect(
      r.events.filter(({ type, late, state }) => type === 'start' && (state !== 'top' || !states.a) && late >= 0),
    ).toHaveLength(6)
  })
})

describe('a released loop that is the last child of its sequence', () => {
  const spin = { ...Q, events: [{ name: 'whir', at: '1f' }] }
  const mixer = { type: 'linear', parameter: 'u', children: [{ state: 'spin', at: 0 }] }
  test.each([
    ['a clip', { last: spin }],
    ['a set', { spin, last: { type: 'directional', directions: { left: 'spin', right: 'spin' } } }],
    ['a mixer', { spin, last: mixer }],
    ['a sequence', { spin: { ...spin, wrap: 'hold' }, last: sequence('loop', 'spin') }],
  ])('finishes its cycle and holds in silence: %s', (_, states) => {
    const rise = { frames: [8, 9], fps: 10, wrap: 'hold' }
    const r = rig({ ...states, rise, top: sequence('hold', 'rise', 'last') }, { parameters: { u: { type: 'float' } } })
    r.play('top')
    r.run(0.7)
    r.release()
    expect(r.frames(5).join('')).toBe('12333')
    expect(r.isFinished('top')).toBe(true)
    r.setFacing(-1, 0)
    expect(r.run(2, 7)).toEqual([])
    expect(r.frame).toBe(3)
  })
})
