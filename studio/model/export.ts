import type { LibraryDefinition } from 'bitecs-animation'
import { customEasings } from './compile'
import { allEvents, customActions } from './states'

const WIDTH = 110
const OPENING = 'export const library = defineLibrary('
const EASINGS_LINE = '\n  easings,'
/** In an object literal, a plain `__proto__` key would set the prototype. */
const PROTO_KEY = '["__proto__"]'

/** A literal that is safe in JSON, in a module and inside a script element. */
function quote(value: unknown): string {
  const escape = (character: string) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`
  return JSON.stringify(value).replace(/[<\u2028\u2029]/g, escape)
}

function moduleKey(name: string): string {
  return name === '__proto__' ? PROTO_KEY : quote(name)
}

/** As JSON, with short values and lists of plain values on one line. */
function print(value: unknown, key: (name: string) => string, indent = ''): string {
  if (typeof value !== 'object' || !value) return quote(value)
  const list = Array.isArray(value)
  const inner = `${indent}  `
  const entries = Object.entries(value).filter(([, item]) => item !== undefined)
  const parts = entries.map(([name, item]) => (list ? '' : `${key(name)}: `) + print(item, key, inner))
  const [open, close] = list ? '[]' : '{}'
  const line = parts.join(', ')
  const plain = list && value.every((item) => typeof item !== 'object')
  const fits = indent && !line.includes('\n') && indent.length + line.length < WIDTH - 20
  if (plain || fits || !line) return list || !line ? open + line + close : `{ ${line} }`
  return `${open}\n${parts.map((part) => inner + part).join(',\n')}\n${indent}${close}`
}

export function toJson(value: object): string {
  return `${print(value, quote)}\n`
}

/** A module that exports the compiled library and the types of its names. Users' names appear only in literals. */
export function toModule(definition: LibraryDefinition): string {
  const union = (names: string[]) => [...new Set(names)].map(quote).join(' | ') || 'never'
  const easings = customEasings(definition).map((name) => `  ${moduleKey(name)}: (t: number) => t,`)
  const standIns = [
    '// These are linear stand-ins: put your own functions here.',
    'const easings = {',
    ...easings,
    '}',
    '',
  ]
  const literal = print(definition, moduleKey)
  return [
    '// Exported by the bitecs-animation studio, which can open this file again.',
    "import { defineLibrary } from 'bitecs-animation'",
    '',
    ...(easings.length > 0 ? standIns : []),
    `${OPENING}{${easings.length > 0 ? EASINGS_LINE : ''}${literal.slice(1)})`,
    '',
    'export type StateName = keyof typeof library.states',
    'export type ParameterName = keyof typeof library.parameters',
    'export type LayerName = keyof typeof library.layers',
    `export type EventName = ${union(allEvents(definition).map(({ name }) => name))}`,
    '/** What the game must give to `registerActions`. */',
    `export type ActionName = ${union(customActions(definition))}`,
    '',
  ].join('\n')
}

/** The JSON inside a module that `toModule` wrote. The module is never run. */
export function jsonInModule(module: string): string | undefined {
  const text = module.replaceAll('\r\n', '\n')
  const start = text.indexOf(`\n${OPENING}{\n`)
  const end = text.indexOf('\n})', start)
  if (start < 0 || end < 0) return undefined
  const literal = text.slice(start + OPENING.length + 1, end + 2)
  return literal.replace(EASINGS_LINE, '').replaceAll(`${PROTO_KEY}:`, '"__proto__":')
}
