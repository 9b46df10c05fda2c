import { PNG } from 'pngjs'
import { expect, onTestFinished, test } from 'vitest'
import { startBrowser } from '../support/browser.js'

/** The middle of what is not background, along x. */
async function characterX(page) {
  const { data, width } = PNG.sync.read(await page.locator('canvas').screenshot())
  const xs = []
  for (let i = 0; i < data.length; i += 4) if (data.readUInt32BE(i) !== data.readUInt32BE(0)) xs.push((i / 4) % width)
  return xs.length > 1000 ? xs.reduce((a, b) => a + b) / xs.length : NaN
}

test('the quick start shows a character that walks to the pointer, and hears its steps', async () => {
  const browser = await startBrowser('.', {
    publicDir: 'demos/public/art',
    optimizeDeps: { entries: ['test/browser/quick-start.html'] },
  })
  onTestFinished(browser.close)
  const page = await browser.open('test/browser/quick-start.html')
  const logs = []
  page.on('console', (message) => logs.push(message.text()))

  const patience = { timeout: 60_000 }
  await expect.poll(async () => Math.abs((await characterX(page)) - 400), patience).toBeLessThan(30)
  await page.mouse.move(700, 300)
  await expect.poll(() => characterX(page), patience).toBeGreaterThan(640)
  expect(logs).toContain('footstep in walk-right')
  expect(page.problems).toEqual([])
})
