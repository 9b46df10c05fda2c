import { createHash } from 'node:crypto'
import { expect, test } from 'vitest'
import { useDemos } from '../support/demo.js'

const open = useDemos()

/** Draws a frame, and gives a hash of its pixels. */
async function picture(page) {
  const image = await page.evaluate(() => {
    window.runFrame(1)
    return document.querySelector('#stage canvas').toDataURL()
  })
  return createHash('sha1').update(image).digest('hex')
}

test('both machines roll back, agree on every confirmed tick, and hear a swing once', async () => {
  const { page, advance, read, hold } = await open('rollback/')
  await page.getByLabel('A bot plays the knight').uncheck()
  await page.getByLabel('Delay').fill('20')
  await page.evaluate(() => document.activeElement.blur())
  await hold(['KeyA'], 0.2)
  await hold(['Space'], 0.1)
  await advance(2, 0.1, false)
  expect(await read("Knight's swings heard")).toBe('1')

  await page.getByLabel('A bot plays the knight').check()
  await advance(5, 0.1, false)
  for (const name of ['Knight', 'Goblin']) expect(Number(await read(`${name}'s rollbacks`))).toBeGreaterThan(3)
  expect(Number(await read('Confirmed ticks that agree'))).toBeGreaterThan(400)
  expect(await read('Confirmed ticks that differ')).toBe('0')

  await page.getByLabel('Delay').fill('0')
  await advance(0.1, 0.1, false)
  const rollbacks = await read("Knight's rollbacks")
  await advance(1.5, 0.1, false)
  expect([await read("Knight's rollbacks"), await read('Confirmed ticks that differ')]).toEqual([rollbacks, '0'])
})

test('the timeline shows the past as it was, and the fight goes on from the present', async () => {
  const { page, advance, read } = await open('rollback/')
  await advance(2, 0.1, false)
  await page.getByRole('button', { name: 'Pause' }).click()
  const present = await picture(page)

  await page.getByLabel('Timeline').fill('-60')
  expect(await read('Moment')).toBe('−1.00 s')
  const past = await picture(page)
  expect(past).not.toBe(present)
  await page.getByLabel('Timeline').fill('-299')
  await page.getByLabel('Timeline').fill('-60')
  expect(await picture(page)).toBe(past)
  await page.getByLabel('Timeline').fill('0')
  expect(await picture(page)).toBe(present)

  await page.getByLabel('Timeline').fill('-90')
  await page.getByRole('button', { name: 'Resume' }).click()
  await advance(1, 0.1, false)
  expect(Number(await read('Confirmed ticks that agree'))).toBeGreaterThan(160)
  expect([await read('Moment'), await read('Confirmed ticks that differ')]).toEqual(['live', '0'])
})
