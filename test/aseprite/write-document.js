// Writes small Aseprite documents for tests, from the format's description.
import { deflateSync } from 'node:zlib'

const ints =
  (size) =>
  (...values) =>
    Buffer.from(values.flatMap((value) => Array.from({ length: size }, (_, i) => (value >> (8 * i)) & 255)))
const [u8, u16, u32] = [1, 2, 4].map(ints)
const zeros = (count) => Buffer.alloc(count)
const text = (string) => Buffer.concat([u16(Buffer.byteLength(string)), Buffer.from(string)])

function sized(mark, ...parts) {
  const body = Buffer.concat(parts)
  return Buffer.concat([u32(body.length + 6), u16(mark), body])
}

export const layer = (name, { flags = 1, type = 0, level = 0, mode = 0, opacity = 255 } = {}) =>
  sized(0x2004, u16(flags, type, level, 0, 0, mode), u8(opacity, 0, 0, 0), text(name), type === 2 ? u32(0) : zeros(0))

const celOf = (index, type, { x = 0, y = 0, opacity = 255, z = 0 }, ...parts) =>
  sized(0x2005, u16(index, x, y), u8(opacity), u16(type, z), zeros(5), ...parts)

/** `rows` holds rows of pixels, each a list of its bytes. */
export function cel(index, rows, { raw, size = [rows[0].length, rows.length], packed, ...place } = {}) {
  const data = Buffer.from(rows.flat(2))
  return celOf(index, raw ? 0 : 2, place, u16(...size), packed ?? (raw ? data : deflateSync(data)))
}

export const link = (index, frame, place = {}) => celOf(index, 1, place, u16(frame))
export const FLIP = { x: 1 << 31, y: 1 << 30, diagonal: 1 << 29 }
export const tilemap = (index, row) =>
  celOf(
    index,
    3,
    {},
    u16(row.length, 1, 32),
    u32(2 ** 29 - 1, ...Object.values(FLIP)),
    zeros(10),
    deflateSync(u32(...row)),
  )

export function tileset(side, tiles) {
  const data = deflateSync(Buffer.from(tiles.flat(3)))
  return sized(0x2023, u32(0, 6, tiles.length), u16(side, side, 1), zeros(14), text('tiles'), u32(data.length), data)
}

export const palette = (colours) =>
  sized(0x2019, u32(colours.length, 0, colours.length - 1), zeros(8), ...colours.map((colour) => u8(0, 0, ...colour)))
export const userData = (string) => sized(0x2020, u32(1), text(string))

export function tags(...list) {
  const write = ([name, from, to, direction = 0, repeat = 0]) => [
    u16(from, to),
    u8(direction),
    u16(repeat),
    zeros(10),
    text(name),
  ]
  return sized(0x2018, u16(list.length), zeros(8), ...list.flatMap(write))
}

/** Each key is `[frame, x, y, width, height, pivotX, pivotY]`. */
export const slice = (name, ...keys) => sized(0x2022, u32(keys.length, 2, 0), text(name), u32(...keys.flat()))

/** Each frame is a list of chunks. */
export function writeDocument(frames, { width = 4, height = 4, depth = 32, flags = 1, durations = [] } = {}) {
  const header = Buffer.concat([u16(frames.length, width, height, depth), u32(flags), u16(100)], 122)
  const write = (chunks, i) => sized(0xf1fa, u16(chunks.length, durations[i] ?? 100, 0), u32(0), ...chunks)
  return sized(0xa5e0, header, ...frames.map(write))
}

export const RED = [255, 0, 0, 255]
export const GREEN = [0, 255, 0, 255]
export const BLUE = [0, 0, 255, 255]
export const CLEAR = [0, 0, 0, 0]

/** The whole canvas of a frame of a sheet that has pixels, as RGBA. */
export function canvasOf({ pages, frames }, index) {
  const { page, rect, trim, size } = frames[index]
  const canvas = new Uint8Array(size.width * size.height * 4)
  for (let y = 0; y < rect.height; y++) {
    const start = ((rect.y + y) * pages[page].size.width + rect.x) * 4
    canvas.set(pages[page].pixels.subarray(start, start + rect.width * 4), ((trim.y + y) * size.width + trim.x) * 4)
  }
  return canvas
}

/** The same as a list of pixels. */
export function pixelsOf(sheet, index = 0) {
  const canvas = [...canvasOf(sheet, index)]
  return Array.from({ length: canvas.length / 4 }, (_, i) => canvas.slice(4 * i, 4 * i + 4))
}
