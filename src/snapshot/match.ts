// Finds what a save's names stand for in today's libraries and machines, and notes what is gone.
import type { Binding } from '../../components/binding'
import { AnimationError } from '../../components/error'
import { Kind, type Node } from '../../components/library'
import { show, suggest } from '../../components/suggest'
import { keyOf } from './catalog'
import type { Index, Source } from './format'

/** Something that a save names and today's library or machine lacks. */
export interface MissingName {
  /** A `child` is a state that still exists, but no longer inside the one that held it. */
  readonly kind: 'state' | 'child' | 'layer' | 'parameter' | 'channel' | 'event' | 'easing' | 'logicState'
  readonly name: string
  /** The name of the library, or of the machine. */
  readonly owner: string | undefined
  /** The restored entities that it concerned. */
  readonly entities: readonly number[]
}

export interface Matches {
  readonly index: Index
  /** By the save's number of a library; undefined for one that no restored entity needs and the world lacks. */
  readonly bindings: readonly (Binding | undefined)[]
  /** By place. */
  readonly nodes: readonly (Node | undefined)[]
  readonly missing: Map<string, MissingName & { entities: number[] }>
}

/** The libraries, or the machines, among which a saved one is looked for. */
export interface Candidates<T> {
  readonly given: readonly T[]
  readonly inWorld: readonly T[]
  readonly describe: (candidate: T) => Source
}

/**
 * The one that `saved[number]` means. What the game has passed comes first, and among namesakes one that is unchanged.
 * `present` is what the entity to be restored has now, which is the only hint to a changed one without a name.
 */
export function choose<T>(saved: readonly Source[], number: number, among: Candidates<T>, present?: T): T | undefined {
  const { name, digest } = saved[number]
  const { given, inWorld, describe } = among
  for (const pool of [given, inWorld]) {
    const namesakes = pool.filter((candidate) => describe(candidate).name === name)
    const same = namesakes.filter((candidate) => describe(candidate).digest === digest)
    const unclaimed = (candidate: T) => saved.every((other) => other.digest !== describe(candidate).digest)
    const best = same.length > 0 ? same : namesakes.filter(unclaimed)
    if (present && best.includes(present)) return present
    if (best.length > 0 && (same.length > 0 || name !== null || (pool === given && best.length === 1))) {
      return best.at(-1)
    }
  }
  return undefined
}

export function notFound<T>(kind: 'library' | 'machine', { name }: Source, among: Candidates<T>): AnimationError {
  const option = kind === 'library' ? 'libraries' : 'machines'
  const names = [...among.given, ...among.inWorld].flatMap((candidate) => among.describe(candidate).name ?? [])
  const message =
    name === null
      ? `The save needs a ${kind} without a name, and none in "${option}" or in this world is clearly that one. Give it a name.`
      : `The save needs the ${kind} ${show(name)}, which is neither in "${option}" nor in this world${suggest(name, names) || '.'}`
  return new AnimationError('unknown-name', message)
}

export function matchPlaces(index: Index, bindings: readonly (Binding | undefined)[]): Matches {
  const nodes: (Node | undefined)[] = []
  for (const { library, parent, state: name, key } of index.places) {
    const state = bindings[library]?.library.stateByName.get(name)
    const host = parent === null ? undefined : nodes[parent]
    // A direction stays the same direction, whatever state draws it now.
    const byDirection = parent !== null && index.places[parent].family === 'directional'
    const namesakes = host?.children.filter((child) => child.state === state)
    if (parent === null) nodes.push(state?.root)
    else if (byDirection && host?.kind === Kind.Directional) nodes.push(host.children.find((c) => keyOf(c) === key))
    else nodes.push(namesakes?.[key] ?? namesakes?.at(-1))
  }
  return { index, bindings, nodes, missing: new Map() }
}

export function noteMissing(
  { missing }: Matches,
  eid: number,
  kind: MissingName['kind'],
  name: string,
  owner: string | undefined,
): undefined {
  const key = JSON.stringify([kind, name, owner])
  const entry = missing.get(key) ?? { kind, name, owner, entities: [] as number[] }
  missing.set(key, entry)
  if (!entry.entities.includes(eid, -1)) entry.entities.push(eid)
}

/** The node at a place. If there is none, the outermost thing that is gone is noted. */
export function findNode(matches: Matches, eid: number, place: number): Node | undefined {
  const { nodes, index, bindings } = matches
  if (nodes[place]) return nodes[place]
  const { parent, state, library } = index.places[place]
  if (parent !== null && !nodes[parent]) return findNode(matches, eid, parent) && undefined
  const kind = bindings[library]?.library.stateByName.has(state) ? 'child' : 'state'
  return noteMissing(matches, eid, kind, state, index.libraries[library].name ?? undefined)
}
