// Where a row's frame lies in the view.
import type { BoundsData } from 'pixi.js'
import { FRAME_FLOATS, type Frames } from './frames'
import { Field, type Row } from './rows'

/** Widens `bounds` to the row's four corners. */
export function addCorners(bounds: BoundsData, row: Row, { data }: Frames): void {
  const first = (row[Field.Code] >> 2) * FRAME_FLOATS
  // A frame without a texture has no size, and is nowhere.
  if (data[first] === data[first + 4]) return
  const cos = Math.cos(row[Field.Rotation])
  const sin = Math.sin(row[Field.Rotation])
  for (let at = first; at < first + 16; at += 4) {
    const across = data[at] * row[Field.ScaleX]
    const down = data[at + 1] * row[Field.ScaleY]
    const x = row[Field.X] + across * cos - down * sin
    const y = row[Field.Y] + across * sin + down * cos
    if (x < bounds.minX) bounds.minX = x
    if (x > bounds.maxX) bounds.maxX = x
    if (y < bounds.minY) bounds.minY = y
    if (y > bounds.maxY) bounds.maxY = y
  }
}

/** Whether the row's trimmed frame covers a point. */
export function covers(row: Row, { data }: Frames, x: number, y: number): boolean {
  const first = (row[Field.Code] >> 2) * FRAME_FLOATS
  const cos = Math.cos(row[Field.Rotation])
  const sin = Math.sin(row[Field.Rotation])
  const across = ((x - row[Field.X]) * cos + (y - row[Field.Y]) * sin) / row[Field.ScaleX]
  const down = ((y - row[Field.Y]) * cos - (x - row[Field.X]) * sin) / row[Field.ScaleY]
  return across >= data[first] && across < data[first + 8] && down >= data[first + 1] && down < data[first + 9]
}
