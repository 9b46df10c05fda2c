import { gatherDirections } from 'bitecs-animation/sheets'
import { expect, test } from 'vitest'
import { expectError } from './support.js'

const statesOf = (names) => Object.fromEntries(names.map((name, i) => [name, { frames: [i], fps: 1 }]))
const mirrored = (state) => ({ state, flipX: true })

function sets(names, options) {
  const all = Object.entries(gatherDirections(statesOf(names), options))
  return Object.fromEntries(all.filter(([, { type }]) => type).map(([name, { directions }]) => [name, directions]))
}

test('separators and spellings may be mixed, and the clips stay', () => {
  const states = statesOf(['walk-down', 'walk_up', 'walk left', 'walkRight'])
  const directions = { down: 'walk-down', up: 'walk_up', left: 'walk left', right: 'walkRight' }
  expect(gatherDirections(states)).toEqual({ ...states, walk: { type: 'directional', directions } })
})

test.each([
  ['walkDownRight', 'walk', 'downRight'],
  ['walk-down-right', 'walk', 'downRight'],
  ['walk_left_up', 'walk', 'upLeft'],
  ['walk_downleft', 'walk', 'downLeft'],
  ['walk_ne', 'walk', 'upRight'],
  ['WalkSW', 'Walk', 'downLeft'],
  ['WALK NORTH-WEST', 'WALK', 'upLeft'],
  ['imp/hit2/east', 'imp/hit2', 'right'],
  ['left_walk', 'walk', 'left'],
  ['walk (left)', 'walk', 'left'],
  ['walk-left (body)', 'walk (body)', 'left'],
  ['歩く_left', '歩く', 'left'],
  ['left', 'default', 'left'],
])('%s is %s facing %s', (name, set, direction) => {
  expect(sets([name])[set][direction]).toBe(name)
})

test('a side view faces right, unless an option says left', () => {
  const names = ['run-down', 'run-up', 'run-side']
  expect(sets(names).run).toMatchObject({ right: 'run-side', left: mirrored('run-side') })
  expect(sets(names, { side: 'left' }).run).toMatchObject({ left: 'run-side', right: mirrored('run-side') })
})

test('five drawn directions make eight', () => {
  expect(sets(['a_n', 'a_ne', 'a_e', 'a_se', 'a_s']).a).toEqual({
    ...{ up: 'a_n', upRight: 'a_ne', right: 'a_e', downRight: 'a_se', down: 'a_s' },
    ...{ downLeft: mirrored('a_se'), left: mirrored('a_e'), upLeft: mirrored('a_ne') },
  })
})

test('a set is the smallest that fits, and a gap shows the nearest direction', () => {
  expect(Object.keys(sets(['a_ne', 'a_se']).a)).toEqual(['downRight', 'downLeft', 'upLeft', 'upRight'])
  expect(sets(['a_up', 'a_down']).a).toEqual({ up: 'a_up', down: 'a_down' })
  expect(sets(['a_n', 'a_e', 'a_se', 'a_s']).a).toMatchObject({ upRight: 'a_e', upLeft: mirrored('a_e') })
})

test("a direction in a clip's own name is left there", () => {
  const found = sets(['strafeLeft-down', 'strafeLeft-right', 'strafeLeft-down-right', 'back-up', 'back-right'])
  expect(Object.keys(found)).toEqual(['strafeLeft', 'back'])
  expect(found.strafeLeft.down).toBe('strafeLeft-down')
  expect(found.back.right).toBe('back-right')
})

test('words that only look like directions make no set', () => {
  expect(sets(['standup', 'sit down', 'runs', 'SHit', 'turn', 'turn left'])).toEqual({})
})

test("a clip that has a set's name moves aside, and gathering again changes nothing", () => {
  const gathered = gatherDirections(statesOf(['walk', 'walk-left', 'walk-right']))
  expect(gathered).toMatchObject({ walk: { type: 'directional' }, walk_2: { frames: [0] } })
  expect(gatherDirections(gathered)).toEqual(gathered)
})

test('two clips for one direction are refused, unless one names it more plainly', () => {
  expectError(() => sets(['a-left', 'a_left']), /"a-left" and "a_left" both face left/, 'invalid-argument')
  expect(sets(['a-side', 'a-right']).a.right).toBe('a-right')
})
