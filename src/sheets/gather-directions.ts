import { show } from '../../components/suggest'
import { checkOptions } from '../commands/arguments'
import type { Direction, StateDefinition } from '../library/definition'
import { directionalSet } from './directional-set'
import { addTo, createNamer, trimSeparators } from './names'
import { fail } from './problems'
import type { SheetSet, SheetStates } from './sheet'

/** The options of `gatherDirections`. */
export interface GatherOptions {
  /** The way that art named `side` faces. Default `'right'`. */
  readonly side?: 'left' | 'right'
}

/** Ways to write each direction. Where a set has two for one direction, the earlier wins. */
const SPELLINGS = {
  up: ['up', 'north', 'n', 'u', 'back'],
  down: ['down', 'south', 's', 'd', 'front'],
  left: ['left', 'west', 'w', 'l'],
  right: ['right', 'east', 'e', 'r'],
}

interface Word {
  readonly direction: Direction
  readonly rank: number
}

function listWords(side: 'left' | 'right'): Map<string, Word> {
  const spellings = { ...SPELLINGS, [side]: [...SPELLINGS[side], 'side'] }
  const words = new Map<string, Word>()
  for (const [direction, list] of Object.entries(spellings)) {
    list.forEach((word, rank) => words.set(word, { direction: direction as Direction, rank }))
  }
  for (const vertical of ['up', 'down'] as const) {
    for (const horizontal of ['left', 'right'] as const) {
      const direction = `${vertical}${horizontal === 'left' ? 'Left' : 'Right'}` as const
      spellings[vertical].forEach((first, i) => {
        spellings[horizontal].forEach((second, j) => {
          const word = { direction, rank: i + j }
          if (first.length > 1 && second.length > 1) words.set(first + second, word).set(second + first, word)
          else if (i === j) words.set(first + second, word)
        })
      })
    }
  }
  return words
}

/** A way to read a name: as the set of that name, facing that way. */
type Reading = [set: string, word: Word]

/** The ways to read a direction at the end or the start of a name, the likeliest first. A layer's `(body)` stays. */
function readingsOf(name: string, words: ReadonlyMap<string, Word>): Reading[] {
  const bracket = name.endsWith(')') ? name.lastIndexOf('(') : -1
  const ends = bracket > 0 ? [name.slice(0, bracket).trimEnd().length, name.length] : [name.length]
  return ends.flatMap((end) => {
    const text = name.slice(0, end)
    const tokens = [...text.matchAll(/\p{Lu}?\p{Ll}+|\p{Lu}+(?!\p{Ll})|[\p{Lo}\p{N}]+/gu)]
    return [tokens.slice(-2), tokens.slice(-1), tokens.slice(0, 2), tokens.slice(0, 1)].flatMap((found): Reading[] => {
      const word = words.get(found.join('').toLowerCase())
      if (!word) return []
      const last = found[found.length - 1]
      const before = text.slice(0, found[0].index)
      const rest = last === tokens.at(-1) ? before.replace(/[([]$/, '') : text.slice(last.index + last[0].length)
      // A letter that opens a name, as in "SHit", is seldom a direction unless it stands apart.
      if (!before && rest && found.join('').length < 3 && rest === trimSeparators(rest)) return []
      return [[(trimSeparators(rest) || 'default') + name.slice(end), word]]
    })
  })
}

/** `strafeLeft-down` could be `strafe` facing down and left, were it not for `strafeLeft-right` beside it. */
function readNames(names: readonly string[], words: ReadonlyMap<string, Word>): [string, Reading][] {
  const readings = names.map((name) => [name, readingsOf(name, words)] as const).filter(([, all]) => all.length)
  const sets = new Set(readings.map(([, [[set]]]) => set))
  return readings.map(([name, [first, second]]) => {
    const shorter = second && second[0] !== first[0] && name.startsWith(second[0].split(' (')[0]) && sets.has(second[0])
    return [name, shorter ? second : first]
  })
}

type Family = Map<Direction, { name: string; rank: number }>

/** `Crab WALK` and `crab_walk` are one set under both names, unless they both have some direction. */
function joinSpellings(families: Map<string, Family>): void {
  const spellings = new Map<string, string[]>()
  for (const set of families.keys()) addTo(spellings, set.toLowerCase().replace(/[\s_-]+/g, ''), set)
  for (const sets of spellings.values()) {
    const members = sets.flatMap((set) => [...(families.get(set) as Family)])
    const whole = new Map(members)
    if (whole.size === members.length) for (const set of sets) families.set(set, whole)
  }
}

/**
 * Adds a directional set for each family of states like `walk-down`, `walk_up`, `walk left`, `walkDownRight`, `walk_ne`
 * and `walk-side`, here `walk`. A missing side mirrors the other, and any other missing direction shows the nearest.
 * The given states all stay; one that has a set's name moves to `walk_2`.
 */
export function gatherDirections<State extends StateDefinition>(
  states: Readonly<Record<string, State>>,
  options: GatherOptions = {},
): SheetStates<State | SheetSet> {
  checkOptions(options, ['side'])
  const { side = 'right' } = options
  if (side !== 'left' && side !== 'right') {
    fail('options.side', `expected "left" or "right", found ${show(side)}`, 'invalid-argument')
  }
  const words = listWords(side)
  const families = new Map<string, Family>()
  const names = Object.keys(states).filter((name) => states[name]?.type !== 'directional')
  for (const [name, [set, { direction, rank }]] of readNames(names, words)) {
    const family = families.get(set) ?? (new Map() as Family)
    const rival = family.get(direction)
    if (rival?.rank === rank) {
      fail(set, `${show(rival.name)} and ${show(name)} both face ${direction}; leave one out`, 'invalid-argument')
    }
    if (!rival || rank < rival.rank) family.set(direction, { name, rank })
    families.set(set, family)
  }

  joinSpellings(families)

  const gathered = new Map<string, State | SheetSet>(Object.entries(states))
  const unique = createNamer([...gathered.keys(), ...families.keys()])
  const members = new Set([...families.values()].flatMap((family) => [...family.values()].map(({ name }) => name)))
  for (const [set, family] of families) {
    const taken = gathered.get(set)
    // "sit down" alone is no family, nor is "turn left" beside "turn".
    const lone = family.size === 1 && (taken || family.has('up') || family.has('down'))
    if (lone || taken?.type === 'directional' || members.has(set)) continue
    unique(set)
    if (taken) gathered.set(unique(set), taken)
    gathered.set(set, directionalSet(new Map(Array.from(family, ([direction, { name }]) => [direction, name]))))
  }
  return Object.fromEntries(gathered)
}
