// What a listener does takes effect at the time of its event, however long the step.
import { describe, expect, test } from 'vitest'
import { describeEvent, Q, quad, rig } from '../support/harness.js'

const events = [
  { name: 'hit', at: 0.05, until: '2f' },
  { name: 'halt', at: '1f' },
  { name: 'late', at: '2f', until: '3f' },
  { name: 'tick', at: '3f' },
]
const lid = { ...Q, events }
const held = { ...lid, wrap: 'hold' }
const idle = quad(10)
const sequence = (...states) => ({ type: 'sequence', children: states.map((state) => ({ state })) })
const libraries = {
  'a loop': { top: lid },
  'a held clip': { top: held },
  'a clip that plays once': { top: { ...lid, wrap: 'once' } },
  'a counted loop': { top: { ...lid, repeat: 2, next: 'idle' }, idle },
  'a clip with a next': { top: { ...held, next: 'idle' }, idle },
  'a clip that fades into its next': { top: { ...held, next: 'idle' }, idle: { ...idle, fade: 0.3 } },
  'a clip that fades out': { top: { ...held, fadeOut: 0.3 } },
  'a set': {
    q: Q,
    top: { type: 'directional', directions: { left: 'q', right: 'q' }, events, wrap: 'hold', next: 'idle' },
    idle,
  },
  'a mixer': { lid, top: { type: 'linear', parameter: 'u', children: [{ state: 'lid', at: 0 }] } },
  'a sequence': { held, idle, top: sequence('held', 'idle') },
  'a controller': {
    held,
    idle,
    top: { type: 'controller', entry: 'held', transitions: [{ from: 'held', to: 'idle', exitTime: '1x' }] },
  },
}

function halted(states, answer, seconds, prepare) {
  const r = rig(states, { parameters: { u: { type: 'float' } }, initial: 'top' })
  prepare?.(r)
  const off = r.on(() => (answer(r), off()), { name: 'halt' })
  r.run(seconds)
  return r
}

describe.each(Object.entries(libraries))('in %s', (_, states) => {
  test.each([0.11, 0.35, 0.55, 1.3])('a stop leaves the frame of the event, after a step of %d s', (seconds) => {
    const r = halted(states, (r) => r.stop(), seconds)
    expect(r.frame).toBe(1)
    r.run(1)
    expect(r.frame).toBe(1)
  })

  test.each([undefined, 'top'])('a pause of %s stands at the event, and the rest fires on resuming', (state) => {
    const story = (seconds) => {
      const r = halted(
        states,
        (r) => r.pause(state),
        seconds,
        (r) => states.top === held && r.queue('top'),
      )
      const before = [r.frame, r.getTime('top').toFixed(6), r.events.map(describeEvent), r.run(0.5), r.frame]
      r.resume(state)
      return [...before, r.run(1.23, 9), r.frame]
    }
    const exact = story(0.1)
    expect(exact.slice(0, 2)).toEqual([1, '0.100000'])
    for (const seconds of [0.11, 0.25, 0.35, 0.55, 1.3]) expect(story(seconds), `${seconds} s`).toEqual(exact)
  })
})

test('a pause takes the other layers and the fades back too', () => {
  const states = { top: { ...lid, fade: 0.5 }, idle, glow: { length: 0.25, layer: 'upper' } }
  const r = rig(states, { layers: [{ name: 'base' }, { name: 'upper' }], initial: 'idle' })
  r.play('top')
  r.play('glow')
  r.on(() => r.pause(), { name: 'halt' })
  r.run(0.35)
  for (const state of ['top', 'idle', 'glow']) expect(r.getTime(state)).toBeCloseTo(0.1, 9)
  expect(r.getWeight('top')).toBeCloseTo(0.2, 9)
})

test.each([
  ['restarts a sequence on interrupt', 'interrupt', (r) => r.play('s', { startTime: 0 })],
  ['restarts it on start', 'start', (r) => r.play('s', { startTime: 0 })],
  ['stops and plays it', 'stop', (r) => (r.stop(), r.play('s'))],
  ['plays two in turn', 'interrupt', (r) => (r.play('a'), r.play('s'))],
])('a listener that %s causes a steady number of events', (_, type, answer) => {
  const r = rig({ a: { ...Q, wrap: 'hold' }, s: sequence('a', 'a') }, { initial: 's' })
  r.on(() => answer(r), { type, state: 's' })
  r.run(0)
  r.stop()
  r.play('s')
  const counts = Array.from({ length: 12 }, () => r.run(1 / 60).length)
  expect(counts.at(-1)).toBe(counts[4])
  expect(counts.at(-1)).toBeLessThan(20)
  expect(r.currentState()).toBe('s')
})
