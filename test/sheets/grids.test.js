import { gridSheet } from 'bitecs-animation/sheets'
import { expect, test } from 'vitest'
import { clips, expectError } from './support.js'

const cell = { width: 16, height: 8 }
const corners = (sheet, state) =>
  sheet.states[state].frames.map((i) => [sheet.frames[i].rect.x, sheet.frames[i].rect.y])

test('margin and spacing place the cells, and all of them are one state by default', () => {
  const sheet = gridSheet({ cell, columns: 2, rows: 2, margin: 3, spacing: 1 })
  expect(corners(sheet, 'default').flat()).toEqual([3, 3, 20, 3, 3, 12, 20, 12])
})

test("the image's size gives the counts, or the cell", () => {
  const spaced = { size: { width: 39, height: 23 }, margin: 3, spacing: 1 }
  const whole = gridSheet({ ...spaced, cell, columns: 2, rows: 2 })
  expect(gridSheet({ ...spaced, cell })).toEqual(whole)
  expect(gridSheet({ ...spaced, columns: 2, rows: 2 })).toEqual(whole)
})

test('frames count from the first cell, and run on into the next row', () => {
  const { states } = gridSheet({
    cell,
    columns: 3,
    rows: 3,
    fps: 6,
    states: { a: { row: 1, column: 1, frames: [0, 2] } },
  })
  expect(states).toEqual({ a: { frames: [4, 6], fps: 6 } })
})

test('directions along rows make a set, with the missing side mirrored and the hand-over on the set', () => {
  const hit = { frames: [1, 2], durations: [0.1, 0.2], wrap: 'hold', next: 'idle' }
  const { states } = gridSheet({ cell, columns: 3, rows: 3, directions: ['down', 'up', 'left'], states: { hit } })
  expect(states.hit).toEqual({
    type: 'directional',
    directions: { down: 'hit-down', up: 'hit-up', left: 'hit-left', right: { state: 'hit-left', flipX: true } },
    next: 'idle',
  })
  expect(states['hit-up']).toEqual({ frames: [4, 5], durations: [0.1, 0.2], wrap: 'hold' })
})

test('directions may run along columns', () => {
  const states = { walk: { row: 1, frames: [0, 1] } }
  const sheet = gridSheet({ cell, columns: 2, rows: 3, directions: ['left', 'right'], directionsIn: 'columns', states })
  expect(clips(sheet)).toMatchObject({ 'walk-left': [2, 4], 'walk-right': [3, 5] })
})

test('LPC has its rows, walks without its standing frame, and falls in one direction', () => {
  const sheet = gridSheet({ preset: 'lpc' })
  const extent = (state) => [...corners(sheet, state)[0].map((pixels) => pixels / 64), corners(sheet, state).length]
  expect(extent('spellcast-up')).toEqual([0, 0, 7])
  expect(extent('thrust-left')).toEqual([0, 5, 8])
  expect(extent('idle-down')).toEqual([0, 10, 1])
  expect(extent('walk-right')).toEqual([1, 11, 8])
  expect(extent('slash-up')).toEqual([0, 12, 6])
  expect(extent('shoot-right')).toEqual([0, 19, 13])
  expect(extent('hurt')).toEqual([0, 20, 6])
})

test('RPG Maker MV and MZ have eight characters that walk 0 1 2 1', () => {
  const sheet = gridSheet({ preset: 'rpgMakerMZ', image: 'Town.png', character: 5 })
  expect(clips(sheet)).toMatchObject({ 'walk-down': [51, 52, 53, 52], 'idle-left': [64], 'idle-up': [88] })
})

test.each(['$Ogre.png', 'img\\!$Ogre.png', 'img/%24Ogre.png'])('%s holds one character', (image) => {
  const sheet = gridSheet({ preset: 'rpgMakerMV', image, size: { width: 360, height: 400 } })
  expect(corners(sheet, 'idle-right')).toEqual([[120, 200]])
})

test('RPG Maker 2000 has cells of 24×32, and faces up first', () => {
  const sheet = gridSheet({ preset: 'rpgMaker2000', character: 1 })
  const firsts = ['up', 'right', 'down', 'left'].flatMap((direction) => corners(sheet, `walk-${direction}`)[0])
  expect(firsts).toEqual([72, 0, 72, 32, 72, 64, 72, 96])
})

test("states add to a preset's", () => {
  const sheet = gridSheet({ preset: 'lpc', rows: 46, states: { run: { row: 38, frames: [0] } } })
  expect(clips(sheet)).toMatchObject({ 'run-left': [39 * 13], 'idle-up': [8 * 13] })
})

test.each([
  [{ states: { a: { frames: [4] } } }, /^a.png: states.a: column 0, row 2 lies outside the grid/],
  [{ directions: ['up', 'down'], states: { a: { frames: [2] } } }, /column 2, row 0 lies outside/],
  [{ directions: ['up', 'down', 'left'] }, /column 0, row 2 lies outside/],
  [{ directions: ['down-left'] }, /no direction "down-left"; did you mean "downLeft"/],
  [{ colums: 2 }, /colums: unknown field; did you mean "columns"/],
  [{ size: { width: 20, height: 16 } }, /lies outside the 20×16 image/],
  [{ cell: undefined, size: { width: 21, height: 16 } }, /does not divide into 2 whole cells/],
  [{ cell: { width: 0, height: 1 } }, /cell.width: expected a number above 0/],
  [{ preset: 'rpg' }, /preset: expected "lpc"/],
  [{ preset: 'rpgMakerMV', character: 8 }, /character: expected 0 to 7/],
])('a bad layout is refused: %j', (fields, message) => {
  expectError(() => gridSheet({ image: 'a.png', cell, columns: 2, rows: 2, ...fields }), message)
})

test('too many cells are refused', () => {
  expectError(() => gridSheet({ cell, columns: 1e6, rows: 1e6 }), /100000 frames/, 'limit-exceeded')
})
