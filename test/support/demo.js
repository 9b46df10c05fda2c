import { afterAll, afterEach, beforeAll, expect } from 'vitest'
import { startBrowser } from './browser.js'
import { openDemo } from './demo-page.js'

/** Serves the demos for a test file, and gives their `openDemo`. Every test must leave its page's console clean. */
export function useDemos() {
  const pages = []
  let site
  beforeAll(async () => {
    site = await startBrowser('demos')
  })
  afterEach(async () => {
    const problems = pages.flatMap((page) => page.problems)
    await Promise.all(pages.splice(0).map((page) => page.close()))
    expect(problems).toEqual([])
  })
  afterAll(() => site?.close())

  return async (path, options) => {
    const demo = await openDemo(site, path, options)
    pages.push(demo.page)
    return demo
  }
}
