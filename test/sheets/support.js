import { readFileSync } from 'node:fs'
import { expect } from 'vitest'

export const fixture = (name) => readFileSync(new URL(`../fixtures/sheets/${name}`, import.meta.url))

/** A frame of 8×8 in the first row of an image. */
export function frame(filename, column = 0, fields = {}) {
  return { filename, frame: { x: column * 8, y: 0, w: 8, h: 8 }, ...fields }
}

/** An array export of Aseprite with these frame names, each of 100 ms. */
export function aseprite(names, frameTags = [], meta = {}) {
  const list = typeof names === 'number' ? Array.from({ length: names }, (_, i) => `imp ${i}.aseprite`) : names
  return {
    frames: list.map((name, i) => frame(name, i, { duration: 100 })),
    meta: { image: 'imp.png', frameTags, ...meta },
  }
}

export const tag = (name, from, to, fields = {}) => ({ name, from, to, direction: 'forward', ...fields })

/** A hash export of a packer with these frame names. */
export function packed(names, fields = {}) {
  return { frames: Object.fromEntries(names.map((name, i) => [name, frame(undefined, i)])), meta: {}, ...fields }
}

const mapStates = (sheet, read) => Object.fromEntries(Object.entries(sheet.states).map(([k, v]) => [k, read(v)]))

/** Frame indices by state. */
export const clips = (sheet) => mapStates(sheet, ({ frames }) => frames)

/** Frame names by state. */
export const namedClips = (sheet) => mapStates(sheet, ({ frames }) => frames.map((i) => sheet.frames[i].name))

export function expectError(action, message, code = 'invalid-sheet') {
  expect(action).toThrow(
    expect.objectContaining({ name: 'AnimationError', code, message: expect.stringMatching(message) }),
  )
}

/** The bytes of a text as editors save it. */
export function savedForms(text) {
  const utf16 = Buffer.from(`\ufeff${text}`, 'utf16le')
  return {
    'UTF-8 bytes': Buffer.from(text),
    'an ArrayBuffer': new TextEncoder().encode(text).buffer,
    'a byte-order mark': Buffer.from(`\ufeff${text}`),
    'a byte-order mark in a string': `\ufeff${text}`,
    'UTF-16 LE': utf16,
    'UTF-16 BE': Buffer.from(utf16).swap16(),
    'UTF-16 without a mark': utf16.subarray(2),
    'Windows line ends': text.replaceAll('\n', '\r\n'),
    'blank lines around it': `\n\n${text}\n\n`,
  }
}
