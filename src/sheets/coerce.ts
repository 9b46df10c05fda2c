import * as v from 'valibot'
import { isObject, unquote } from './fields'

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
export function coerce(value: unknown, schemas: readonly Schema[]): unknown {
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
