import { afterAll, afterEach, beforeAll, describe, expect, it } from 'vitest'
import { startBrowser } from '../support/browser.js'
import { launchChromium } from '../support/chromium.js'

let browser, page

beforeAll(async () => {
  browser = await startBrowser('test/browser/crowd-page')
  page = await browser.open('')
  await page.waitForFunction(() => window.scene)
})
afterEach(() => expect(page.problems.splice(0)).toEqual([]))
afterAll(() => browser?.close())

const create = (settings) =>
  page.evaluate(async (given) => void (window.cast = await window.scene.create(given)), settings)
const call = (name, times = 1) =>
  page.evaluate(([key, n]) => Promise.all(Array.from({ length: n }, () => window.cast[key]())), [name, times])

/** Upright sprites must match in every pixel. Slanted edges may fall either side of a pixel's centre. */
async function expectSamePixels(settings = {}) {
  const tolerance = settings.columns || settings.curves || settings.transform ? 0.01 : 0
  for (const { drawn, crowd, adapter, error } of await call('compare', 2)) {
    expect(drawn).toBeGreaterThan(3000)
    expect(crowd).toBeLessThanOrEqual(tolerance)
    expect(adapter).toBeLessThanOrEqual(tolerance)
    expect(error).toBe(0)
  }
}

describe('the crowd and the sprite adapter draw the pixels of plain sprites', () => {
  it.each([
    ['for trimmed, rotated, anchored and flipped frames', {}],
    ["with the game's rotation, scale, tint, alpha and visibility", { columns: true }],
    ['from typed arrays of several kinds', { columns: true, curves: true, typed: true }],
    ['with every known channel', { curves: true }],
    ["with the channels on top of the game's values", { columns: true, curves: true }],
    ['sorted by y, with ties in order of id', { sortByY: true, count: 600 }],
    ['sorted by the y of the game, whatever the channel adds', { sortByY: true, curves: true }],
    ['in two skins, sorted together', { skins: true, sortByY: true }],
    ['from three pages', { pages: 3 }],
    ['from more pages than there are texture units', { pages: 40, skins: true, sortByY: true, count: 400 }],
    ['from a sheet whose alpha is not premultiplied', { straight: true }],
    ['from a sheet at twice the resolution', { resolution: 2 }],
    ['snapped to whole pixels', { roundPixels: true, columns: true }],
    ["under a parent's transform", { transform: true }],
    ["under a parent's alpha and tint", { alpha: true }],
    ['in a render group with a transform, alpha and tint', { group: true, transform: true, alpha: true }],
    ['under a mask', { mask: true }],
    ['under a filter, which needs their bounds', { filter: true, columns: true }],
    ["in a parent's blend mode", { blend: 'add' }],
  ])('%s', async (_, settings) => {
    await create(settings)
    await expectSamePixels(settings)
    expect(await call('drawnBy')).toEqual([[]])
  })

  it('as members come and go, ids are reused and the buffers grow', async () => {
    await create({ skins: true, typed: true, pages: 20 })
    await expectSamePixels()
    await call('despawn', 10)
    await expectSamePixels()
    await call('despawn', 90)
    await expectSamePixels()
    await call('spawn', 60)
    await expectSamePixels()
    await call('spawn', 2500)
    await expectSamePixels()
    await call('despawn', 2400)
    await expectSamePixels()
  })

  it('after the WebGL context was lost', async () => {
    const settings = { pages: 3, columns: true }
    await create(settings)
    await expectSamePixels(settings)
    await call('loseContext')
    await expectSamePixels(settings)
  })
})

describe('without WebGL 2', () => {
  it.each([
    ['WebGL 1 draws one page by ParticleContainer', 'particle', { renderer: 'webgl1', sortByY: true, mask: true }],
    ['with columns and channels', 'particle', { renderer: 'webgl1', columns: true, curves: true, alpha: true }],
    ['WebGL 1 draws several pages by sprites', 'sprite', { renderer: 'webgl1', pages: 3, sortByY: true }],
    ['a 2D canvas draws by sprites', 'sprite', { renderer: 'canvas', columns: true, transform: true }],
  ])('%s', async (_, way, settings) => {
    await create(settings)
    await expectSamePixels(settings)
    await call('despawn', 30)
    await expectSamePixels(settings)
    await call('spawn', 90)
    await expectSamePixels(settings)
    expect(await call('drawnBy')).toEqual([[way]])
  })
})

it('draws by ParticleContainer under WebGPU', async ({ skip }) => {
  const flags = ['--enable-unsafe-webgpu', '--enable-features=Vulkan', '--use-webgpu-adapter=swiftshader']
  const chromium = await launchChromium([...flags, '--use-vulkan=swiftshader'])
  try {
    const gpuPage = await chromium.newPage()
    await gpuPage.goto(browser.url)
    skip(
      !(await gpuPage.evaluate(async () => !!(await navigator.gpu?.requestAdapter()))),
      'This Chromium has no WebGPU.',
    )
    const result = await gpuPage.evaluate(async () => {
      const cast = await window.scene.create({ renderer: 'webgpu', columns: true, sortByY: true })
      return { ...cast.compare(), renderer: cast.renderer.name, drawnBy: cast.drawnBy() }
    })
    expect(result).toMatchObject({ renderer: 'webgpu', drawnBy: ['particle'], adapter: 0 })
    expect(result.drawn).toBeGreaterThan(3000)
    expect(result.crowd).toBeLessThan(0.01)
  } finally {
    await chromium.close()
  }
})

it('draws the last of 250,000 members', async () => {
  expect(await page.evaluate(() => window.scene.drawLastOf(250_000))).toEqual([8 * 12, 0])
})

it.each(['webgl', 'webgl1'])(
  '%s: goes on drawing after a page is destroyed, and is destroyed quietly',
  async (renderer) => {
    await create({ renderer, pages: 2 })
    await expectSamePixels()
    const error = await page.evaluate(() => {
      const { crowd, textures, renderer } = window.cast
      crowd.view.removeFromParent()
      textures[1].source.destroy()
      crowd.update()
      renderer.render(crowd.view)
      crowd.view.destroy({ children: true })
      return renderer.gl.getError()
    })
    expect(error).toBe(0)
    await create({ renderer })
    await expectSamePixels()
  },
)
