import { AnimationError, defineLibrary, type Library, type LibraryDefinition } from 'bitecs-animation'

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
  return library
}

/** Why an edit was refused, as one sentence to show beside its field. */
export function explain(error: unknown): string {
  const first = error instanceof AnimationError ? error.problems[0] : undefined
  // An edit can only name states that exist, so a missing one is one that the edit would have removed.
  const exact = first?.message.replace(
    /^no state (".*?")(;.*)?$/s,
    (_, name) => `the state ${name} is needed at ${first.path}`,
  )
  const problem = exact?.replace(/\d+\.\d{5,}(?= s\b)/g, (seconds) => `${+Number(seconds).toFixed(4)}`)
  const text = problem ?? (error instanceof Error ? error.message : String(error))
  return text[0].toUpperCase() + text.slice(1) + (/[.?]$/.test(text) ? '' : '.')
}
