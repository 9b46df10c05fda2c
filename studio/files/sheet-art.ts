import type { StateDefinition } from 'bitecs-animation'
import { parseAseprite } from 'bitecs-animation/aseprite'
import { textureSheet } from 'bitecs-animation/pixi'
import { gatherDirections, parseSheet, type Sheet, type SheetPage } from 'bitecs-animation/sheets'
import { createCanvas } from '../dom'
import { explain } from '../model/explain'
import { bytesOf, type ProjectFile } from '../model/project'
import { baseName, decodeImage, findFile, type SpriteArt, stemOf } from './art'
import { isDocument, ofKind } from './classify'

/** Frames up to this many pixels high are taken for pixel art. */
const PIXEL_ART = 128
const LARGEST_STAND_IN = 8192

export function withTextures(sheet: Sheet<StateDefinition>, images: SpriteArt['images']): SpriteArt['sheet'] {
  const sharp = sheet.frames.every(({ size }) => size.height <= PIXEL_ART)
  return textureSheet(sheet, images, { scaleMode: sharp ? 'nearest' : 'linear' })
}

/** Numbered boxes in place of a page's missing image, so that the timing can be tuned without it. */
function drawStandIn({ frames, pages }: Sheet, page: number, name: string): HTMLCanvasElement {
  const size = { width: 1, height: 1, ...pages[page].size }
  for (const { rect } of frames.filter((frame) => frame.page === page)) {
    size.width = Math.max(size.width, rect.x + rect.width)
    size.height = Math.max(size.height, rect.y + rect.height)
  }
  if (Math.max(size.width, size.height) > LARGEST_STAND_IN) throw new Error(`Drop ${name} together with its sheet.`)
  const canvas = createCanvas(size)
  const context = canvas.getContext('2d') as CanvasRenderingContext2D
  Object.assign(context, { textAlign: 'center', textBaseline: 'middle' })
  frames.forEach(({ rect: { x, y, width, height }, rotated, page: on }, i) => {
    if (on !== page) return
    context.resetTransform()
    context.fillStyle = `hsl(${i * 37} 35% 42%)`
    context.fillRect(x, y, width, height)
    context.translate(x + width / 2, y + height / 2)
    context.rotate(rotated ? Math.PI / 2 : 0)
    Object.assign(context, { fillStyle: '#fff', font: `${Math.min(width, height) * 0.55}px sans-serif` })
    context.fillText(`${i}`, 0, 0, Math.min(width, height))
  })
  return canvas
}

/** The image of a page that its own file holds. */
function drawPixels({ pixels, size }: SheetPage): HTMLCanvasElement | undefined {
  if (!pixels || !size) return undefined
  const canvas = createCanvas(size)
  canvas.getContext('2d')?.putImageData(new ImageData(new Uint8ClampedArray(pixels), size.width), 0, 0)
  return canvas
}

function parse(sheets: readonly ProjectFile[]): Sheet {
  const [first] = sheets
  if (sheets.length === 1 && isDocument(first.name)) return parseAseprite(bytesOf(first), { file: first.name })
  return parseSheet(sheets.map(bytesOf), { file: sheets.map(({ name }) => name) })
}

export async function loadSheetArt(files: readonly ProjectFile[]): Promise<SpriteArt> {
  const [sheets, pictures] = [ofKind(files, 'sheet'), ofKind(files, 'image')]
  const parsed = parse(sheets)
  const { pages } = parsed
  const warnings: string[] = []

  const nameOf = ({ image, file }: SheetPage) => baseName(image ?? `${stemOf(file ?? '')}.png`)
  const found = pages.map((page) => {
    if (page.pixels) return undefined
    const named = findFile(pictures, nameOf(page))
    if (named || pages.some((other) => other !== page && other.file === page.file)) return named
    const twin = pictures.find(({ name }) => stemOf(name) === stemOf(page.file ?? ''))
    const other = twin ?? (pages.length === 1 && pictures.length === 1 ? pictures[0] : undefined)
    if (other && page.image)
      warnings.push(`${page.file} names the image ${nameOf(page)}; ${other.name} is used for it.`)
    return other
  })
  const images = await Promise.all(
    found.map((file, i) =>
      file ? decodeImage(file) : (drawPixels(pages[i]) ?? drawStandIn(parsed, i, nameOf(pages[i]))),
    ),
  )
  const sheet = withTextures(parsed, images)

  let { states } = sheet
  try {
    states = gatherDirections(states)
  } catch (error) {
    warnings.push(`The directions were not gathered into sets. ${explain(error)}`)
  }
  return {
    kind: 'sheet',
    sheet,
    images,
    states,
    files: [...sheets, ...new Set(found.flatMap((file) => file ?? []))],
    missing: pages.filter((page, i) => !found[i] && !page.pixels).map(nameOf),
    warnings: [...sheet.warnings, ...warnings],
  }
}
