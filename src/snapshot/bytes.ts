// The body of a save is nothing but numbers, each of 1, 5 or 9 bytes.
import { AnimationError } from '../../components/error'
import { resized } from '../../components/table'
import type { NumberList } from '../../systems/solo/exact'

/** A first byte below these is the number itself. */
const INT32 = 254
const FLOAT64 = 255
const LONGEST = 9

/** A place in some bytes that are being written or read. */
export interface Stream {
  bytes: Uint8Array
  view: DataView
  at: number
}

export function streamOver(bytes: Uint8Array, at: number): Stream {
  return { bytes, view: new DataView(bytes.buffer, bytes.byteOffset, bytes.length), at }
}

/** No write checks for room: what lies past the end is lost. If any may have been, this makes room and goes back to `start`. */
export function overflowed(out: Stream, start: number): boolean {
  if (out.at + LONGEST <= out.bytes.length) return false
  Object.assign(out, streamOver(resized(out.bytes, 2 * (out.at + LONGEST)), start))
  return true
}

/** For a whole number from 0 that is always below 254. */
export function writeByte(out: Stream, value: number): void {
  out.bytes[out.at++] = value
}

/** For any whole number from 0. */
export function writeWhole(out: Stream, value: number): void {
  if (value < INT32) out.bytes[out.at++] = value
  else write(out, value)
}

export function write(out: Stream, value: number): void {
  out.at = put(out, out.at, value)
}

export function writeNumbers(out: Stream, { values, count }: NumberList): void {
  writeWhole(out, count)
  let { at } = out
  for (let i = 0; i < count; i++) at = put(out, at, values[i])
  out.at = at
}

/** Returns where the number ends. */
function put({ bytes, view }: Stream, at: number, value: number): number {
  if (at + LONGEST > bytes.length) return at + LONGEST
  const whole = value | 0
  if (whole !== value || Object.is(value, -0)) {
    bytes[at] = FLOAT64
    view.setFloat64(at + 1, value, true)
    return at + LONGEST
  }
  bytes[at] = whole
  if (whole >>> 0 < INT32) return at + 1
  bytes[at] = INT32
  view.setInt32(at + 1, whole, true)
  return at + 5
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

/** Reads so many numbers into a list, or with none passes them. */
export function readNumbers(stream: Stream, count: number, into: Float64Array | undefined): void {
  const { bytes, view } = stream
  let { at } = stream
  for (let i = 0; i < count; i++) {
    const first = bytes[at]
    const start = at + 1
    at += first < INT32 ? 1 : first === INT32 ? 5 : LONGEST
    if (at > bytes.length) throw invalidSave('it ends in the middle of an entity')
    if (into)
      into[i] = first < INT32 ? first : first === INT32 ? view.getInt32(start, true) : view.getFloat64(start, true)
  }
  stream.at = at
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
  const first = stream.bytes[stream.at]
  if (!(first < INT32 && first >= least && first <= most)) return readLongWhole(stream, what, least, most)
  stream.at++
  return first
}

function readLongWhole(stream: Stream, what: string, least: number, most: number): number {
  const value = read(stream)
  if (value >= least && value <= most && (value | 0) === value) return value | 0
  throw unexpected(stream, what, value)
}
