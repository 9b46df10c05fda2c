import { readFileSync } from 'node:fs'
import { defineLibrary, restoreAnimation } from 'bitecs-animation'
import { expect, test } from 'vitest'
import { pack, stage, unpack } from './support.js'
import { mood, watchSteps } from './version-1.js'

const read = (file) => readFileSync(new URL(`../fixtures/v1/${file}`, import.meta.url))
const definition = JSON.parse(read('definition.json'))
const expected = JSON.parse(read('expected.json'))

function open(bytes) {
  const cast = stage(6)
  const report = restoreAnimation(cast.world, bytes, { libraries: [defineLibrary(definition)], machines: [mood] })
  expect(report).toEqual({ restored: cast.eids, skipped: [], untouched: [], missing: [] })
  return cast
}

test('the version 1 save opens with the version 1 definition, and plays on as it did', () => {
  expect(watchSteps(open(read('save.bin')))).toEqual(expected)
})

test('it does so too when its exact numbers no longer apply', () => {
  const parts = unpack(read('save.bin'))
  for (const place of parts.index.places) place.shape = 0
  expect(watchSteps(open(pack(parts)))).toEqual(expected)
})
