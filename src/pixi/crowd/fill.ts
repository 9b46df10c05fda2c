import { multiplyColors } from 'pixi.js'
import { grownCapacity } from '../../../components/table'
import type { Channels } from '../channels'
import { dataLength } from './data-texture'
import type { CrowdOptions } from './options'
import { Field, MOST_ROWS, type Rows } from './rows'

/** By field: its value where the game has no column, or its column has no entry. A row at NaN is not drawn. */
const DEFAULTS = /* @__PURE__ */ Float64Array.of(NaN, NaN, NaN, 0xffffff, 0, 1, 1, 1)

function copyInBulk({ data, count, eid, parts }: Rows, field: Field, column: Float32Array): void {
  const first = eid[0]
  const part = parts[field]
  if (part?.column !== column || part.first !== first || part.values.length !== count) {
    parts[field] = { column, first, values: column.subarray(first, first + count) }
  }
  data.set(parts[field].values, field * count)
}

function pick({ data, count, eid }: Rows, field: Field, column: ArrayLike<number>): void {
  const start = field * count
  const missing = DEFAULTS[field]
  for (let i = 0; i < count; i++) {
    const value = +column[eid[i]]
    data[start + i] = Number.isNaN(value) ? missing : value
  }
}

/** Fills a field from one of the game's columns. */
function take(rows: Rows, field: Field, column: ArrayLike<number> | undefined): void {
  const { data, count, eid } = rows
  if (!column) data.fill(DEFAULTS[field], field * count, (field + 1) * count)
  else if (rows.unbroken && ArrayBuffer.isView(column) && column.length > eid[count - 1]) {
    copyInBulk(rows, field, column as Float32Array)
  } else pick(rows, field, column)
}

function add({ data, count, eid }: Rows, field: Field, channel: Float64Array | undefined): void {
  if (channel) for (let i = 0, start = field * count; i < count; i++) data[start + i] += channel[eid[i]]
}

function multiply({ data, count, eid }: Rows, field: Field, channel: Float64Array | undefined): void {
  if (channel) for (let i = 0, start = field * count; i < count; i++) data[start + i] *= channel[eid[i]]
}

function tint({ data, count, eid }: Rows, column: ArrayLike<number> | undefined): void {
  if (!column) return
  for (let i = 0, start = Field.Tint * count; i < count; i++) {
    const color = +column[eid[i]]
    if (!Number.isNaN(color)) data[start + i] = multiplyColors(data[start + i] | 0, color & 0xffffff)
  }
}

/** Fills the rows from the game's columns, with the channels on top. Each column that there is takes one pass. */
export function fillRows(rows: Rows, codes: Float32Array, options: CrowdOptions, channels: Channels): void {
  const { position, rotation, scale, alpha } = options
  const shaped = rotation ?? scale ?? alpha ?? channels.rotation ?? channels.scaleX ?? channels.scaleY ?? channels.alpha
  rows.fields = shaped ? Field.Count : (options.tint ?? channels.tint) ? Field.Tint + 1 : Field.Tint
  rows.version++
  if (rows.count === 0) return
  if (rows.data.length < rows.count * rows.fields) {
    rows.data = new Float32Array(dataLength((Math.min(grownCapacity(rows.count), MOST_ROWS) * rows.fields) / 4))
  }

  take(rows, Field.X, position.x)
  take(rows, Field.Y, position.y)
  take(rows, Field.Code, codes)
  add(rows, Field.X, channels.x)
  add(rows, Field.Y, channels.y)
  if (rows.fields === Field.Tint) return

  take(rows, Field.Tint, undefined)
  tint(rows, options.tint)
  tint(rows, channels.tint)
  if (!shaped) return

  take(rows, Field.Rotation, rotation)
  take(rows, Field.ScaleX, scale && 'x' in scale ? scale.x : scale)
  take(rows, Field.ScaleY, scale && 'x' in scale ? scale.y : scale)
  take(rows, Field.Alpha, alpha)
  add(rows, Field.Rotation, channels.rotation)
  multiply(rows, Field.ScaleX, channels.scaleX)
  multiply(rows, Field.ScaleY, channels.scaleY)
  multiply(rows, Field.Alpha, channels.alpha)
}
