import { defineLibrary } from 'bitecs-animation'
import { expect, test } from 'vitest'
import { rig } from '../support/harness.js'

// prettier-ignore
const ramp = (from, to) => [[0, from], [1, to]]

function halfway(definition) {
  const game = rig(defineLibrary(definition))
  game.play('hit')
  game.run(0.5)
  return game
}

test('flash and flashColor need no declaration, and rest at 0 and white', () => {
  const game = halfway({ states: { hit: { curves: { flash: ramp(1, 0), flashColor: ramp('#ff0000', '#0000ff') } } } })
  const { Pose, eid } = game
  expect([game.getChannel('flash'), Pose.flash[eid], Pose.flashColor[eid]]).toEqual([0.5, 0.5, 0x800080])
  game.stop()
  game.run(0)
  expect([Pose.flash[eid], Pose.flashColor[eid]]).toEqual([0, 0xffffff])
})

test('a library that declares them keeps their kinds and defaults', () => {
  const channels = { flash: { kind: 'color' }, flashColor: {} }
  const game = halfway({ channels, states: { hit: { curves: { flash: ramp('#ff0000', '#0000ff') } } } })
  expect([game.getChannel('flash'), game.getChannel('flashColor')]).toEqual([0x800080, 0])
  game.stop()
  game.run(0)
  expect(game.getChannel('flash')).toBe(0xffffff)
})

test("they are not among the columns that bitECS's serializers write", () => {
  const { Pose } = halfway({ states: { hit: { curves: { flash: ramp(1, 0) } } } })
  expect(Object.keys(Pose).join(' ')).toBe('frame flipX flipY x y rotation scaleX scaleY alpha tint')
})
