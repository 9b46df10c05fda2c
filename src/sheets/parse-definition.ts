import * as v from 'valibot'
import { AnimationError } from '../../components/error'
import { show } from '../../components/suggest'
import { defineLibrary } from '../library/define-library'
import type { LibraryDefinition } from '../library/definition'
import { librarySchema } from '../library/schema'
import { decode, lineAt } from './decode'
import { expected, isObject, unquote } from './fields'
import { parseJson } from './json'
import { fail, placed } from './problems'

/** The options of `parseDefinition`. */
export interface ParseDefinitionOptions extends Pick<Partial<LibraryDefinition>, 'easings'> {
  /** The name of the file, for messages. */
  readonly file?: string
  /** States that the file may name and extend, such as a sheet's. The file's own replace those of the same name. */
  readonly states?: LibraryDefinition['states']
}

/** The parts of valibot's schemas that say what lies beneath them. */
interface Schema extends v.GenericSchema {
  pipe?: unknown
  wrapped?: Schema
  options?: Schema[]
  entries?: Record<string, Schema>
  value?: Schema
  items?: Schema[]
  item?: Schema
}

function alternatives(schema: Schema | undefined): Schema[] {
  if (schema?.wrapped) return alternatives(schema.wrapped)
  if (schema?.type === 'union' && !schema.pipe) return schema.options?.flatMap(alternatives) ?? []
  return schema ? [schema] : []
}

/** Turns `"12"` and `"true"` into what they spell, where none of the schemas for that place takes them as text. */
function coerce(value: unknown, schemas: readonly Schema[]): unknown {
  const beneath = (pick: (schema: Schema) => Schema | undefined) =>
    [...new Set(schemas.map(pick))].flatMap(alternatives)
  if (!schemas.length) return value
  if (Array.isArray(value))
    return value.map((each, i) =>
      coerce(
        each,
        beneath(({ item, items }) => item ?? items?.[i]),
      ),
    )
  if (isObject(value)) {
    const field = (key: string) =>
      beneath(({ entries, value }) => (entries && Object.hasOwn(entries, key) ? entries[key] : value))
    return Object.fromEntries(Object.entries(value).map(([key, each]) => [key, coerce(each, field(key))]))
  }
  if (typeof value !== 'string' || schemas.some((schema) => schema.pipe && v.is(schema, value))) return value
  const word = value.trim().toLowerCase()
  return word === 'true' || word === 'false' ? word === 'true' : unquote(value)
}

function readDefinition(input: unknown, { states, easings }: ParseDefinitionOptions): LibraryDefinition {
  const text = decode(input) ?? expected('the text or bytes of a JSON file', input, '')
  const json = parseJson(text, (key, _, position) =>
    fail(lineAt(text, position), `the key ${show(key)} is given twice`),
  )
  const own = coerce(json, [librarySchema]) as LibraryDefinition
  const mergeable = isObject(own) && isObject(own.states ?? {})
  const whole = mergeable
    ? { ...own, ...(states && { states: { ...states, ...own.states } }), ...(easings && { easings }) }
    : own
  return defineLibrary(whole).definition
}

/**
 * Reads a library definition from the text or bytes of a JSON file, for `defineLibrary`. It takes a byte-order mark,
 * UTF-16, and numbers written as strings.
 *
 * @throws An `AnimationError` that names the file and lists every problem, unknown fields included.
 */
export function parseDefinition(
  input: string | Uint8Array | ArrayBuffer,
  options: ParseDefinitionOptions = {},
): LibraryDefinition {
  try {
    return readDefinition(input, options)
  } catch (error) {
    if (!(error instanceof AnimationError)) throw error
    const code = error.code === 'invalid-sheet' ? 'invalid-definition' : error.code
    throw new AnimationError(code, placed(options.file, error.message), { problems: error.problems })
  }
}
