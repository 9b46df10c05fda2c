import { afterAll, beforeAll, expect, test } from 'vitest'
import { startBrowser } from '../support/browser.js'
import { openDemo } from '../support/demo-page.js'

let site

beforeAll(async () => (site = await startBrowser('demos')))
afterAll(() => site?.close())

test.each(['character', 'skeleton'])('in the %s demo, it finds nothing amiss until it pauses', async (name) => {
  const { page, advance } = await openDemo(site, `${name}/`)
  await page.getByRole('button', { name: 'Inspector' }).click()
  await page.locator('.diagnosis').waitFor({ state: 'attached' })
  await advance(1.8, 0.05, false)
  expect(await page.locator('.diagnosis').textContent()).toBe('Nothing holds it up.')
  await page.locator('animation-inspector').getByRole('button', { name: 'Pause', exact: true }).dispatchEvent('click')
  await advance(0.05, 0.05, false)
  expect([await page.locator('.diagnosis').textContent(), page.problems]).toEqual(['It is paused.', []])
  await page.close()
})
