import { AnimationError } from '../../components/error'
import { show, suggest } from '../../components/suggest'
import { defineLibrary } from './define-library'
import type { LibraryDefinition, ParameterDefinition, ParameterType, StateDefinition } from './definition'
import { compiledOf, describeLibrary, type Library } from './handles'

/** A partial definition, for `extendLibrary`. */
export interface LibraryChanges extends Partial<Omit<LibraryDefinition, 'states'>> {
  /**
   * A state that gives `type`, `frames`, `animation` or `extends` replaces its namesake. Any other changes only the fields
   * that it gives. `null` removes a state.
   */
  readonly states?: Readonly<Record<string, Partial<StateDefinition> | null>>
}

type Fields = Readonly<Record<string, unknown>>

const BY_NAME = ['aliases', 'easings', 'parameters', 'channels']
const CONTENTS = ['type', 'frames', 'animation', 'extends']

function isFields(value: unknown): value is Fields {
  return typeof value === 'object' && value !== null && !Array.isArray(value)
}

/** What is not an object is passed on, for `defineLibrary` to complain of. */
function overlay(old: unknown, given: unknown): unknown {
  if (!isFields(old) || !isFields(given)) return given
  return Object.fromEntries(Object.entries({ ...old, ...given }).filter(([, value]) => value !== undefined))
}

function changeState(old: unknown, given: unknown): unknown {
  if (!isFields(given) || CONTENTS.some((key) => given[key] !== undefined)) return given
  const retimes = given.fps !== undefined || given.durations !== undefined
  return overlay(old, retimes ? { fps: undefined, durations: undefined, ...given } : given)
}

function changeStates(library: Library, given: unknown): unknown {
  if (!isFields(given)) return given
  const states = new Map<string, unknown>(Object.entries(library.definition.states))
  for (const [name, state] of Object.entries(given)) {
    if (state !== null) states.set(name, changeState(states.get(name), state))
    else if (!states.delete(name)) {
      const place = describeLibrary(compiledOf(library))
      const hint = suggest(name, states.keys()) || '.'
      throw new AnimationError('unknown-name', `No state ${show(name)} to remove from ${place}${hint}`)
    }
  }
  return Object.fromEntries(states)
}

/**
 * A new library: an old one with changes. States, aliases, easings, parameters and channels are added by name, and any other
 * field replaces the old one. Give it to entities with `setLibrary` or `replaceLibrary`.
 */
export function extendLibrary<
  State extends string,
  Parameters extends Record<string, ParameterType>,
  Layer extends string,
  const Changes extends LibraryChanges,
>(
  library: Library<State, Parameters, Layer>,
  changes: Changes,
): Library<
  | Exclude<State, keyof Changes['states']>
  | keyof { [Name in keyof Changes['states'] & string as Changes['states'][Name] extends null ? never : Name]: 0 }
  | (keyof Changes['aliases'] & string),
  Changes extends { parameters: infer Added extends Record<string, ParameterDefinition> }
    ? Omit<Parameters, keyof Added> & { [Name in keyof Added]: Added[Name]['type'] }
    : Parameters,
  Changes extends { layers: readonly { name: infer Name extends string }[] } ? Name : Layer
>
export function extendLibrary(library: Library, changes: unknown): unknown {
  compiledOf(library)
  if (!isFields(changes)) {
    throw new AnimationError('invalid-argument', `changes: found ${show(changes)}, expected a partial definition`)
  }
  const old = new Map(Object.entries(library.definition))
  const fields = Object.entries(changes).map(([key, given]) => {
    if (key === 'states') return [key, given === undefined ? old.get(key) : changeStates(library, given)]
    return [key, BY_NAME.includes(key) ? overlay(old.get(key), given === undefined ? {} : given) : given]
  })
  return defineLibrary(overlay(library.definition, Object.fromEntries(fields)) as LibraryDefinition)
}
