import type { FadeTime, LibraryDefinition, PairFadeDefinition } from 'bitecs-animation'
import { orNothing, patch } from './edits'
import { fieldsOf, realName } from './states'

export const ANY = '*'

export function findPair(definition: LibraryDefinition, from: string, to: string): PairFadeDefinition | undefined {
  return definition.fades?.find(
    (pair) => realName(definition, pair.from) === from && realName(definition, pair.to) === to,
  )
}

/** The fade that the runtime takes from one state to another, and where it comes from, in words. */
export function fadeBetween(
  definition: LibraryDefinition,
  from: string,
  to: string,
): { fade: FadeTime; source: string } {
  const pair = (a: string, b: string) => findPair(definition, a, b)?.duration
  const candidates = [
    [pair(from, to), 'this pair'],
    [pair(ANY, to), `any state to ${to}`],
    [pair(from, ANY), `${from} to any state`],
    [pair(ANY, ANY), 'any state to any state'],
    [fieldsOf(definition, to).fade, `the state ${to}`],
    [definition.fade, 'the library'],
  ] as const
  const [fade = 0, source = 'default'] = candidates.find(([fade]) => fade !== undefined) ?? []
  return { fade, source }
}

/** Changes a pair, or adds it with the fade that it had anyway. A `duration` of undefined removes it. */
export function setPair(definition: LibraryDefinition, from: string, to: string, changes: Partial<PairFadeDefinition>) {
  const { fades = [] } = definition
  const old = findPair(definition, from, to)
  const pair = patch(old ?? { from, to, duration: fadeBetween(definition, from, to).fade }, changes)
  const all = old ? fades.with(fades.indexOf(old), pair) : [...fades, pair]
  return patch(definition, { fades: orNothing(all.filter(({ duration }) => duration !== undefined)) })
}
