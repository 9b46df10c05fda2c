import { defineLibrary, type Library, type LibraryDefinition } from 'bitecs-animation'
import { checkNotes } from './notes'

const FAMILIES = ['Quad', 'Cubic', 'Quart', 'Quint', 'Sine', 'Expo', 'Circ', 'Back', 'Elastic', 'Bounce']
export const EASINGS = ['linear', 'step', ...FAMILIES.flatMap((name) => [`in${name}`, `out${name}`, `inOut${name}`])]

const valuesOf = (value: unknown): unknown[] => (value instanceof Object ? Object.values(value) : [])
const field = (value: unknown, key: string | number): unknown =>
  value instanceof Object ? Reflect.get(value, key) : undefined

/** The easings that a definition names and the game must supply, since JSON holds no functions. It may be malformed. */
export function customEasings(definition: unknown): string[] {
  const names = valuesOf(field(definition, 'states')).flatMap((state) => [
    ...[state, ...valuesOf(field(state, 'transitions'))].map((each) => field(each, 'easing')),
    ...valuesOf(field(state, 'curves')).flatMap((keys) => valuesOf(keys).map((key) => field(key, 2))),
  ])
  return [...new Set(names)].filter((name): name is string => typeof name === 'string' && !EASINGS.includes(name))
}

/** A linear function for each of those. */
export function standInEasings(definition: unknown): LibraryDefinition['easings'] {
  return Object.fromEntries(customEasings(definition).map((name) => [name, (t: number) => t]))
}

export function compile(definition: LibraryDefinition): Library {
  const library = defineLibrary({ ...definition, easings: standInEasings(definition) })
  if (Object.keys(definition.states).length === 0) throw new Error('A library needs at least one state.')
  checkNotes(definition)
  return library
}
