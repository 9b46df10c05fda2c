import { readFileSync } from 'node:fs'
import * as api from 'bitecs-animation'
import { describe, expect, test } from 'vitest'
import { watchFades } from './fades.js'
import { stage } from './support.js'

const read = (file) => readFileSync(new URL(`../fixtures/v1-fades/${file}`, import.meta.url))
const library = api.defineLibrary(JSON.parse(read('definition.json')))

function open(bytes) {
  const { world, eids } = stage(12)
  const report = api.restoreAnimation(world, bytes, { libraries: [library] })
  expect(report).toEqual({ restored: eids, skipped: [], untouched: [], missing: [] })
  return { world, eids }
}

describe.each(Object.entries(JSON.parse(read('expected.json'))))('the released save %s', (name, expected) => {
  test('plays on from the middle of its fades as it did', () => {
    const { world, eids } = open(read(`${name}.bin`))
    expect(watchFades(api, world, eids)).toEqual(expected)
  })

  test('does so too once it has been saved again', () => {
    const { world, eids } = open(api.saveAnimation(open(read(`${name}.bin`)).world))
    expect(watchFades(api, world, eids)).toEqual(expected)
  })
})
