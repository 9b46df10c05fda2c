import { parseSheet } from 'bitecs-animation/sheets'
import fc from 'fast-check'
import * as gifenc from 'gifenc'
import { expect, test } from 'vitest'
import { BLUE, canvasOf, CLEAR, GREEN, pixelsOf, RED } from '../aseprite/write-document.js'
import { expectError } from './support.js'

const PALETTE = [CLEAR, RED, GREEN, BLUE].map((colour) => colour.slice(0, 3))

function gif(frames, width, height, palette = PALETTE) {
  const encoder = (gifenc.GIFEncoder ?? gifenc.default.GIFEncoder)()
  for (const [indices, options] of frames) {
    encoder.writeFrame(Uint8Array.from(indices), width, height, { palette, transparent: true, ...options })
  }
  encoder.finish()
  return Buffer.from(encoder.bytes())
}

const frames = [
  [[1, 0, 0], { dispose: 1, delay: 50 }],
  [[0, 2, 0], { dispose: 3, delay: 0 }],
  [[0, 0, 3], { dispose: 2, delay: 1200 }],
  [[0, 2, 0], { delay: 20 }],
]
const BLINK = gif(frames, 3, 1)

test('a GIF is one clip, whose frames are kept, restored or cleared as it says', () => {
  const sheet = parseSheet(BLINK, { file: 'fx/blink.gif' })
  expect(sheet.states).toEqual({ blink: { frames: [0, 1, 2, 3], durations: [0.05, 0.1, 1.2, 0.02] } })
  expect(sheet.frames.map((_, i) => pixelsOf(sheet, i))).toEqual([
    [RED, CLEAR, CLEAR],
    [RED, GREEN, CLEAR],
    [RED, CLEAR, BLUE],
    [CLEAR, GREEN, CLEAR],
  ])
})

test('a picture that fills the table of codes several times comes back whole', () => {
  const palette = Array.from({ length: 256 }, (_, i) => [i, 255 - i, 7])
  const indices = Array.from({ length: 200 * 200 }, (_, i) => (i % 900 < 300 ? 5 : Math.imul(i * i, 0x9e3779b1) >>> 24))
  const canvas = canvasOf(parseSheet(gif([[indices, { transparent: false }]], 200, 200, palette)), 0)
  expect(Buffer.from(canvas).equals(Buffer.from(indices.flatMap((i) => [...palette[i], 255])))).toBe(true)
})

test('interlaced rows go to their places', () => {
  const bytes = gif([[[1, 2, 3, 1, 1]]], 1, 5)
  bytes[bytes.indexOf(Buffer.from([0x2c, 0, 0, 0, 0])) + 9] |= 0x40
  expect(pixelsOf(parseSheet(bytes))).toEqual([RED, RED, BLUE, RED, GREEN])
})

test('a GIF that is cut off or too large is refused', () => {
  for (let end = 6; end < BLINK.length; end++) expectError(() => parseSheet(BLINK.subarray(0, end)), /cut off/)
  expectError(() => parseSheet(Buffer.from(BLINK).fill(255, 6, 10)), /pixels in a document/, 'limit-exceeded')
})

test('any damage gives a sheet or an AnimationError', () => {
  const edits = fc.array(fc.tuple(fc.nat(BLINK.length - 1), fc.nat(255)), { minLength: 1, maxLength: 3 })
  const property = fc.property(edits, (changes) => {
    const bytes = Buffer.from(BLINK)
    for (const [at, value] of changes) bytes[at] = value
    let outcome
    try {
      outcome = parseSheet(bytes).frames.length > 0
    } catch (error) {
      outcome = error.name === 'AnimationError' || error.stack
    }
    expect(outcome).toBe(true)
  })
  fc.assert(property, { seed: 19, numRuns: Number(process.env.FUZZ_RUNS ?? 500) })
})
