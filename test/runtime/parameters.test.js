import { addEntity } from 'bitecs'
import { addAnimator, getParameter, getWeight, onParameter, parameterColumn } from 'bitecs-animation'
import { expect, test } from 'vitest'
import { Q, rig, thrown } from '../support/harness.js'

const parameters = {
  speed: { type: 'float', default: 0.5 },
  lives: { type: 'int' },
  grounded: { type: 'bool', default: true },
  jump: { type: 'trigger' },
  x: { type: 'float', smoothTime: 0.3 },
  y: { type: 'float', smoothTime: 0.3 },
}
const move = { type: 'linear', parameter: 'speed', children: [{ state: 'a', at: 0 }, { state: 'b', at: 1 }] } // prettier-ignore
const make = () => rig({ a: Q, b: Q, move }, { parameters, initial: 'move' })

test('parameters start at their defaults and keep their types', () => {
  const a = make()
  expect(['speed', 'lives', 'grounded', 'jump'].map((name) => a.getParameter(name))).toEqual([0.5, 0, true, false])
  a.setParameter(a.library.parameters.jump, true)
  a.run(1, 3)
  expect(a.getParameter('jump')).toBe(true)
})

test.each([
  ['speed', NaN],
  ['speed', true],
  ['speed', '1'],
  ['lives', 1.5],
  ['grounded', 0],
  ['jump', 1],
])('%s refuses %j', (name, value) => {
  const a = make()
  const before = a.getParameter(name)
  expect(thrown(() => a.setParameter(name, value)).code).toBe('wrong-type')
  expect(a.getParameter(name)).toBe(before)
})

test('listeners hear only real changes', () => {
  const a = make()
  const heard = []
  const off = onParameter(a.world, (change) => heard.push(Object.values(change)))
  onParameter(a.world, ({ value }) => heard.push(value), { eid: a.eid, name: 'lives' })
  a.setParameter('speed', 0.5)
  a.setParameter('grounded', false)
  a.setParameter('lives', 3)
  a.setParameter('lives', 3)
  a.run(0)
  off()
  a.setParameter('speed', 1)
  a.run(0)
  expect(heard).toEqual([[a.eid, 'grounded', false, true], [a.eid, 'lives', 3, 0], 3])
})

test.each([1, 18, 500])('smoothing is an exact spring in %i steps', (steps) => {
  const a = make()
  a.setParameter('x', 1)
  expect(a.getParameter('x')).toBe(0)
  a.run(0.3, steps)
  expect(a.getParameter('x')).toBeCloseTo(1 - 3 * Math.exp(-2), 12)
})

test('a pair moves in a straight line, settles exactly and sleeps', () => {
  const a = make()
  a.setParameter('x', 3)
  a.setParameter('y', -6)
  a.run(0.2, 12)
  expect(a.getParameter('y') / a.getParameter('x')).toBeCloseTo(-2, 12)
  a.run(4, 240)
  const heard = []
  onParameter(a.world, (change) => heard.push(change.name))
  a.run(1, 60)
  expect([a.getParameter('x'), a.getParameter('y'), heard]).toEqual([3, -6, []])
})

test('immediate jumps and stays', () => {
  const a = make()
  a.setParameter('x', 1)
  a.run(0.1)
  a.setParameter('x', 5, { immediate: true })
  a.run(0.1)
  expect(a.getParameter('x')).toBe(5)
})

test('a game system drives a parameter for all its entities in one loop', () => {
  const a = make()
  const eids = Array.from({ length: 200 }, () => addEntity(a.world))
  for (const eid of eids) addAnimator(a.world, eid, a.library)
  const speed = parameterColumn(a.world, 'speed')
  for (const eid of eids) speed[eid] = eid / 256
  a.run(0)
  expect(eids.map((eid) => [getParameter(a.world, eid, 'speed'), getWeight(a.world, eid, 'b')])).toEqual(
    eids.map((eid) => [eid / 256, eid / 256]),
  )
})

test('a bad value in a column is undone and reported', () => {
  const a = make()
  parameterColumn(a.world, 'speed')[a.eid] = NaN
  a.run(0.1, 2)
  expect([a.getParameter('speed'), a.errors.map(({ code }) => code)]).toEqual([0.5, ['wrong-type']])
})

test("a velocity splits into the character's forward and sideways", () => {
  const a = make()
  a.setFacing(0, -2)
  const { forward, sideways } = a.toLocalVelocity(3, -4)
  expect(forward).toBeCloseTo(4, 12)
  expect(sideways).toBeCloseTo(3, 12)
})
