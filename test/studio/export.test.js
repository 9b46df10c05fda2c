import { readFileSync } from 'node:fs'
import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { jsonInModule, toJson, toModule } from '../../studio/model/export'
import { runModule, typeErrors } from './modules.js'

const text = readFileSync(new URL('../fixtures/studio/every-field.json', import.meta.url), 'utf8')
const definition = JSON.parse(text)
const inOrder = (value) => JSON.stringify(value, (key, each) => (key === 'easings' ? undefined : each))

describe('an exported library', () => {
  test('is the same JSON, key for key, with nothing that could close a script element', () => {
    expect(inOrder(JSON.parse(toJson(definition)))).toBe(inOrder(definition))
    expect(toJson(definition) + toModule(definition)).not.toMatch(/<|\u2028/)
  })

  test('is the same library as a module, in which no name runs as code', () => {
    const { library } = runModule(toModule(definition))
    expect(inOrder(library.definition)).toBe(inOrder(definition))
    expect(Object.keys(library.definition.easings)).toEqual(['my "own"', '__proto__'])
    expect(globalThis.injected).toBeUndefined()
  })

  test('compiles, and its types take its own names only', () => {
    const use = `
      import { library, type ActionName, type EventName, type LayerName, type ParameterName, type StateName } from './library'
      export const good: [StateName, StateName, ParameterName, LayerName, EventName, ActionName] =
        ['__proto__', 'rest', 'toString', '</script>', 'blink', '__proto__']
      export const type: 'bool' = library.parameters.armed.type
      export const state: StateName = 'idel'
      export const parameter: ParameterName = 'sped'
      export const layer: LayerName = 'upper'
      export const event: EventName = 'blonk'
      export const action: ActionName = 'play'`
    const errors = typeErrors({ library: toModule(definition), use })
    expect(errors.map((error) => /^use: Type '"(\w+)"'/.exec(error)?.[1] ?? error)).toEqual([
      'idel',
      'sped',
      'upper',
      'blonk',
      'play',
    ])
  })

  test('keeps any names and values, in both forms and when a module is read back', () => {
    const tricky = [
      '__proto__',
      '["__proto__"]:',
      '\n})',
      '\n  easings,',
      '</script>',
      '\\',
      '"',
      '\u2028',
      '\ud800',
      '$&',
    ]
    const name = fc
      .array(fc.oneof(fc.constantFrom(...tricky), fc.string({ unit: 'binary' })), { maxLength: 2 })
      .map((parts) => parts.join(''))
    const check = (state, event, call, value) => {
      const events = [{ name: event, at: 0, value: { [event]: value }, actions: [{ call, args: [state] }] }]
      const given = { name: call, states: { [state]: { length: 1, events } } }
      const module = toModule(given)
      const copies = [JSON.parse(toJson(given)), JSON.parse(jsonInModule(module)), runModule(module).library.definition]
      expect(copies.map((copy) => JSON.stringify(copy))).toEqual(Array(3).fill(JSON.stringify(given)))
    }
    fc.assert(fc.property(name, name, name, fc.jsonValue({ maxDepth: 3 }), check), { seed: 8, numRuns: 150 })
  })
})
