import type { Rect, SheetFrame } from 'bitecs-animation/sheets'
import { element } from '../../shared/dom'
import type { Art, SpriteArt } from '../files/art'
import { cover } from './figures'

const SIZE = 96
const cache = new WeakMap<Art, Map<string, string>>()

function draw({ images, sheet }: SpriteArt, { page, rect, trim, rotated }: SheetFrame, area: Rect): string {
  const canvas = element('canvas', { width: SIZE, height: SIZE })
  const context = canvas.getContext('2d', { willReadFrequently: true }) as CanvasRenderingContext2D
  const zoom = SIZE / Math.max(area.width, area.height, 1)
  context.imageSmoothingEnabled = zoom < 1 || sheet.textures[0].source.scaleMode !== 'nearest'
  context.translate(SIZE / 2, SIZE / 2)
  context.scale(zoom, zoom)
  context.translate(
    trim.x + trim.width / 2 - area.x - area.width / 2,
    trim.y + trim.height / 2 - area.y - area.height / 2,
  )
  if (rotated) context.rotate(-Math.PI / 2)
  const { x, y, width, height } = rect
  if (width && height) context.drawImage(images[page], x, y, width, height, -width / 2, -height / 2, width, height)
  return canvas.toDataURL()
}

/** The URL of a small picture for each of some frames, all to one scale. A frame that the art lacks has none. */
export function thumbnailsOf(art: Art | undefined, frames: readonly number[]): (string | undefined)[] {
  if (!art || art.kind === 'spine') return []
  const made = cache.get(art) ?? new Map<string, string>()
  cache.set(art, made)
  const all = art.sheet.frames
  const area = cover(frames.flatMap((frame) => (all[frame] ? { ...all[frame], anchor: undefined } : [])))
  return frames.map((frame) => {
    const key = [frame, ...Object.values(area)].join()
    if (all[frame] && !made.has(key)) made.set(key, draw(art, all[frame], area))
    return made.get(key)
  })
}
