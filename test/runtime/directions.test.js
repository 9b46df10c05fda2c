import { expect, test } from 'vitest'
import { quad, rig } from '../support/harness.js'

const EIGHT = ['right', 'downRight', 'down', 'downLeft', 'left', 'upLeft', 'up', 'upRight']
const events = [{ name: 'step', at: 0.2 }, { name: 'hitbox', at: 0.22, until: 0.3 }] // prettier-ignore
const set = (names, fields) => ({
  type: 'directional',
  directions: Object.fromEntries(names.map((n) => [n, n])),
  ...fields,
})
const STATES = {
  ...Object.fromEntries(EIGHT.map((name, i) => [name, quad(i * 10, { events })])),
  two: set(['left', 'right']),
  four: set(['left', 'right', 'up', 'down']),
  eight: set(EIGHT),
}
const playing = (initial, states) => rig({ ...STATES, ...states }, { initial })
const face = (a, degrees) => {
  a.setFacing(Math.cos((degrees * Math.PI) / 180), Math.sin((degrees * Math.PI) / 180))
  return a.currentClip()
}

test('entities start facing down, or right in a set of two', () => {
  expect(['two', 'four', 'eight'].map((name) => playing(name).currentClip())).toEqual(['right', 'down', 'down'])
})

test('y points down', () => {
  const a = playing('eight')
  expect(EIGHT.map((_, i) => [face(a, i * 45), a.getFacing()])).toEqual(EIGHT.map((name) => [name, name]))
})

test('the present direction stays until the vector is past the hysteresis', () => {
  const a = playing('four')
  expect([0, 45, 50, 50.1, 45, 40, 39.9].map((angle) => face(a, angle))).toEqual([
    'right',
    'right',
    'right',
    'down',
    'down',
    'down',
    'right',
  ])
  const sharp = playing('sharp', { sharp: { extends: 'four', hysteresis: 0 } })
  expect([0, 45, 45.1].map((angle) => face(sharp, angle))).toEqual(['right', 'right', 'down'])
})

test('any other tie goes to the horizontal, and a zero vector changes nothing', () => {
  const a = playing('four')
  a.setFacing(-1, -1)
  a.setFacing(0, 0)
  expect(a.currentClip()).toBe('left')
})

test('facing carries from set to set: the nearest, then the last horizontal', () => {
  const a = playing('eight')
  const through = (...names) => names.map((name) => (a.play(name), a.currentClip()))
  a.setFacing(-1, 1.2)
  expect(through('four', 'two', 'eight')).toEqual(['down', 'left', 'downLeft'])
  a.setFacing(0, -1)
  expect(through('two', 'four')).toEqual(['left', 'up'])
  a.stop()
  a.setFacing(1, 0)
  expect(through('four')).toEqual(['right'])
})

test('turning keeps the phase and an open window, and repeats no event', () => {
  const a = playing('four')
  expect(a.run(0.25)).toEqual(['start four', 'marker step', 'open hitbox'])
  a.setFacing(-1, 0)
  expect([a.run(0), a.frame]).toEqual([[], 42])
  expect(a.run(0.15)).toEqual(['close hitbox', 'loop four'])
})

test('turning before the first update loses no marker at the start', () => {
  const a = playing('four', { left: quad(40, { events: [{ name: 'go', at: 0 }] }) })
  a.setFacing(-1, 0)
  expect(a.run(0)).toEqual(['start four', 'marker go'])
})

test('the phase carries between clips of different lengths', () => {
  const a = playing('four', { up: quad(60, { fps: 5 }) })
  a.run(0.25)
  a.setFacing(0, -1)
  expect(a.getTime('four')).toBeCloseTo(0.5, 12)
})

test('a mirrored direction sets the flip', () => {
  const a = playing('side', {
    side: { type: 'directional', directions: { right: 'right', left: { state: 'right', flipX: true } } },
  })
  const flips = [1, -1, 1].map((x) => (a.setFacing(x, 0), a.run(0.01), [a.Pose.flipX[a.eid], a.Pose.flipY[a.eid]]))
  expect(flips).toEqual([[0, 0], [1, 0], [0, 0]]) // prettier-ignore
})

test("a set's wrap, events and next apply to whichever child shows", () => {
  const a = playing('swing', {
    swing: { extends: 'four', wrap: 'hold', next: 'two', events: [{ name: 'own', at: '3f' }] },
  })
  a.run(0.1)
  a.setFacing(-1, 0)
  expect(a.run(0.3).slice(3)).toEqual(['marker own', 'end swing', 'start two', 'stop swing'])
  expect(a.events.find(({ name }) => name === 'own').state).toBe('swing')
  expect(a.frame).toBe(40)
})

test('a set of sequences turns within the child that it has reached', () => {
  const steps = (...names) => ({ type: 'sequence', children: names.map((state) => ({ state })) })
  const held = Object.fromEntries([1, 2, 3, 4].map((i) => [`h${i}`, quad(i * 100, { wrap: 'hold' })]))
  const a = playing('combo', {
    ...held,
    r: steps('h1', 'h2'),
    l: steps('h3', 'h4'),
    combo: { type: 'directional', directions: { right: 'r', left: 'l' } },
  })
  a.run(0.55)
  a.setFacing(-1, 0)
  expect([a.run(0), a.frame]).toEqual([[], 401])
  expect(a.run(0.25)).toEqual(['end h4', 'end combo'])
})

test('a set of controllers turns within the state that it is in', () => {
  const brain = (entry, to) => ({ type: 'controller', entry, transitions: [{ from: entry, to, exitTime: '1x' }] })
  const both = { type: 'directional', directions: { right: 'r', left: 'l' } }
  const a = playing('both', { r: brain('right', 'down'), l: brain('left', 'up'), both })
  a.run(0.65)
  a.setFacing(-1, 0)
  expect([a.run(0), a.frame]).toEqual([[], 62])
  expect(a.run(0.05)).toEqual(['close hitbox'])
})

test.each([
  ['the same timing', {}, [], 12],
  ['another name for its window', { events: [{ name: 'guard', at: 0.22, until: 0.3 }] }, ['close hitbox'], 12],
  ['another length', { frames: [10, 11, 12, 13, 14], events: [{ name: 'hitbox', at: 0.2, until: 0.4 }] }, [], 13],
  ['another speed', { speed: 0.1 }, [], 12],
])('a turn inside a window, to a clip with %s', (_, fields, heard, frame) => {
  const a = playing('two', { left: quad(10, { events, ...fields }) })
  a.run(0.25)
  face(a, 180)
  expect([a.run(0), a.frame, a.isWindowOpen('hitbox')]).toEqual([heard, frame, heard.length === 0])
  a.run(0.1)
  expect(a.getTime()).toBeCloseTo(fields.frames ? 0.4125 : 0.25 + 0.1 * (fields.speed ?? 1), 12)
})

test('sets of eight and of four on two layers each follow a facing that creeps round', () => {
  const layers = [{ name: 'legs' }, { name: 'arms' }]
  const alone = ['eight', 'four'].map((name) => playing(name))
  const both = rig(STATES, { layers, initial: 'eight' })
  both.play('four', { layer: 'arms' })
  for (let degrees = 90; degrees < 800; degrees += 3) {
    face(both, degrees)
    both.run(0.01)
    expect(layers.map(({ name }) => both.currentClip(name))).toEqual(alone.map((a) => face(a, degrees)))
  }
})
