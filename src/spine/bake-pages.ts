// Where baked frames go: packed on pages, drawn, and read back into textures.
import type * as Pixi from 'pixi.js'
import { AnimationError } from '../../components/error'
import { show } from '../../components/suggest'
import type { Rect, Size } from '../sheets/sheet'

const PAGE_SIZE = 2048
/** 1 GiB of pixels. */
const MOST_PAGES = 64
/** Pixels between frames, so that filtering does not mix them. */
const GAP = 4
const REMEDY = 'lower the resolution'

/** A frame on its page, in pixels. The skeleton's origin is `left` and `top` before its corner. */
export interface Cell {
  readonly left: number
  readonly top: number
  readonly width: number
  readonly height: number
  x: number
  y: number
  page: number
}

/** Whole pixels around a pose's bounds. A pose that shows nothing has none that are finite. */
export function cellFor(bounds: Rect, resolution: number, animation: string): Cell {
  const { x, y, width, height } = Number.isFinite(bounds.width) ? bounds : { x: 0, y: 0, width: 0, height: 0 }
  const [left, top] = [x, y].map((edge) => Math.floor(edge * resolution) - 1)
  const [right, bottom] = [x + width, y + height].map((edge) => Math.ceil(edge * resolution) + 1)
  const cell = { left, top, width: right - left, height: bottom - top, x: 0, y: 0, page: 0 }
  if (Math.max(cell.width, cell.height) <= PAGE_SIZE) return cell
  const found = `A frame of ${show(animation)} is ${cell.width} × ${cell.height} pixels`
  throw new AnimationError('limit-exceeded', `${found}, and a page only ${PAGE_SIZE} × ${PAGE_SIZE}: ${REMEDY}.`)
}

function checkPages(pages: number): void {
  if (pages <= MOST_PAGES) return
  const found = `The frames need more than ${MOST_PAGES} pages of ${PAGE_SIZE} × ${PAGE_SIZE} pixels`
  throw new AnimationError('limit-exceeded', `${found}: ${REMEDY} or the fps, or bake fewer animations.`)
}

/** Gives each cell its place, and returns the size of each page. */
export async function packCells(cells: readonly Cell[]): Promise<Size[]> {
  checkPages(cells.reduce((area, { width, height }) => area + width * height, 0) / PAGE_SIZE ** 2)
  // Loaded only here, because Node finds no exports in this package.
  const { MaxRectsPacker } = await import('maxrects-packer')
  const packer = new MaxRectsPacker(PAGE_SIZE, PAGE_SIZE, GAP, { pot: false })
  for (const cell of cells.toSorted((a, b) => b.height - a.height)) packer.add(cell.width, cell.height, cell)
  checkPages(packer.bins.length)
  return packer.bins.map(({ width, height, rects }, page) => {
    for (const { x, y, data } of rects) Object.assign(data, { x, y, page })
    return { width, height }
  })
}

/** A page as a canvas, which unlike a render texture outlives a lost context and serves any renderer. */
function readPage(pixi: typeof Pixi, renderer: Pixi.Renderer, page: Pixi.Texture): Pixi.ICanvas {
  if (renderer.type !== pixi.RendererType.WEBGL) return renderer.extract.canvas(page)
  // WebGL reads back colours multiplied by alpha, and a canvas takes them without.
  const { pixels, width, height } = renderer.extract.pixels(page)
  const image = new ImageData(width, height)
  for (let i = 0; i < pixels.length; i += 4) {
    const alpha = (image.data[i + 3] = pixels[i + 3])
    for (let part = i; alpha > 0 && part < i + 3; part++) image.data[part] = (pixels[part] * 255) / alpha
  }
  const canvas = pixi.DOMAdapter.get().createCanvas(width, height)
  canvas.getContext('2d')?.putImageData(image, 0, 0)
  return canvas
}

/** A texture for each cell, measured in the skeleton's units and anchored at its origin. */
export function cutTextures(
  pixi: typeof Pixi,
  renderer: Pixi.Renderer,
  pages: readonly Pixi.Texture[],
  cells: readonly Cell[],
  resolution: number,
): Pixi.Texture[] {
  const sources = pages.map(
    (page) => new pixi.ImageSource({ resource: readPage(pixi, renderer, page), resolution, scaleMode: 'linear' }),
  )
  return cells.map(({ page, x, y, width, height, left, top }) => {
    const frame = new pixi.Rectangle(...[x, y, width, height].map((pixels) => pixels / resolution))
    return new pixi.Texture({ source: sources[page], frame, defaultAnchor: { x: -left / width, y: -top / height } })
  })
}
