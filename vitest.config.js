import { defineConfig } from 'vitest/config'
import { aliases } from './aliases.js'
import { findChromium } from './test/support/chromium.js'

const chromium = findChromium()
if (!chromium) {
  const message = 'No Chromium on PATH or in CHROMIUM: the browser tests are left out.'
  if (process.env.CI === 'true') throw new Error(`${message} Under CI=true that is a failure.`)
  console.warn(`\n${message}\n`)
}

const node = {
  extends: true,
  test: {
    name: 'node',
    include: ['test/**/*.test.{js,ts}'],
    exclude: ['test/browser/**', 'test/package/**'],
    setupFiles: ['test/support/navigator.js'],
  },
}
// These use the built package, and packing it may rebuild it, so they take turns.
const built = {
  extends: true,
  test: { name: 'package', include: ['test/package/*.test.js'], fileParallelism: false, sequence: { groupOrder: 2 } },
}
const browser = {
  extends: true,
  test: {
    name: 'browser',
    include: ['test/browser/**/*.test.js'],
    fileParallelism: false,
    sequence: { groupOrder: 1 },
  },
}

export default defineConfig({
  resolve: { alias: aliases },
  test: { testTimeout: 180_000, hookTimeout: 180_000, projects: chromium ? [node, browser, built] : [node, built] },
})
