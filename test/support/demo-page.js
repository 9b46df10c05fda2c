/** Runs in the page, before its scripts: frames come only when `advance` asks, so a slow machine plays the same game. */
function holdFrames() {
  const waiting = new Map()
  let lastId = 0
  let now
  window.requestAnimationFrame = (callback) => (waiting.set(++lastId, callback), lastId)
  window.cancelAnimationFrame = (id) => waiting.delete(id)
  window.runFrame = (milliseconds) => {
    now = (now ?? performance.now()) + milliseconds
    const due = [...waiting.values()]
    waiting.clear()
    for (const callback of due) callback(now)
  }
}

/**
 * Opens a demo with its clock held, and waits until it runs. `site` is from `startBrowser('demos')`. `prepare` gets the
 * page before it loads.
 */
export async function openDemo(site, path, { prepare, ...options } = {}) {
  const page = await site.open('about:blank', { viewport: { width: 900, height: 500 }, ...options })
  page.setDefaultTimeout(120_000)
  await page.addInitScript(holdFrames)
  await prepare?.(page)
  await page.goto(new URL(path, site.url).href)
  for (const deadline = Date.now() + 120_000; (await page.locator('#stage[data-running]').count()) === 0;) {
    const failed = page.problems.length > 0 || Date.now() > deadline
    if (failed) throw new Error(`${path} did not start. ${page.problems.join('\n')}`)
    await page.waitForTimeout(50)
  }

  /** Plays this many seconds, in frames of `step` seconds. Promises settle between frames. */
  function advance(seconds, step = 0.05, draw = true) {
    const run = async ([frames, milliseconds, draw]) => {
      const gl = document.querySelector('#stage canvas').getContext('webgl2')
      for (let i = 0; i < frames; i++) {
        // Nobody sees the frames on the way, and filling their pixels in software is slow.
        if (i < frames - 1 || !draw) gl.enable(gl.RASTERIZER_DISCARD)
        window.runFrame(milliseconds)
        gl.disable(gl.RASTERIZER_DISCARD)
        gl.flush()
        await new Promise((resolve) => setTimeout(resolve))
      }
    }
    return page.evaluate(run, [Math.round(seconds / step), step * 1000, draw])
  }

  /** The text of a readout or a meter in the panel. */
  const read = (label) => page.locator(`[data-readout="${label}"]`).textContent()

  /** Plays until a readout shows a text; fails after `limit` seconds of the game's time. */
  async function until(label, text, limit = 10) {
    for (let time = 0; (await read(label)) !== text; time += 0.05) {
      if (time > limit) throw new Error(`${label} is "${await read(label)}", not "${text}", after ${limit} s.`)
      await advance(0.05, 0.05, false)
    }
  }

  /** The lines of the panel's log, oldest first. */
  const log = async () => (await page.locator('.log li').allTextContents()).reverse()

  /** Plays one frame, and counts the canvas's pixels of each colour, given as 0xrrggbb. */
  function countPixels(...colors) {
    return page.evaluate((wanted) => {
      window.runFrame(1)
      const canvas = document.querySelector('#stage canvas')
      const context = new OffscreenCanvas(canvas.width, canvas.height).getContext('2d')
      context.drawImage(canvas, 0, 0)
      const pixels = new DataView(context.getImageData(0, 0, canvas.width, canvas.height).data.buffer)
      const counts = wanted.map(() => 0)
      for (let i = 0; i < pixels.byteLength; i += 4) {
        const found = wanted.indexOf(pixels.getUint32(i) >>> 8)
        if (found >= 0) counts[found]++
      }
      return counts
    }, colors)
  }

  /** Plays with some keys held down. */
  async function hold(keys, seconds) {
    for (const key of keys) await page.keyboard.down(key)
    await advance(seconds, 0.05, false)
    for (const key of keys) await page.keyboard.up(key)
  }

  /** Opens the inspector, and gives the text in it. */
  async function inspect() {
    await page.getByRole('button', { name: 'Inspector', exact: true }).click()
    const panel = page.getByRole('region', { name: 'Animation inspector' })
    await panel.waitFor()
    await advance(0.05)
    return panel.textContent()
  }

  // The first frame's length is however long the page took to load.
  await advance(0.002, 0.001, false)
  return { page, advance, read, until, log, countPixels, hold, inspect }
}
