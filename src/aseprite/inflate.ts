import { Unzlib } from 'fflate'
import { fail } from '../sheets/problems'

/** A byte inflates to 1,032 at most, so a stream that goes on too long is caught within 17 MB. */
const STEP = 16_384

function adler32(bytes: Uint8Array): number {
  let [low, high] = [1, 0]
  for (let i = 0; i < bytes.length; low %= 65521, high %= 65521) {
    for (const end = Math.min(i + 2048, bytes.length); i < end; i++) high += low += bytes[i]
  }
  return high * 65536 + low
}

/** Inflates a zlib stream that must give exactly `length` bytes, and match its checksum. */
export function inflate(packed: Uint8Array, length: number, path: string): Uint8Array {
  const out = new Uint8Array(length)
  let end = 0
  const stream = new Unzlib((piece) => {
    if (end + piece.length > length) throw new Error('there are more than its size allows')
    out.set(piece, end)
    end += piece.length
  })
  try {
    for (let i = 0; i < packed.length; i += STEP) stream.push(packed.subarray(i, i + STEP), i + STEP >= packed.length)
    if (end < length) throw new Error('there are fewer than its size needs')
    if (packed.subarray(-4).reduce((sum, byte) => sum * 256 + byte, 0) !== adler32(out))
      throw new Error('wrong checksum')
  } catch (error) {
    fail(path, `its pixels cannot be unpacked (${(error as Error).message}); the file is damaged`)
  }
  return out
}
