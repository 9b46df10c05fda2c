import { type GridLayout, type GridState, gridSheet } from 'bitecs-animation/sheets'
import { range } from '../model/numbers'
import type { ProjectFile } from '../model/project'
import type { SpriteArt } from './art'
import { withTextures } from './sheet-art'

const SMALLEST_CELL = 8
/** Held here, a mirrored frame turns round in place. */
export const FEET = { x: 0.5, y: 1 }

/** The smallest even division of one side at whose borders the picture is mostly broken, or else the whole side. */
function guessSide(side: number, across: number, opaque: (along: number, across: number) => boolean): number {
  const joins = range(side).map((along) => {
    let count = 0
    for (let i = 0; along > 0 && i < across; i++) if (opaque(along - 1, i) && opaque(along, i)) count++
    return count
  })
  const mean = (list: number[]) => list.reduce((sum, count) => sum + count, 0) / list.length
  const usual = mean(joins)
  const fits = (cell: number) => mean(joins.filter((_, at) => at > 0 && at % cell === 0)) < usual * 0.5
  return range(side).find((cell) => cell >= SMALLEST_CELL && side % cell === 0 && fits(cell)) ?? side
}

/** A first guess at an image's cells, from where it is transparent. */
export function guessGrid(image: ImageBitmap): GridLayout {
  const { width, height } = image
  const context = new OffscreenCanvas(width, height).getContext('2d') as OffscreenCanvasRenderingContext2D
  context.drawImage(image, 0, 0)
  const { data } = context.getImageData(0, 0, width, height)
  const opaque = (x: number, y: number) => data[(y * width + x) * 4 + 3] > 0
  const cell = { width: guessSide(width, height, opaque), height: guessSide(height, width, (y, x) => opaque(x, y)) }
  return { cell, anchor: FEET }
}

/** A grid's clips. Until someone names them, each line of cells is one, or each group of lines with directions. */
export function clipsOf(layout: GridLayout, image: { width: number; height: number }): Record<string, GridState> {
  if (layout.states || !layout.cell) return { ...layout.states }
  const { cell, margin = 0, spacing = 0, directions = [] } = layout
  const count = (side: 'width' | 'height') =>
    Math.max(1, Math.floor((image[side] - margin + spacing) / (cell[side] + spacing)))
  const line = layout.directionsIn === 'columns' ? 'column' : 'row'
  const [lines, length] = line === 'row' ? [count('height'), count('width')] : [count('width'), count('height')]
  const each = directions.length || 1
  const clips = range(Math.floor(lines / each) || 1).map((i) => [
    `clip${i + 1}`,
    { [line]: i * each, frames: range(length) },
  ])
  return Object.fromEntries(clips)
}

export function cutGrid(layout: GridLayout, file: ProjectFile, image: SpriteArt['images'][number]): SpriteArt {
  const size = { width: image.width, height: image.height }
  const sheet = withTextures(gridSheet({ ...layout, image: file.name, size, states: clipsOf(layout, size) }), [image])
  return {
    kind: 'grid',
    sheet,
    images: [image],
    states: sheet.states,
    files: [file],
    missing: [],
    warnings: sheet.warnings,
  }
}
