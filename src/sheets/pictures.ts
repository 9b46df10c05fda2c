// Makes pages of the frames of a file that holds its own pixels: trimmed, with equal ones merged.
import type { AtlasFrame } from './atlas'
import { addTo } from './names'
import { checkLimit } from './problems'
import type { Rect, SheetPage, Size } from './sheet'

/** A rectangle of a frame's canvas. Each pixel is `0xaabbggrr`, which in memory is RGBA. */
export interface Picture extends Rect {
  readonly pixels: Uint32Array
}

/** Every GPU takes this. A frame that is larger gets a page of its own. */
const PAGE_SIDE = 4096
/** Clear pixels between frames, so that filtering does not mix them. */
const GAP = 2

/** The smallest rectangle around what is not clear, if anything. */
export function boundsOf({ x, y, width, height, pixels }: Picture): Rect | undefined {
  let [left, top, right, bottom] = [width, height, -1, -1]
  for (let row = 0, i = 0; row < height; row++) {
    for (let column = 0; column < width; column++) {
      if (pixels[i++] >>> 24 === 0) continue
      if (column < left) left = column
      if (column > right) right = column
      if (row < top) top = row
      bottom = row
    }
  }
  return right < 0 ? undefined : { x: x + left, y: y + top, width: right - left + 1, height: bottom - top + 1 }
}

/** A copy without the clear border. A blank picture gives one clear pixel. */
export function trimPicture(picture: Picture): Picture {
  const bounds = boundsOf(picture)
  if (!bounds) return { x: 0, y: 0, width: 1, height: 1, pixels: new Uint32Array(1) }
  const pixels = new Uint32Array(bounds.width * bounds.height)
  for (let row = 0; row < bounds.height; row++) {
    const start = (bounds.y - picture.y + row) * picture.width + bounds.x - picture.x
    pixels.set(picture.pixels.subarray(start, start + bounds.width), row * bounds.width)
  }
  return { ...bounds, pixels }
}

/** Some pixels, and their place on a page. */
interface Spot extends Rect {
  readonly pixels: Uint32Array
  page: number
}

function mergeEqual(pictures: readonly Picture[]): Spot[] {
  const seen = new Map<number, Spot[]>()
  return pictures.map(({ width, height, pixels }) => {
    let hash = width
    for (let i = 0; i < pixels.length; i++) hash = Math.imul(hash ^ (hash >>> 15) ^ pixels[i], 0x9e3779b1)
    // Only the first few of one hash are compared, so that no file can make this slow.
    const rivals = seen.get(hash)?.slice(0, 4)
    const equal = (spot: Spot) =>
      spot.width === width && spot.height === height && spot.pixels.every((p, i) => p === pixels[i])
    const found = rivals?.find(equal)
    if (found) return found
    const spot = { x: 0, y: 0, width, height, pixels, page: 0 }
    addTo(seen, hash, spot)
    return spot
  })
}

/** Fills rows, the tallest first. The frames of one figure are much alike, so this wastes little, and it is linear. */
function place(spots: readonly Spot[]): Size[] {
  const fits = ({ width, height }: Size) => width <= PAGE_SIDE && height <= PAGE_SIDE
  const usual = spots.filter(fits).sort((a, b) => b.height - a.height)
  const area = usual.reduce((sum, { width, height }) => sum + (width + GAP) * (height + GAP), 0)
  const widest = usual.reduce((most, { width }) => Math.max(most, width), 0)
  const side = Math.min(PAGE_SIDE, Math.max(widest, Math.ceil(Math.sqrt(area))))
  const sizes: Size[] = []
  let [x, y] = [0, 0]
  for (const spot of usual) {
    if (x + spot.width > side) [x, y] = [0, sizes[sizes.length - 1].height + GAP]
    if (!sizes.length || y + spot.height > PAGE_SIDE) {
      sizes.push({ width: 0, height: 0 })
      x = y = 0
    }
    const size = sizes[sizes.length - 1]
    Object.assign(spot, { x, y, page: sizes.length - 1 })
    size.width = Math.max(size.width, x + spot.width)
    size.height = Math.max(size.height, y + spot.height)
    x += spot.width + GAP
  }
  for (const spot of spots) if (!fits(spot)) spot.page = sizes.push({ width: spot.width, height: spot.height }) - 1
  checkLimit('', 'pages', sizes.length)
  return sizes
}

/** Packs trimmed pictures of a canvas of this size. Gives a frame for each, named by its index. */
export function packPictures(pictures: readonly Picture[], size: Size): { pages: SheetPage[]; frames: AtlasFrame[] } {
  const spots = mergeEqual(pictures)
  const distinct = [...new Set(spots)]
  const sizes = place(distinct)
  const images = sizes.map(({ width, height }) => new Uint32Array(width * height))
  for (const { x, y, width, height, pixels, page } of distinct) {
    for (let row = 0; row < height; row++) {
      images[page].set(pixels.subarray(row * width, (row + 1) * width), (y + row) * sizes[page].width + x)
    }
  }
  const frames = spots.map(({ x, y, width, height, page }, i) => {
    const trim = { x: pictures[i].x, y: pictures[i].y, width, height }
    return { name: String(i), page, rect: { x, y, width, height }, rotated: false, trim, size }
  })
  return { pages: sizes.map((size, i) => ({ size, pixels: new Uint8Array(images[i].buffer) })), frames }
}
