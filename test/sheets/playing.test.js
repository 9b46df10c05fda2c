import { gatherDirections, gridSheet, parseSheet } from 'bitecs-animation/sheets'
import { expect, test } from 'vitest'
import { playThrough } from './player.js'
import { aseprite, fixture, packed, tag } from './support.js'

const timed = (digits) => Array.from(digits, (digit) => [Number(digit), 100])

test.each([
  ['forward', ['012', '012012', '012012012', '012012012012', '0120120120120']],
  ['reverse', ['210', '210210', '210210210', '210210210210', '2102102102102']],
  ['pingpong', ['012', '01210', '0121012', '012101210', '0121012101210']],
  ['pingpong_reverse', ['210', '21012', '2101210', '210121012', '2101210121012']],
])('a %s tag plays 1, 2, 3, 4 and endless passes', (direction, orders) => {
  const played = ['1', '2', '3', '4', undefined].map((repeat) => {
    const { states } = parseSheet(aseprite(3, [tag('a', 0, 2, { direction, repeat })]))
    return playThrough(states, 'a', 1300).shown
  })
  expect(played).toEqual(orders.map(timed))
})

test('each pass of a one-frame ping-pong lasts as long as its frame', () => {
  const { states } = parseSheet(aseprite(1, [tag('a', 0, 0, { direction: 'pingpong', repeat: '3' })]))
  expect(playThrough(states, 'a', 1000).shown).toEqual([[0, 300]])
})

test('frames last their own durations, and cel data fires with its frame', () => {
  const { shown, markers } = playThrough(parseSheet(fixture('imp.json')).states, "coup d'épée", 2000)
  expect(shown.flat()).toEqual([0, 120, 1, 45, 2, 1250])
  expect(markers).toEqual([['hit', 120]])
})

test('a gathered set shows its side view mirrored when facing left', () => {
  const states = gatherDirections(parseSheet(packed(['run-down-1', 'run-up-1', 'run-side-2', 'run-side-1'])).states)
  expect(playThrough(states, 'run', 200, [-1, 0])).toMatchObject({ shown: timed('32'), flipX: 1 })
})

test("a grid's directional state plays its row and hands over", () => {
  const { states } = gridSheet({
    cell: { width: 8, height: 8 },
    columns: 3,
    rows: 2,
    directions: ['down', 'up'],
    states: { idle: { frames: [0] }, hit: { frames: [1, 2], wrap: 'hold', next: 'idle' } },
  })
  expect(playThrough(states, 'hit', 300, [0, -1]).shown).toEqual(timed('453'))
})
