// Finds the library, or the machine, that each one named in a save stands for today.
import { AnimationError } from '../../components/error'
import { show, suggest } from '../../components/suggest'
import type { Source } from './format'

interface Candidates<T> {
  readonly kind: 'library' | 'machine'
  /** Those that the game has passed, which come first, and those that the world has used. */
  readonly given: readonly T[]
  readonly inWorld: readonly T[]
  readonly identify: (candidate: T) => Source
}

const keyOf = (name: string | null, digest?: number) => JSON.stringify([name, digest])

/**
 * By the save's numbers. `needed` has those that restored entities use, each with what such an entity has now: that
 * is the only hint to a changed one without a name. Throws if a needed one is not found.
 */
export function chooseAll<T>(
  saved: readonly Source[],
  needed: ReadonlyMap<number, T | undefined>,
  among: Candidates<T>,
): (T | undefined)[] {
  // One that is unchanged is filed under its digest too, so that it is not taken for a changed namesake.
  const unchanged = new Set(saved.map(({ name, digest }) => keyOf(name, digest)))
  const [given, inWorld] = [among.given, among.inWorld].map((candidates) => {
    const shelves = new Map<string, T[]>()
    for (const candidate of new Set(candidates)) {
      const { name, digest } = among.identify(candidate)
      const key = keyOf(name, unchanged.has(keyOf(name, digest)) ? digest : undefined)
      if (!shelves.get(key)?.push(candidate)) shelves.set(key, [candidate])
    }
    return shelves
  })

  return saved.map(({ name, digest }, number) => {
    const present = needed.get(number)
    for (const shelves of [given, inWorld]) {
      const same = shelves.get(keyOf(name, digest))
      const found = same ?? shelves.get(keyOf(name))
      if (present && found?.includes(present)) return present
      if (found && (same || name !== null || (shelves === given && found.length === 1))) return found.at(-1)
    }
    if (needed.has(number)) throw notFound(name, among)
    return undefined
  })
}

function notFound<T>(name: string | null, { kind, given, inWorld, identify }: Candidates<T>): AnimationError {
  const option = kind === 'library' ? 'libraries' : 'machines'
  const names = [...given, ...inWorld].flatMap((candidate) => identify(candidate).name ?? [])
  const message =
    name === null
      ? `The save needs a ${kind} without a name, and none in "${option}" or in this world is clearly that one. Give it a name.`
      : `The save needs the ${kind} ${show(name)}, which is neither in "${option}" nor in this world${suggest(name, names) || '.'}`
  return new AnimationError('unknown-name', message)
}
