import type { BoundsData } from 'pixi.js'
import { FRAME_FLOATS, type Frames } from './frames'
import { readRow, Row, type Rows } from './rows'

const row = /* @__PURE__ */ new Row()

/** Widens `bounds` to every corner that is drawn. Pixi asks only when a filter, a mask or the game needs them. */
export function addRowBounds(bounds: BoundsData, rows: Rows, { data }: Frames): void {
  let { minX, minY, maxX, maxY } = bounds
  for (let i = 0; i < rows.count; i++) {
    if (!readRow(rows, i, row)) continue
    const cos = row.rotation === 0 ? 1 : Math.cos(row.rotation)
    const sin = row.rotation === 0 ? 0 : Math.sin(row.rotation)
    for (let at = row.frame * FRAME_FLOATS, end = at + 16; at < end; at += 4) {
      const across = data[at] * row.scaleX
      const down = data[at + 1] * row.scaleY
      const x = row.x + across * cos - down * sin
      const y = row.y + across * sin + down * cos
      if (x < minX) minX = x
      if (x > maxX) maxX = x
      if (y < minY) minY = y
      if (y > maxY) maxY = y
    }
  }
  Object.assign(bounds, { minX, minY, maxX, maxY })
}
