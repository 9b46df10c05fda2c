import { gatherDirections } from 'bitecs-animation/sheets'
import { expect, test } from 'vitest'
import { lossesOf } from '../../studio/model/losses'
import { carryOver } from '../../studio/model/merge'

/** The states of a sheet whose tags have these numbers of frames. */
function tags(counts) {
  let next = 0
  const clip = (length) => ({ frames: Array.from({ length }, () => next++), durations: Array(length).fill(0.1) })
  return gatherDirections(Object.fromEntries(Object.entries(counts).map(([name, count]) => [name, clip(count)])))
}

function tuned(states, changes, rest) {
  const merged = Object.entries(changes).map(([name, fields]) => [name, { ...states[name], ...fields }])
  return { states, definition: { ...rest, states: { ...states, ...Object.fromEntries(merged) } } }
}

const hit = { name: 'hit', at: '3f' }

test('a shorter tag moves only the events that no longer fit, and names them', () => {
  const events = [{ name: 'early', at: '1f' }, hit, { name: 'open', at: '1f', until: '4f' }]
  const before = tuned(tags({ swing: 4, idle: 2 }), { swing: { events, speed: 2 }, idle: { fade: 0.3 } })
  const { definition, losses } = carryOver(before, tags({ swing: 2, idle: 2 }))
  expect(definition.states.idle).toMatchObject({ frames: [2, 3], fade: 0.3 })
  expect(definition.states.swing).toMatchObject({ speed: 2, events: [events[0], { at: '1x' }, { until: '1x' }] })
  expect(losses).toEqual([
    'swing: the marker "hit" at 3f (it would be at 1x), the window "open" at 1f to 4f (it would be at 1f to 1x)',
  ])
})

test('a renamed tag keeps its tuning and its uses, also as a set and when it is redrawn too', () => {
  const before = tuned(tags({ 'walk-left': 4, 'walk-right': 4, swing: 4 }), {
    walk: { events: [hit] },
    swing: { wrap: 'hold', next: 'walk', events: [hit] },
  })
  const { definition, losses } = carryOver(before, tags({ 'run-left': 4, 'run-right': 4, slash: 5 }))
  expect(losses).toEqual([])
  expect(definition.states).toMatchObject({ run: { events: [hit] }, slash: { next: 'run', events: [hit] } })
})

test('a deleted tag takes only its own uses along, and each is named', () => {
  const transitions = ['swing', 'hop'].map((to) => ({ from: 'idle', to, exitTime: '1x' }))
  const before = tuned(tags({ idle: 2, hop: 1, swing: 4 }), {
    swing: { events: [hit] },
    hop: { wrap: 'hold', next: 'swing' },
    'the brain': { type: 'controller', entry: 'idle', transitions },
  })
  const { definition, losses } = carryOver(before, tags({ idle: 2, hop: 1 }))
  expect(definition.states['the brain'].transitions).toEqual([transitions[1]])
  expect(losses).toEqual(['hop: its next', 'swing: the marker "hit" at 3f', 'the brain: its transitions'])
})

test('frames picked by hand, and what is drawn on frames, follow their pictures', () => {
  const marks = { 1: { anchor: { x: 1, y: 1 } }, 3: { points: { tip: { x: 2, y: 2 } } } }
  const before = tuned(tags({ idle: 2, swing: 4 }), { jab: { frames: [3, 2], fps: 5 } }, { studio: { marks } })
  const { definition, losses } = carryOver(before, tags({ idle: 1, swing: 4 }))
  expect([definition.states.jab.frames, definition.studio.marks]).toEqual([[2, 1], { 2: marks[3] }])
  expect(losses).toEqual(['What is drawn on frame 1'])
})

test('tuned durations stay when a tag grows', () => {
  const before = tuned(tags({ idle: 2 }), { idle: { durations: [0.5, 0.2] } })
  expect(carryOver(before, tags({ idle: 3 })).definition.states.idle.durations).toEqual([0.5, 0.2, 0.2])
})

test('art that nobody has tuned is no loss', () => {
  expect(lossesOf(tuned(tags({ idle: 2 }), {}), { states: tags({ other: 1 }) })).toEqual([])
})
