import { dataLength, LINE } from './data-texture'

/** The numbers of a row. Those that more crowds need come first, so that the rest need not be filled or uploaded. */
export const enum Field {
  X,
  Y,
  /** An index into `Frames` times 4, plus the `Flip` bits; or `UNSEEN`. */
  Code,
  Tint,
  Rotation,
  ScaleX,
  ScaleY,
  Alpha,
  Count,
}

export const UNSEEN = -1

/** As many as fit a data texture. */
export const MOST_ROWS = (LINE * LINE * 4) / Field.Count

/** What a crowd draws, back to front. */
export class Rows {
  count = 0
  eid: Int32Array = new Int32Array(0)
  /** Whether `eid` counts up in ones. */
  unbroken = false
  /** How many fields are filled. The others are white, upright, unscaled and opaque. */
  fields = 0
  /** One field of all rows, then the next: a row's field is at `field * count + row`. */
  data = new Float32Array(dataLength(0))
  /** Counts the updates. */
  version = 0
  /** By field: the part of a column that was last copied in bulk, kept because making one allocates. */
  readonly parts: { column: ArrayLike<number>; first: number; values: ArrayLike<number> }[] = []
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

/** Returns whether the row is drawn. */
export function readRow({ data, count, fields }: Rows, index: number, row: Row): boolean {
  const code = data[Field.Code * count + index]
  const shaped = fields > Field.Alpha
  row.frame = code >> 2
  row.tint = fields > Field.Tint ? data[Field.Tint * count + index] | 0 : 0xffffff
  row.x = data[Field.X * count + index]
  row.y = data[Field.Y * count + index]
  row.rotation = shaped ? data[Field.Rotation * count + index] : 0
  row.scaleX = (shaped ? data[Field.ScaleX * count + index] : 1) * (code & 1 ? -1 : 1)
  row.scaleY = (shaped ? data[Field.ScaleY * count + index] : 1) * (code & 2 ? -1 : 1)
  row.alpha = shaped ? data[Field.Alpha * count + index] : 1
  return code !== UNSEEN && Number.isFinite(row.x + row.y)
}
