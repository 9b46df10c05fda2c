// valibot checks each value. The containers are walked here, because its own would stop at the first unknown field,
// and drop names such as `constructor` in silence.
import * as v from 'valibot'
import { limits } from '../../components/limits'
import { KNOWN_CHANNELS } from '../../components/pose'
import { show, suggest } from '../../components/suggest'
import { EASINGS } from '../../systems/channels/easing'
import type { LibraryDefinition } from './definition'
import { complain, complainOfName, enforce, type Path, type Report } from './report'
import { anyState, json, librarySchema, references, stateSchemas, stateType } from './schema'

type Fields = Record<string, unknown>

/** The parts of valibot's schemas that the walk reads. */
interface Schema extends v.GenericSchema {
  pipe?: { description?: string }[]
  entries: Record<string, Schema>
  options: Schema[]
  items: Schema[]
  wrapped: Schema
  item: Schema
  key: Schema
  value: Schema
}

interface Walk {
  readonly report: Report
  readonly input: Fields
  readonly names: Map<unknown, readonly [kind: string, names: Set<unknown>]>
  /** Values copied so far. Lists that are shared in memory can be vast when written out. */
  size: number
}

const isFields = (value: unknown): value is Fields => Object.prototype.toString.call(value) === '[object Object]'
const keysOf = (value: unknown) => (isFields(value) ? Object.keys(value) : [])
const own = (value: unknown, key: unknown) =>
  isFields(value) && typeof key === 'string' && Object.hasOwn(value, key) ? value[key] : undefined

/**
 * A frozen copy of a definition, with its faults reported. A bad field is present but undefined, and a bad entry of a
 * list is a hole, so that the compiler can go on to find the other problems.
 */
export function checkShape(input: unknown, report: Report): LibraryDefinition | undefined {
  const fields = isFields(input) ? input : {}
  const states = [...keysOf(fields.states), ...keysOf(fields.aliases)]
  const layers = Array.isArray(fields.layers) ? fields.layers.slice(0, limits.layers) : [{ name: 'base' }]
  const names = new Map<unknown, readonly [string, Set<unknown>]>([
    [references.state, ['state', new Set(states)]],
    [references.stateOrAny, ['state', new Set([...states, '*'])]],
    [references.parameter, ['parameter', new Set(keysOf(fields.parameters))]],
    [references.layer, ['layer', new Set(layers.map((layer) => own(layer, 'name')))]],
    [references.channel, ['channel', new Set([...KNOWN_CHANNELS.keys(), ...keysOf(fields.channels)])]],
    [references.easing, ['easing', new Set([...EASINGS, ...keysOf(fields.easings)])]],
  ])
  return check({ report, input: fields, names, size: 0 }, librarySchema, input, []) as LibraryDefinition | undefined
}

function check(walk: Walk, generic: v.GenericSchema, value: unknown, path: Path): unknown {
  const schema = generic as Schema
  const { report } = walk
  const expected = (what: string) => complain(report, path, `found ${show(value)}, expected ${what}`)
  enforce('librarySize', ++walk.size, path)

  if (generic === json) return copyJson(walk, value, path, 0)
  if (generic === anyState) return checkState(walk, value, path)
  if (schema.pipe) {
    if (!v.is(schema, value)) {
      const near = schema.type === 'picklist' && typeof value === 'string'
      return expected(schema.pipe.at(-1)?.description + (near ? suggest(value, schema.options.map(String)) : ''))
    }
    const [kind, names] = walk.names.get(schema) ?? []
    if (!kind || !names || names.has(value)) return value
    return complainOfName(report, path, kind, value as string, Array.from(names, String))
  }
  if (schema.type === 'union') return check(walk, pickOption(schema.options, value), value, path)

  if (schema.type === 'array' || schema.type === 'strict_tuple') {
    if (!Array.isArray(value)) return expected('a list')
    if (schema.items && schema.items.length !== value.length) {
      return complain(report, path, `found a list of ${value.length}, expected ${schema.items.length} entries`)
    }
    enforce(limitAt(path), value.length, path)
    const copy = new Array<unknown>(value.length)
    let whole = true
    for (let i = 0; i < value.length; i++) {
      const item = check(walk, schema.item ?? schema.items[i], value[i], [...path, i])
      if (item === undefined) whole = false
      else copy[i] = item
    }
    return whole || (schema.item && !schema.item.pipe) ? Object.freeze(copy) : undefined
  }

  if (!isFields(value)) return expected('an object')
  const entries = Object.entries(value)
  enforce(limitAt(path), entries.length, path)
  if (schema.entries) return checkFields(walk, schema.entries, value, path)
  const checked = entries.map(([key, item]) => {
    const known = check(walk, schema.key, key, [...path, key]) !== undefined
    const copy = check(walk, schema.value, item, [...path, key])
    return [key, known ? copy : undefined]
  })
  return Object.freeze(Object.fromEntries(checked))
}

/** Why a field has no place among these. On a state, it may belong to another type. */
function describeStray(key: string, schemas: object): string {
  const kinds = Object.entries(stateSchemas)
  const type = kinds.find(([, { entries }]) => entries === schemas)?.[0]
  const owners = kinds.filter(([, { entries }]) => Object.hasOwn(entries, key)).map(([name]) => show(name))
  if (type && owners.length) return `found on a state of type ${show(type)}, expected only on ${owners.join(', ')}`
  return `unknown field${suggest(key, Object.keys(schemas))}`
}

function checkFields(walk: Walk, schemas: Schema['entries'], value: Fields, path: Path): unknown {
  const copy: Fields = {}
  let whole = true
  for (const [key, item] of Object.entries(value)) {
    if (item === undefined) continue
    if (Object.hasOwn(schemas, key)) copy[key] = check(walk, schemas[key].wrapped ?? schemas[key], item, [...path, key])
    else complain(walk.report, [...path, key], describeStray(key, schemas))
  }
  for (const key in schemas) {
    if (schemas[key].wrapped || copy[key] !== undefined) continue
    if (!(key in copy)) check(walk, schemas[key], undefined, [...path, key])
    whole = false
  }
  return whole ? Object.freeze(copy) : undefined
}

/** A state's fields depend on its type, which it may have from the state that it extends. */
function checkState(walk: Walk, value: unknown, path: Path): unknown {
  const { states, aliases } = walk.input
  let source = value
  for (let depth = 0; depth <= limits.nesting && own(source, 'type') === undefined; depth++) {
    const base = own(source, 'extends')
    source = own(states, base) ?? own(states, own(aliases, base))
  }
  const type = own(source, 'type') ?? 'clip'
  if (v.is(stateType, type)) return check(walk, stateSchemas[type as keyof typeof stateSchemas], value, path)
  return source === value ? check(walk, stateType, type, [...path, 'type']) : undefined
}

/** The option that a value was meant as: the nearest in shape, and among tuples in length. */
function pickOption(options: Schema[], value: unknown): Schema {
  const lists = options.filter((option) => option.item ?? option.items)
  if (!Array.isArray(value)) return (isFields(value) && options.find((o) => o.entries ?? o.key)) || options[0]
  return lists.find((option) => !option.items || option.items.length >= value.length) ?? lists.at(-1) ?? options[0]
}

function limitAt(path: Path): keyof typeof limits {
  const [first, , field] = path
  if (first === 'states' && field) return ['frames', 'durations', 'curves'].includes(`${field}`) ? 'frames' : 'entries'
  if (first === 'aliases') return 'states'
  const named = first === 'states' || first === 'parameters' || first === 'channels' || first === 'layers'
  return named && path.length === 1 ? first : 'entries'
}

function copyJson(walk: Walk, value: unknown, path: Path, depth: number): unknown {
  enforce('nesting', depth, path)
  enforce('librarySize', ++walk.size, path)
  if (value === null || typeof value === 'string' || typeof value === 'boolean' || Number.isFinite(value)) return value
  const copy = (item: unknown, key: string | number) => copyJson(walk, item, [...path, key], depth + 1)
  if (Array.isArray(value)) return Object.freeze(Array.from(value, copy))
  if (!isFields(value)) return complain(walk.report, path, `found ${show(value)}, expected a JSON value`)
  const entries = Object.entries(value).filter(([, item]) => item !== undefined)
  return Object.freeze(Object.fromEntries(entries.map(([key, item]) => [key, copy(item, key)])))
}
