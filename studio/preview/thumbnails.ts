import type { Size } from 'bitecs-animation/sheets'
import { createCanvas } from '../dom'
import type { Art, SpriteArt } from '../files/art'
import { cover } from './figures'

const SIZE = 96
const cache = new WeakMap<Art, Map<string, string>>()

/** The URL of a picture of some art, which is painted only the first time. */
function pictureOf(art: Art, key: string, size: Size, paint: (context: CanvasRenderingContext2D) => void): string {
  const made = cache.get(art) ?? new Map<string, string>()
  cache.set(art, made)
  if (!made.has(key)) {
    const canvas = createCanvas({ width: size.width, height: size.height })
    paint(canvas.getContext('2d', { willReadFrequently: true }) as CanvasRenderingContext2D)
    made.set(key, canvas.toDataURL())
  }
  return made.get(key) as string
}

/** Paints a frame upright, in its place within its untrimmed size. */
function paintFrame(context: CanvasRenderingContext2D, { images, sheet }: SpriteArt, frame: number): void {
  const { page, rect, trim, rotated } = sheet.frames[frame]
  context.translate(trim.x + trim.width / 2, trim.y + trim.height / 2)
  if (rotated) context.rotate(-Math.PI / 2)
  const { x, y, width, height } = rect
  if (width && height) context.drawImage(images[page], x, y, width, height, -width / 2, -height / 2, width, height)
}

export function pageUrl(art: SpriteArt, page: number): string {
  return pictureOf(art, `page ${page}`, art.images[page], (context) => context.drawImage(art.images[page], 0, 0))
}

export function frameUrl(art: SpriteArt, frame: number): string {
  return pictureOf(art, `frame ${frame}`, art.sheet.frames[frame].size, (context) => paintFrame(context, art, frame))
}

/** The URL of a small picture for each of some frames, all to one scale. A frame that the art lacks has none. */
export function thumbnailsOf(art: Art | undefined, frames: readonly number[]): (string | undefined)[] {
  if (!art || art.kind === 'spine') return []
  const all = art.sheet.frames
  const area = cover(frames.flatMap((frame) => (all[frame] ? { ...all[frame], anchor: undefined } : [])))
  const zoom = SIZE / Math.max(area.width, area.height, 1)
  const thumbnail = (frame: number) =>
    pictureOf(art, [frame, ...Object.values(area)].join(), { width: SIZE, height: SIZE }, (context) => {
      context.imageSmoothingEnabled = zoom < 1 || art.sheet.textures[0].source.scaleMode !== 'nearest'
      context.translate(SIZE / 2, SIZE / 2)
      context.scale(zoom, zoom)
      context.translate(-area.x - area.width / 2, -area.y - area.height / 2)
      paintFrame(context, art, frame)
    })
  return frames.map((frame) => all[frame] && thumbnail(frame))
}
