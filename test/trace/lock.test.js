import { addEntity, removeEntity } from 'bitecs'
import { addAnimator, getParameter, parameterColumn, setParameter } from 'bitecs-animation'
import { expect, test } from 'vitest'
import { Q, quad, rig, thrown } from '../support/harness.js'

const brain = {
  type: 'controller',
  entry: 'idle',
  transitions: [{ from: 'idle', to: 'walk', when: [['speed', '>', 1]] }],
}
const parameters = { speed: { type: 'float' }, lean: { type: 'float', smoothTime: 0.5 } }
const hero = () => rig({ idle: Q, walk: quad(4), brain }, { parameters, initial: 'brain' })

test('a locked parameter ignores game code until it is unlocked', () => {
  const r = hero()
  r.lockParameter('speed', 0.5)
  r.setParameter('speed', 2)
  parameterColumn(r.world, 'speed')[r.eid] = 3
  r.run(0.1)
  expect([r.getParameter('speed'), r.currentClip(), r.isParameterLocked('speed')]).toEqual([0.5, 'idle', true])
  r.unlockParameter('speed')
  r.run(0.1)
  expect([r.getParameter('speed'), r.isParameterLocked('speed')]).toEqual([0.5, false])
  r.setParameter('speed', 2)
  expect(r.getParameter('speed')).toBe(2)
})

test('locking again changes the value, and controllers follow it', () => {
  const r = hero()
  r.lockParameter('speed')
  r.lockParameter(r.library.parameters.speed, 2)
  r.run(0)
  expect(r.currentClip()).toBe('walk')
})

test('a smoothed parameter stops where it is', () => {
  const r = hero()
  r.setParameter('lean', 1)
  r.run(0.5)
  r.lockParameter('lean')
  r.run(2, 20)
  expect(r.getParameter('lean')).toBeCloseTo(0.59399, 5)
})

test('a lock is for one entity, and goes with it', () => {
  const r = hero()
  r.lockParameter('speed')
  const others = Array.from({ length: 100 }, () => addEntity(r.world))
  for (const eid of others) addAnimator(r.world, eid, r.library)
  expect(r.isParameterLocked('speed')).toBe(true)
  removeEntity(r.world, r.eid)
  addAnimator(r.world, addEntity(r.world), r.library)
  for (const eid of [r.eid, others[99]]) {
    setParameter(r.world, eid, 'speed', 4)
    expect(getParameter(r.world, eid, 'speed')).toBe(4)
  }
})

test('a wrong value locks nothing', () => {
  const r = hero()
  r.unlockParameter('speed')
  expect(thrown(() => r.lockParameter('speed', true)).code).toBe('wrong-type')
  expect(r.isParameterLocked('speed')).toBe(false)
})
