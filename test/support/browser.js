import { mkdtempSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'
import { createServer } from 'vite'
import { aliases } from '../../aliases.js'
import { launchChromium } from './chromium.js'

// Software rendering reports its own stalls; they say nothing about the page.
const DRIVER_NOISE = /GL Driver Message \(OpenGL, Performance/

/**
 * Serves a folder of the repository with Vite and starts Chromium, with any further `flags`. `open(path)` gives a Playwright page whose
 * `problems` array collects console errors, warnings and uncaught exceptions.
 */
export async function startBrowser(folder, config = {}, flags = []) {
  const cacheDir = mkdtempSync(join(tmpdir(), 'bitecs-animation-vite-'))
  const server = await createServer({
    root: fileURLToPath(new URL(`../../${folder}`, import.meta.url)),
    cacheDir,
    logLevel: 'error',
    resolve: { alias: aliases },
    ...config,
    server: { host: '127.0.0.1', port: 0, hmr: false, watch: null, ...config.server },
  })
  await server.listen()
  const url = server.resolvedUrls.local[0]
  const browser = await startPages(url, flags)

  async function close() {
    await browser.close()
    await server.close()
    rmSync(cacheDir, { recursive: true, force: true })
  }

  return { url, open: browser.open, close }
}

/** Starts Chromium for the pages of a server that is running. */
export async function startPages(url, flags = []) {
  const browser = await launchChromium(flags)

  async function open(path, options = {}) {
    const page = await browser.newPage({ viewport: { width: 1280, height: 800 }, ...options })
    page.problems = []
    page.on('pageerror', (error) => page.problems.push(error.message))
    page.on('console', (message) => {
      const loud = message.type() === 'error' || message.type() === 'warning'
      if (loud && !DRIVER_NOISE.test(message.text())) page.problems.push(message.text())
    })
    await page.goto(new URL(path, url).href)
    return page
  }

  return { url, open, close: () => browser.close() }
}
