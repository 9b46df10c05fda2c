import { readFileSync } from 'node:fs'
import Ajv from 'ajv'
import { defineLibrary } from 'bitecs-animation'
import { gatherDirections, gridSheet, parseDefinition, parseSheet } from 'bitecs-animation/sheets'
import { describe, expect, test } from 'vitest'
import { generateSchema } from '../../scripts/generate-schema.js'
import * as validator from '../../src/library/schema'
import { expectError, fixture, packed, savedForms } from './support.js'

const text = String(fixture('definition.json'))
const clean = JSON.parse(text)
const withState = (a) => ({ states: { a, b: { frames: [0], fps: 1 } }, parameters: { p: { type: 'float' } } })

describe('a definition read from a file', () => {
  test.each(Object.entries(savedForms(text)))('%s', (_, input) => {
    expect(parseDefinition(input)).toEqual(clean)
  })

  test("numbers and booleans may be strings, while names and an event's value stay as they are", () => {
    const quoted = JSON.stringify(clean, (_, value) => (/number|boolean/.test(typeof value) ? `${value}` : value))
    expect(parseDefinition(quoted)).toEqual(clean)
  })

  test('any string is a name', () => {
    const { states } = parseDefinition('{"states":{"__proto__":{"length":"1"},"constructor":{"length":"2"}}}')
    expect(Object.entries(states).map(([name, { length }]) => `${name} ${length}`)).toEqual([
      '__proto__ 1',
      'constructor 2',
    ])
  })

  test("it may build on a sheet's states, and name easings from code", () => {
    const options = { states: parseSheet(packed(['run0', 'run1'])).states, easings: { snap: Math.round } }
    const file = '{"states":{"dash":{"extends":"run","speed":2,"easing":"snap"}}}'
    expect(Object.keys(defineLibrary(parseDefinition(file, options)).states)).toEqual(['run', 'dash'])
  })

  test.each([
    [text.replace('"fps"', '"fsp"'), /states.7.fsp: unknown field; did you mean "fps"/],
    [text.replace('"fps": 4', '"fps": "4,5"'), /states.7.fps: found "4,5", expected a number/],
    [text.replace('"bob": {', '"7": {'), /line 12: the key "7" is given twice/],
    [text.slice(0, 200), /the file is cut off/],
    ['<html><h1>Bad Gateway</h1>', /an HTML page \("Bad Gateway"\)/],
    ['[]', /found a list, expected an object/],
    [clean, /expected the text or bytes of a JSON file/],
  ])('fault %# gets the file, the place and the cause', (input, message) => {
    const whole = new RegExp(`^imp.json: .*${message.source}`, 's')
    expectError(() => parseDefinition(input, { file: 'imp.json' }), whole, 'invalid-definition')
  })
})

describe('the JSON Schema', () => {
  const committed = readFileSync(new URL('../../definition.schema.json', import.meta.url), 'utf8')
  const accepts = new Ajv({ strictTuples: false }).compile(JSON.parse(committed))

  test('is that of the present validator (npm run schema writes it)', async () => {
    expect(JSON.parse(committed)).toEqual(JSON.parse(await generateSchema(validator)))
  })

  test.each([
    clean,
    { states: parseSheet(fixture('imp.json')).states },
    { states: gatherDirections(parseSheet(packed(['a_n_0', 'a_e_0', 'a_s_0'])).states) },
    { states: gridSheet({ preset: 'lpc' }).states },
  ])('accepts what defineLibrary does: %#', (definition) => {
    expect(accepts(definition) || accepts.errors).toBe(true)
    expect(defineLibrary(definition).definition).toEqual(definition)
  })

  test.each([
    {},
    { states: {}, colour: 1 },
    withState({ frames: [0], fsp: 1 }),
    withState({ frames: [-1], fps: 1 }),
    withState({ frames: [0], fps: '1' }),
    withState({ length: 1, wrap: 'bounce' }),
    withState({ length: 1, events: [{ name: 'e', at: '3 frames' }] }),
    withState({ curves: { x: [[0, 1, 'linear', 2]] } }),
    withState({ parameter: 'p', children: [{ state: 'b', at: 0 }] }),
    withState({ type: 'directional', directions: { north: 'b' } }),
  ])('rejects what defineLibrary does: %j', (definition) => {
    expect(accepts(definition)).toBe(false)
    expectError(() => defineLibrary(definition), /./, 'invalid-definition')
  })
})
