import { readFileSync } from 'node:fs'
import { defineLibrary } from 'bitecs-animation'
import { describe, expect, test } from 'vitest'
import { compile } from '../../studio/model/compile'
import { arrangeActions, renameState, setEvent, setEvents } from '../../studio/model/edits'
import { followArt } from '../../studio/model/merge'
import { amountIn, parseFade, parseTime, snapTime, toSeconds } from '../../studio/model/times'
import { timelineOf } from '../../studio/preview/timeline'
import { planTransition } from '../../studio/preview/transition'
import { Q, rig } from '../support/harness.js'

const everyField = JSON.parse(readFileSync(new URL('../fixtures/studio/every-field.json', import.meta.url), 'utf8'))
const inputs = { facing: 'right', parameters: new Map() }

describe('times', () => {
  const clip = { frames: [0, 1, 2], durations: [0.1, 0.3, 0.1] }
  const timing = timelineOf(defineLibrary({ states: { clip } }), 'clip')

  test.each([0.25, '0.25s', '0.3x', '1f', '1.5f', '3f', '4.5f', '2.2x'])(
    '%s is as long as the runtime takes it',
    (endTime) => {
      const entity = rig({ clip: { ...clip, endTime } })
      entity.play('clip')
      entity.run(2)
      expect(toSeconds(endTime, timing)).toBeCloseTo(2 - entity.events.find(({ type }) => type === 'end').late, 9)
    },
  )

  test('seconds are shown in x and in frames of their own lengths', () => {
    expect([0, 0.1, 0.25, 0.5, 0.6].map((seconds) => +amountIn('f', seconds, timing).toFixed(6))).toEqual([
      0, 1, 1.5, 3, 4,
    ])
    expect(amountIn('x', 0.25, timing)).toBe(0.5)
  })

  test('a drag lands on steps of its unit, within its bounds', () => {
    expect(['s', 'x', 'f'].map((unit) => snapTime(0.163, unit, timing, false))).toEqual([0.16, '0.33x', '1f'])
    expect(snapTime(0.163, 'f', timing, true)).toBe('1.2f')
    expect([-1, 9].map((seconds) => snapTime(seconds, 'f', timing, false, 0.1, 0.5))).toEqual(['1f', '3f'])
  })

  test('typed text may have a comma or a unit of its own', () => {
    expect(['0,5', ' 3 F', '.5x', ''].map((text) => parseTime(text, 's', timing))).toEqual([
      0.5,
      '3f',
      '0.5x',
      undefined,
    ])
    expect(parseFade('Remaining', 's')).toBe('remaining')
    expect(parseTime('15', 'f', { length: 1, frames: [], edges: [] })).toBe(0.5)
    for (const text of ['-1', 'soon', '1e9', '1..2']) expect(() => parseTime(text, 's')).toThrow('is not a time')
  })

  test('a sequence and a curve are as long as they play', () => {
    const states = {
      a: { ...Q, wrap: 'hold' },
      b: { ...Q, wrap: 'hold', speed: 2 },
      c: { curves: { x: [['0.7s', 1]] } },
    }
    const library = defineLibrary({
      states: { ...states, both: { type: 'sequence', children: [{ state: 'a' }, { state: 'b' }] } },
    })
    expect(timelineOf(library, 'both').length).toBeCloseTo(0.6, 9)
    expect(timelineOf(library, 'c').length).toBe(0.7)
  })
})

describe('a transition', () => {
  const states = { loop: Q, swing: { ...Q, wrap: 'hold', endTime: 0.25, next: 'loop' } }

  test('is drawn with the fade and the easing that the runtime uses', () => {
    const fades = [{ from: '*', to: 'swing', duration: '0.5x' }]
    const library = defineLibrary({
      fade: 1,
      fades,
      states: { ...states, swing: { ...states.swing, easing: 'inQuad' } },
    })
    const { fade, samples } = planTransition(library, { from: 'loop', to: 'swing', switchAt: 0.3 }, inputs)
    expect(fade).toBe(0.2)
    const { weights } = samples.find(({ time }) => Math.abs(time - 0.4) < 1e-9)
    expect(weights.map((weight) => +weight.toFixed(6))).toEqual([0.75, 0.25])
  })

  test('leaves a state that ends at its end, where "remaining" is its follow-through', () => {
    const { switchAt, fade } = planTransition(
      defineLibrary({ fade: 'remaining', states }),
      { from: 'swing', to: 'loop' },
      inputs,
    )
    expect(switchAt).toBeCloseTo(0.25, 5)
    expect(fade).toBeCloseTo(0.15, 5)
  })

  test('can be planned between any two kinds of state', () => {
    const library = compile(everyField)
    const names = [...Object.keys(everyField.states), '*']
    for (const from of names) {
      for (const to of names) {
        const { total, samples } = planTransition(library, { from, to }, inputs)
        const numbers = [total, ...samples.flatMap(({ time, weights }) => [time, ...weights])]
        expect(total > 0 && numbers.every(Number.isFinite), `${from} to ${to}`).toBe(true)
      }
    }
  })
})

describe('edits', () => {
  test('a new name reaches every use of a state, and the old one undoes it', () => {
    for (const name of Object.keys(everyField.states).filter(Boolean)) {
      const renamed = renameState(everyField, name, 'fresh')
      expect(compile(renamed).states[name]).toBeUndefined()
      expect(JSON.stringify(renameState(renamed, 'fresh', name))).toBe(JSON.stringify(everyField))
    }
  })

  test('changing an inherited event leaves the state that it came from alone', () => {
    const { states } = setEvent(everyField, { state: 'constructor', index: 0 }, { at: '3f' })
    expect([states.constructor, states['__proto__']].map(({ events }) => events[0].at)).toEqual(['3f', '2f'])
    expect(setEvents(everyField, 'constructor', () => []).states.constructor.events).toEqual([])
    expect(setEvents(everyField, 'idle', () => []).states.idle).not.toHaveProperty('events')
  })

  test('an argument follows the call whose result it is, and keeps that from going', () => {
    const actions = [{ call: 'log' }, { call: 'spawn' }, { call: 'aim', args: [{ result: 1 }] }]
    expect(arrangeActions(actions, [1, 2])).toEqual([{ call: 'spawn' }, { call: 'aim', args: [{ result: 0 }] }])
    for (const order of [
      [0, 2],
      [0, 2, 1],
    ])
      expect(() => arrangeActions(actions, order)).toThrow('uses the result of "spawn"')
  })

  test('new art brings its frames and states, and leaves what was tuned', () => {
    const step = (at) => [{ name: 'step', at }]
    const before = { walk: { ...Q, events: step(0) }, run: { ...Q, events: step(0) }, old: Q }
    const tuned = { ...before, walk: { ...before.walk, events: step(0.1), speed: 2 }, mine: { extends: 'run' } }
    const redrawn = { frames: [5, 6], durations: [0.2, 0.2], events: step(0.2) }
    const fades = [{ from: 'old', to: 'run', duration: 1 }]
    expect(
      followArt({ initial: 'old', fades, states: tuned }, before, { walk: redrawn, run: redrawn, jump: Q }),
    ).toEqual({
      fades: [],
      states: { walk: { ...redrawn, events: step(0.1), speed: 2 }, run: redrawn, mine: { extends: 'run' }, jump: Q },
    })
  })
})
