import { addEntity, createWorld, removeEntity } from 'bitecs'
import * as api from 'bitecs-animation'
import { expect, test } from 'vitest'
import { describeEvent, Q, quad } from '../support/harness.js'

const library = api.defineLibrary({
  initial: 'walk',
  states: { walk: { ...Q, events: [0.1, 0.3].map((at) => ({ name: 'step', at })) }, idle: quad(10) },
})
/** What 0.75 s of the walk report. */
const WALK = ['start walk', 'marker step', 'marker step', 'loop walk', 'marker step', 'marker step']

/** A world in which nothing has listened or read yet. */
function unheard() {
  const world = createWorld()
  const { EventQueue } = api.setupAnimation(world)
  const eid = addEntity(world)
  api.addAnimator(world, eid, library)
  const row = (_, i) => {
    const [type, name, state] = ['type', 'name', 'state'].map((key) => api.idToName(world, EventQueue[key][i]))
    return describeEvent({ type, name, state })
  }
  const read = () => Array.from({ length: EventQueue.count }, row)
  return { world, eid, EventQueue, read, run: (dt) => api.updateAnimation(world, dt) }
}

test.each([
  ['no listener', undefined],
  ['a listener for markers', { name: 'step' }],
  ['a listener for loops', { type: 'loop' }],
])('with %s, EventQueue is whole when it is first read, even after further commands', (_, filter) => {
  const { world, eid, read, run } = unheard()
  if (filter) api.onEvent(world, () => {}, filter)
  run(0.75)
  api.play(world, eid, 'idle')
  api.advanceTime(world, 0.5)
  expect(read()).toEqual(WALK)
  api.fireEvents(world)
  expect(read()).toEqual(['interrupt walk', 'start idle', 'stop walk', 'loop idle'])
})

test('a column that was taken before the update is filled by it', () => {
  const { eid, EventQueue, run } = unheard()
  const { eid: eids, late } = EventQueue
  run(0.15)
  expect([...eids.subarray(0, 2)]).toEqual([eid, eid])
  expect(late[1]).toBeCloseTo(0.05, 9)
})

test('a listener can be the first to read EventQueue, and still hears each of its events once', () => {
  const { world, read, run } = unheard()
  const seen = []
  api.onEvent(world, ({ late }) => seen.push([+late.toFixed(9), late < 0.5 && read()]), { name: 'step' })
  run(0.75)
  expect(seen).toEqual([0.65, 0.45, 0.25, 0.05].map((late) => [late, late < 0.5 && WALK]))
})

test('a listener that another adds hears the rest of the update, though none had asked for its type', () => {
  const { world, run } = unheard()
  const heard = []
  const hear = (event) => heard.push(describeEvent(event))
  api.onEvent(world, (event) => hear(event) === 1 && api.onEvent(world, hear, { type: 'loop' }), { name: 'step' })
  run(0.75)
  expect(heard).toEqual(WALK.slice(1))
})

test.each([
  ['replaces the state', (world, eid) => api.play(world, eid, 'idle')],
  ['removes the entity', removeEntity],
])('when a listener %s, the later events that nothing listens for leave EventQueue too', (_, act) => {
  const { world, eid, read, run } = unheard()
  api.onEvent(world, () => act(world, eid), { name: 'step' })
  run(0.75)
  expect(read()).toEqual(WALK.slice(0, 2))
})
