import { expect, test } from 'vitest'
import { useDemos } from '../support/demo.js'

const open = useDemos()

test('the hero turns, jumps and lands, and the dust removes itself', async () => {
  const { page, hold, read, until } = await open('platformer/')
  await hold(['a'], 0.1)
  expect([await read('State'), await read('Facing')]).toEqual(['run', 'left'])
  await page.keyboard.press('Space')
  for (const state of ['jump', 'drop', 'land']) await until('State', state, 1)
  expect([await read('Facing'), await read('Entities')]).toEqual(['left', '4'])
  await until('Entities', '3', 1)
})

test('a shot leaves the muzzle, and a combo of three hits with hit-stop', async () => {
  const { page, hold, read, until, advance } = await open('platformer/')
  await page.keyboard.press('k')
  await until('Hits', '1', 1)
  await until('State', 'idle', 1)
  await hold(['d'], 0.45)

  // The slash takes 0.45 s, and its hit adds 0.09.
  await page.keyboard.press('j')
  await advance(0.3, 0.1, false)
  expect([await read('Left to play'), await read('Cancel window')]).toEqual(['0.24 s', 'closed'])
  for (const state of ['backhand', 'smash']) {
    await page.keyboard.press('j')
    await until('State', state, 0.2)
    await advance(0.25, 0.05, false)
  }
  await until('State', 'idle', 1)
  expect(await read('Hits')).toBe('4')
})

test('the pause menu moves while the game stands', async () => {
  const { page, read, advance } = await open('platformer/')
  await page.keyboard.press('j')
  await advance(0.1, 0.1, false)
  await page.keyboard.press('p')
  const picture = async () => (await advance(0.2, 0.1), page.locator('#stage canvas').screenshot())
  expect((await picture()).equals(await picture())).toBe(false)
  await page.keyboard.press('p')
  await advance(0.1, 0.1, false)
  expect(await read('Left to play')).toBe('0.25 s')
})
