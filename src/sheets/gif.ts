import type { Atlas } from './atlas'
import { ByteReader } from './byte-reader'
import { packPictures, trimPicture } from './pictures'
import { checkLimit, createBudget, fail } from './problems'
import type { Rect } from './sheet'

const enum Block {
  Extension = 0x21,
  Image = 0x2c,
  End = 0x3b,
  Control = 0xf9,
}

/** What becomes of a frame's rectangle before the next is drawn. */
const enum Disposal {
  Clear = 2,
  Restore = 3,
}

interface Frame extends Rect {
  readonly path: string
  readonly palette: Uint32Array
  readonly interlaced: boolean
  readonly codeSize: number
  readonly data: Uint8Array
  readonly disposal: number
  /** The index that is clear, or −1. */
  readonly clear: number
  readonly duration: number
}

const MOST_CODES = 4096
const NO_CONTROL = { disposal: 0, clear: -1, duration: 100 }

function readPalette(reader: ByteReader, flags: number): Uint32Array | undefined {
  if (!(flags & 0x80)) return undefined
  const colour = () => 0xff000000 | reader.u8() | (reader.u8() << 8) | (reader.u8() << 16)
  return Uint32Array.from({ length: 2 << (flags & 7) }, colour)
}

/** Joins pieces that each begin with their length. */
function readPieces(reader: ByteReader, scratch: Uint8Array): Uint8Array {
  let end = 0
  for (let length = reader.u8(); length; end += length, length = reader.u8()) scratch.set(reader.bytes(length), end)
  return scratch.subarray(0, end)
}

function readFrames(reader: ByteReader, shared: Uint32Array | undefined): Frame[] {
  const frames: Frame[] = []
  const scratch = new Uint8Array(reader.left)
  let control = NO_CONTROL
  for (;;) {
    const path = (reader.path = `frame ${frames.length}`)
    const block = reader.u8()
    if (block === Block.End) return frames
    if (block === Block.Extension) {
      const label = reader.u8()
      const [flags, low, high, index] = readPieces(reader, scratch)
      const delay = low + high * 256
      // Browsers show a frame of less than 20 ms for 100, and artists time their work by what they see.
      const duration = delay > 1 ? delay * 10 : 100
      if (label === Block.Control) control = { disposal: (flags >> 2) & 7, clear: flags & 1 ? index : -1, duration }
    } else if (block === Block.Image) {
      const rect = { x: reader.u16(), y: reader.u16(), width: reader.u16(), height: reader.u16() }
      const flags = reader.u8()
      const palette = readPalette(reader, flags) ?? shared ?? fail(path, 'it has no palette')
      const image = { interlaced: (flags & 0x40) > 0, codeSize: reader.u8(), data: readPieces(reader, scratch).slice() }
      checkLimit('', 'frames', frames.push({ ...rect, ...control, ...image, path, palette }))
      control = NO_CONTROL
    } else if (block !== 0) fail(path, `found a block of the unknown kind ${block}; the file is damaged`)
  }
}

/** Undoes LZW. Every code stands for a run that is already in the output, so the table holds only places. */
function expand({ data, codeSize, width, height, path }: Frame, starts: Int32Array, lengths: Int32Array): Uint8Array {
  const damaged = () => fail(path, 'its pixels cannot be unpacked; the file is damaged')
  if (codeSize < 1 || codeSize > 8) damaged()
  const out = new Uint8Array(width * height)
  const reset = 1 << codeSize
  let [next, size, bits, held, read] = [reset + 2, codeSize + 1, 0, 0, 0]
  for (let end = 0, last = 0; end < out.length;) {
    for (; held < size; held += 8) bits |= (read < data.length ? data[read++] : damaged()) << held
    const code = bits & ((1 << size) - 1)
    bits >>= size
    held -= size
    if (code === reset) {
      ;[next, size, last] = [reset + 2, codeSize + 1, 0]
      continue
    }
    if (last && next < MOST_CODES) {
      starts[next] = end - last
      lengths[next++] = last + 1
      if (next >= 1 << size && next < MOST_CODES) size++
    }
    if (code === reset + 1 || code >= next) damaged()
    last = code < reset ? 1 : lengths[code]
    if (code < reset) out[end] = code
    else for (let i = 0; i < last; i++) out[end + i] = out[starts[code] + i]
    end += last
  }
  return out
}

/** The rows of a frame in the order in which they are stored. */
function rowsOf({ height, interlaced }: Frame): number[] {
  const pass = (row: number) => (row % 8 === 0 ? 0 : row % 4 === 0 ? 1 : row % 2 === 0 ? 2 : 3)
  const rows = Array.from({ length: height }, (_, row) => row)
  return interlaced ? rows.sort((a, b) => pass(a) - pass(b)) : rows
}

/** Reads a GIF as one looping clip. */
export function readGif(bytes: Uint8Array): Atlas {
  const reader = new ByteReader(bytes.subarray(6))
  const [width, height, flags] = [reader.u16(), reader.u16(), reader.u8()]
  reader.skip(2)
  if (!width || !height) fail('', 'the image has no width or no height')
  const frames = readFrames(reader, readPalette(reader, flags))
  if (!frames.length) fail('', 'the GIF has no frames')
  const spend = createBudget('pixels in a document')
  for (const frame of frames) spend('', Math.max(width * height, (frame.width || 1) * frame.height))

  const table = [new Int32Array(MOST_CODES), new Int32Array(MOST_CODES)] as const
  let pixels = new Uint32Array(width * height)
  const pictures = frames.map((frame) => {
    const before = frame.disposal === Disposal.Restore ? pixels.slice() : pixels
    const indices = expand(frame, ...table)
    const columns = Math.max(0, Math.min(frame.width, width - frame.x))
    const lines = rowsOf(frame).map((row) => (frame.y + row) * width + frame.x)
    lines.forEach((start, row) => {
      for (let column = 0; column < columns && start < pixels.length; column++) {
        const index = indices[row * frame.width + column]
        if (index !== frame.clear) pixels[start + column] = frame.palette[index] ?? 0xff000000
      }
    })
    const picture = trimPicture({ x: 0, y: 0, width, height, pixels })
    if (frame.disposal === Disposal.Clear) for (const start of lines) pixels.fill(0, start, start + columns)
    pixels = before
    return picture
  })
  const packed = packPictures(pictures, { width, height })
  const timed = packed.frames.map((frame, i) => ({ ...frame, duration: frames[i].duration }))
  return { pages: packed.pages, frames: timed, links: [], aseprite: {}, timeline: true }
}
