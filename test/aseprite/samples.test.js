import { readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { parseAseprite } from 'bitecs-animation/aseprite'
import { parseSheet } from 'bitecs-animation/sheets'
import { PNG } from 'pngjs'
import { describe, expect, test } from 'vitest'
import { samples } from '../support/samples.js'
import { canvasOf } from './write-document.js'

const files = samples ? readdirSync(join(samples, 'aseprite')) : []
const read = (name) => readFileSync(join(samples, 'aseprite', name))
const EXPORTS = { complex: 'complex.aseprite.png', kayahr: 'kayahr.png' }

/** The greatest difference in any channel. The colour of a clear pixel does not count. */
function difference(ours, theirs) {
  let most = Math.abs(ours.length - theirs.length)
  for (let i = 0; i < ours.length; i++)
    if (ours[i | 3] || theirs[i | 3]) most = Math.max(most, Math.abs(ours[i] - theirs[i]))
  return most
}

describe.skipIf(!samples)("Aseprite's own documents", () => {
  test.each(files.filter((name) => name.endsWith('.aseprite')))('%s is read, and matches its pictures', (name) => {
    const stem = name.replace('.aseprite', '')
    const sheet = parseAseprite(read(name), { file: name })
    expect(Object.keys(sheet.states).length).toBeGreaterThan(0)
    for (const picture of stem in EXPORTS ? [] : files) {
      const match = new RegExp(`^${stem}(?:_(\\d\\d))?\\.png$`).exec(picture)
      if (match)
        expect(
          difference(canvasOf(sheet, (match[1] ?? 1) - 1), PNG.sync.read(read(picture)).data),
          picture,
        ).toBeLessThanOrEqual(1)
    }
  })

  test.each(Object.entries(EXPORTS))('%s gives what its export gives', (stem, image) => {
    const ours = parseAseprite(read(`${stem}.aseprite`))
    const theirs = parseSheet(read(`${stem}.aseprite.json`))
    const { data: pixels, width, height } = PNG.sync.read(read(image))
    const exported = { ...theirs, pages: [{ size: { width, height }, pixels }] }
    const meaning = ({ frames }) =>
      frames.map(({ size, anchor, hitboxes, points }) => ({ size, anchor, hitboxes, points }))
    expect(ours.states).toEqual(theirs.states)
    expect(meaning(ours)).toEqual(meaning(theirs))
    ours.frames.forEach((_, i) => expect(difference(canvasOf(ours, i), canvasOf(exported, i))).toBeLessThanOrEqual(1))
  })
})
