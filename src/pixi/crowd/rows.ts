import { multiplyColors } from 'pixi.js'
import type { PoseTable } from '../../../components/pose'
import { grownCapacity } from '../../../components/table'
import type { Channels } from '../channels'
import { dataLength } from './data-texture'
import type { Frames } from './frames'
import type { Members } from './members'
import type { CrowdOptions } from './options'

/** The floats of a row in `Rows.places`. `Frame` is an index into `Frames` times 4, plus the `Flip` bits. */
export const enum Place {
  X,
  Y,
  Frame,
  Tint,
}

/** The floats of a row in `Rows.shapes`. */
export const enum Shape {
  Rotation,
  ScaleX,
  ScaleY,
  Alpha,
}

/** What a crowd draws: one row for each member that shows, back to front. */
export class Rows {
  count = 0
  /** Counts the updates. */
  version = 0
  eid = new Int32Array(0)
  places = new Float32Array(dataLength(0))
  shapes = new Float32Array(dataLength(0))
  /** If not, `shapes` is out of date and every row is upright, unscaled and opaque. */
  shaped = false
  /** A member whose frame its skin lacks, or −1. */
  lacking = -1
}

/** Makes room for a row for each member. */
export function reserveRows(rows: Rows, members: number): void {
  if (members <= rows.eid.length) return
  rows.places = new Float32Array(dataLength(grownCapacity(members)))
  rows.eid = new Int32Array(rows.places.length / 4)
}

/** Starts a row for each member that shows, with its position and frame. A plain crowd needs no other pass. */
export function placeRows(
  rows: Rows,
  order: Int32Array,
  members: Members,
  frames: Frames,
  pose: PoseTable,
  options: CrowdOptions,
): void {
  const { places, eid: drawn } = rows
  const { skin: skins, length: total } = members
  const { start, length } = frames
  const { frame: shown, flipX, flipY } = pose
  const { position, visible } = options
  const { x, y } = position
  let count = 0
  rows.lacking = -1
  for (let i = 0; i < total; i++) {
    const eid = order[i]
    const frame = shown[eid]
    const skin = skins[eid]
    if (frame < 0 || (visible !== undefined && !(visible[eid] ?? 1))) continue
    if (frame >= length[skin]) {
      rows.lacking = eid
      continue
    }
    const at = count << 2
    places[at + Place.X] = x[eid]
    places[at + Place.Y] = y[eid]
    places[at + Place.Frame] = ((start[skin] + frame) << 2) | flipX[eid] | (flipY[eid] << 1)
    places[at + Place.Tint] = 0xffffff
    drawn[count++] = eid
  }
  rows.count = count
  rows.version++
}

// A column of the game's may be too short or have holes. Those read as NaN, which leaves the row as it is.

function add({ count, eid }: Rows, out: Float32Array, field: number, column: ArrayLike<number> | undefined): void {
  if (column) for (let i = 0; i < count; i++) out[i * 4 + field] += +column[eid[i]] || 0
}

function multiply({ count, eid, shapes }: Rows, field: Shape, column: ArrayLike<number> | undefined): void {
  if (!column) return
  for (let i = 0; i < count; i++) {
    const factor = +column[eid[i]]
    if (factor === factor) shapes[i * 4 + field] *= factor
  }
}

function tint({ count, eid, places }: Rows, column: ArrayLike<number> | undefined): void {
  if (!column) return
  for (let i = 0; i < count; i++) {
    const color = +column[eid[i]]
    const at = i * 4 + Place.Tint
    if (color === color) places[at] = multiplyColors(places[at] | 0, color & 0xffffff)
  }
}

function resetShapes(rows: Rows): void {
  if (rows.shapes.length !== rows.places.length) rows.shapes = new Float32Array(rows.places.length)
  const { shapes, count } = rows
  for (let at = 0; at < count * 4; at += 4) {
    shapes[at + Shape.Rotation] = 0
    shapes[at + Shape.ScaleX] = shapes[at + Shape.ScaleY] = shapes[at + Shape.Alpha] = 1
  }
}

/** Applies the game's optional columns and the channels, with one pass for each that there is. */
export function shapeRows(rows: Rows, options: CrowdOptions, channels: Channels): void {
  add(rows, rows.places, Place.X, channels.x)
  add(rows, rows.places, Place.Y, channels.y)
  tint(rows, options.tint)
  tint(rows, channels.tint)

  const { rotation, scale, alpha } = options
  rows.shaped = !!(
    rotation ||
    scale ||
    alpha ||
    channels.rotation ||
    channels.scaleX ||
    channels.scaleY ||
    channels.alpha
  )
  if (!rows.shaped) return
  resetShapes(rows)
  add(rows, rows.shapes, Shape.Rotation, rotation)
  add(rows, rows.shapes, Shape.Rotation, channels.rotation)
  multiply(rows, Shape.ScaleX, scale && 'x' in scale ? scale.x : scale)
  multiply(rows, Shape.ScaleY, scale && 'x' in scale ? scale.y : scale)
  multiply(rows, Shape.ScaleX, channels.scaleX)
  multiply(rows, Shape.ScaleY, channels.scaleY)
  multiply(rows, Shape.Alpha, alpha)
  multiply(rows, Shape.Alpha, channels.alpha)
}

/** One row, decoded. */
export class Row {
  frame = 0
  tint = 0
  x = NaN
  y = NaN
  rotation = NaN
  /** With the flips. */
  scaleX = NaN
  scaleY = NaN
  alpha = NaN
}

export function readRow({ places, shapes, shaped }: Rows, index: number, row: Row): void {
  const at = index * 4
  const code = places[at + Place.Frame]
  row.frame = code >> 2
  row.tint = places[at + Place.Tint] | 0
  row.x = places[at + Place.X]
  row.y = places[at + Place.Y]
  row.rotation = shaped ? shapes[at + Shape.Rotation] : 0
  row.scaleX = (shaped ? shapes[at + Shape.ScaleX] : 1) * (code & 1 ? -1 : 1)
  row.scaleY = (shaped ? shapes[at + Shape.ScaleY] : 1) * (code & 2 ? -1 : 1)
  row.alpha = shaped ? shapes[at + Shape.Alpha] : 1
}
