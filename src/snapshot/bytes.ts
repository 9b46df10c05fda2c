// The body of a save is nothing but numbers, each of 1, 5 or 9 bytes.
import { AnimationError } from '../../components/error'
import { resized } from '../../components/table'

/** A first byte below these is the number itself. */
const INT32 = 254
const FLOAT64 = 255

/** A place in some bytes that are being written or read. */
export interface Stream {
  bytes: Uint8Array
  view: DataView
  at: number
}

export function streamOver(bytes: Uint8Array, at: number): Stream {
  return { bytes, view: new DataView(bytes.buffer, bytes.byteOffset, bytes.length), at }
}

function grow(stream: Stream): void {
  stream.bytes = resized(stream.bytes, stream.bytes.length * 2)
  stream.view = new DataView(stream.bytes.buffer)
}

export function write(stream: Stream, value: number): void {
  if (stream.at + 9 > stream.bytes.length) grow(stream)
  const { bytes, view, at } = stream
  if ((value | 0) !== value || (value === 0 && 1 / value < 0)) {
    bytes[at] = FLOAT64
    view.setFloat64(at + 1, value, true)
    stream.at = at + 9
  } else if (value >= 0 && value < INT32) {
    bytes[at] = value
    stream.at = at + 1
  } else {
    bytes[at] = INT32
    view.setInt32(at + 1, value, true)
    stream.at = at + 5
  }
}

export function invalidSave(cause: string): AnimationError {
  return new AnimationError('invalid-snapshot', `This save cannot be restored: ${cause}.`)
}

/** Any number, NaN too. */
export function read(stream: Stream): number {
  const { bytes, view, at } = stream
  const first = bytes[at]
  stream.at += first < INT32 ? 1 : first === INT32 ? 5 : 9
  if (stream.at > bytes.length) throw invalidSave('it ends in the middle of an entity')
  return first < INT32 ? first : first === INT32 ? view.getInt32(at + 1, true) : view.getFloat64(at + 1, true)
}

export function unexpected(stream: Stream, what: string, found: unknown): AnimationError {
  return invalidSave(`found ${found} for ${what}, before byte ${stream.at}`)
}

export function readReal(stream: Stream, what: string, least = -Number.MAX_VALUE, most = Number.MAX_VALUE): number {
  const value = read(stream)
  if (value >= least && value <= most) return value
  throw unexpected(stream, what, value)
}

export function readWhole(stream: Stream, what: string, least = -(2 ** 31), most = 2 ** 31 - 1): number {
  const value = read(stream)
  if (value >= least && value <= most && (value | 0) === value) return value | 0
  throw unexpected(stream, what, value)
}
