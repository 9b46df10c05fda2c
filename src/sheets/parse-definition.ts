import { AnimationError } from '../../components/error'
import { show } from '../../components/suggest'
import { checkOptions } from '../commands/arguments'
import { defineLibrary } from '../library/define-library'
import type { LibraryDefinition } from '../library/definition'
import { librarySchema } from '../library/schema'
import { coerce } from './coerce'
import { decode, lineAt } from './decode'
import { expected, isObject } from './fields'
import { parseJson } from './json'
import { fail, placed } from './problems'

/** The options of `parseDefinition`. */
export interface ParseDefinitionOptions extends Pick<Partial<LibraryDefinition>, 'easings'> {
  /** The name of the file, for messages. */
  readonly file?: string
  /** States that the file may name and extend, such as a sheet's. The file's own replace those of the same name. */
  readonly states?: LibraryDefinition['states']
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
  checkOptions(options, ['file', 'states', 'easings'])
  try {
    return readDefinition(input, options)
  } catch (error) {
    if (!(error instanceof AnimationError)) throw error
    const code = error.code === 'invalid-sheet' ? 'invalid-definition' : error.code
    throw new AnimationError(code, placed(options.file, error.message), { problems: error.problems })
  }
}
