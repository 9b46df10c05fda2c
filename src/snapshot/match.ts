// Finds what a save's names stand for in today's libraries, and notes what is gone.
import type { Binding } from '../../components/binding'
import { Kind, type Node } from '../../components/library'
import { keyOf } from './catalog'
import type { Index } from './format'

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
