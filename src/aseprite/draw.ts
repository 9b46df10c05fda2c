// Draws the cels of a frame into one picture.
import { addTo } from '../sheets/names'
import type { Picture } from '../sheets/pictures'
import type { Rect } from '../sheets/sheet'
import { blend, modeOf, scale } from './blend'
import type { Cel, Document, Frame, Layer } from './document'

const NOTHING = { x: 0, y: 0, width: 0, height: 0 }

/** A cel, or a group that is drawn by itself, with the part of the canvas that it covers. */
interface Step {
  readonly layer: Layer
  readonly area: Rect
  readonly cel?: Cel
  readonly plan?: Plan
}

/** What to draw, from the back, and how many pixels that touches. */
export interface Plan {
  readonly area: Rect
  readonly steps: readonly Step[]
  readonly cost: number
}

export function union(rects: readonly Rect[]): Rect {
  if (!rects.length) return NOTHING
  let [left, top, right, bottom] = [Infinity, Infinity, -Infinity, -Infinity]
  for (const { x, y, width, height } of rects) {
    ;[left, top] = [Math.min(left, x), Math.min(top, y)]
    ;[right, bottom] = [Math.max(right, x + width), Math.max(bottom, y + height)]
  }
  return { x: left, y: top, width: right - left, height: bottom - top }
}

function onCanvas(cel: Cel, { width, height }: Document): Rect {
  const [x, y] = [Math.max(cel.x, 0), Math.max(cel.y, 0)]
  return { x, y, width: Math.min(cel.x + cel.width, width) - x, height: Math.min(cel.y + cel.height, height) - y }
}

/** A z-index moves a cel by so many layers, and wins a tie. Nothing goes behind the background. */
function fromBack(a: Step, b: Step): number {
  const [first, second] = [a.cel?.zIndex ?? 0, b.cel?.zIndex ?? 0]
  const backgrounds = Number(b.layer.background) - Number(a.layer.background)
  return backgrounds || a.layer.index + first - b.layer.index - second || first - second
}

/** Plans the drawing of some cels, all within the group `within` if that is given. */
export function planFrame(document: Document, cels: readonly Cel[], within?: Layer): Plan {
  const steps: Step[] = []
  const groups = new Map<Layer, Cel[]>()
  for (const cel of cels) {
    let top = cel.layer
    while (document.composesGroups && top.parent && top.parent !== within) top = top.parent
    const area = onCanvas(cel, document)
    if (area.width <= 0 || area.height <= 0) continue
    if (top === cel.layer) steps.push({ layer: top, area, cel })
    else addTo(groups, top, cel)
  }
  for (const [layer, members] of groups) {
    const plan = planFrame(document, members, layer)
    steps.push({ layer, area: plan.area, plan })
  }
  const cost = steps.reduce((sum, { area, plan }) => sum + area.width * area.height + (plan?.cost ?? 0), 0)
  return { area: union(steps.map(({ area }) => area)), steps: steps.sort(fromBack), cost }
}

/** Gives a function from the index of a pixel in some data to its colour. */
function coloursOf(data: Uint8Array, document: Document, { palette }: Frame, layer: Layer): (index: number) => number {
  const view = new DataView(data.buffer, data.byteOffset, data.byteLength)
  if (document.bytesPerPixel === 4) return (i) => view.getUint32(4 * i, true)
  if (document.bytesPerPixel === 2) return (i) => (data[2 * i] * 0x010101) | (data[2 * i + 1] << 24)
  const clear = layer.background ? -1 : document.transparentIndex
  return (i) => (data[i] === clear ? 0 : palette[data[i]])
}

/** Gives a function from a place within a cel to its colour. */
function samplerOf(document: Document, frame: Frame, { layer, content }: Cel): (x: number, y: number) => number {
  const { grid, tiles } = content
  const colourAt = coloursOf((tiles ?? grid).data(), document, frame, layer)
  if (!tiles) return (x, y) => colourAt(y * grid.width + x)
  const map = new DataView(grid.data().buffer)
  const { width, height } = tiles
  return (x, y) => {
    const tile = map.getUint32(4 * (Math.floor(y / height) * grid.width + Math.floor(x / width)), true)
    const id = (tile & tiles.id) >>> 0
    const across = tile & tiles.flipX ? width - 1 - (x % width) : x % width
    const down = tile & tiles.flipY ? height - 1 - (y % height) : y % height
    const column = tile & tiles.diagonal ? down : across
    const row = tile & tiles.diagonal ? across : down
    const empty = id >= tiles.count || (id === 0 && tiles.zeroIsEmpty) || column >= width || row >= height
    return empty ? 0 : colourAt((id * height + row) * width + column)
  }
}

/** A part of a cel, as it is stored: without its opacity. */
export function drawCel(document: Document, frame: Frame, cel: Cel, { x, y, width, height }: Rect = cel): Picture {
  const sample = samplerOf(document, frame, cel)
  const pixels = new Uint32Array(width * height)
  for (let row = 0, i = 0; row < height; row++) {
    for (let column = 0; column < width; column++) pixels[i++] = sample(x - cel.x + column, y - cel.y + row)
  }
  return { x, y, width, height, pixels }
}

export function drawPlan(document: Document, frame: Frame, { area, steps }: Plan): Picture {
  const pixels = new Uint32Array(area.width * area.height)
  for (const step of steps) {
    const { layer, cel, plan } = step
    const source = cel ? drawCel(document, frame, cel, step.area) : drawPlan(document, frame, plan as Plan)
    const opacity = scale(layer.opacity, cel?.opacity ?? 255)
    const mode = modeOf(layer.blendMode, document.bytesPerPixel === 2)
    for (let row = 0, i = 0; row < source.height; row++) {
      const start = (source.y - area.y + row) * area.width + source.x - area.x
      for (let at = start; at < start + source.width; at++)
        pixels[at] = blend(pixels[at], source.pixels[i++], opacity, mode)
    }
  }
  return { ...area, pixels }
}
