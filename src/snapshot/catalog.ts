// Builds a save's index, as the body comes to mention things.
import type { Binding } from '../../components/binding'
import { Kind, type Node } from '../../components/library'
import type { CompiledMachine } from '../../components/logic'
import type { Library } from '../library/handles'
import { identifyLibrary, identifyMachine, shapeOf } from './digests'
import { familyOf, type Index, type Place } from './format'

export interface Catalog {
  readonly names: Map<string, number>
  readonly libraries: Map<Binding, number>
  readonly machines: Map<CompiledMachine, number>
  readonly nodes: Map<Node, number>
  readonly places: Place[]
}

export function createCatalog(): Catalog {
  return { names: new Map(), libraries: new Map(), machines: new Map(), nodes: new Map(), places: [] }
}

/** Numbers things from 0, in the order in which they come up. */
export function numberIn<T>(numbers: Map<T, number>, item: T): number {
  let number = numbers.get(item)
  if (number === undefined) numbers.set(item, (number = numbers.size))
  return number
}

/** What tells a node from its siblings when they have been reordered. */
export function keyOf({ parent, slot, state }: Node): number {
  if (!parent) return 0
  if (parent.kind === Kind.Directional) return parent.state.children[slot].direction
  return parent.children.filter((sibling) => sibling.slot < slot && sibling.state === state).length
}

export function placeOf(catalog: Catalog, binding: Binding, node: Node): number {
  const known = catalog.nodes.get(node)
  if (known !== undefined) return known
  const parent = node.parent ? placeOf(catalog, binding, node.parent) : null
  catalog.places.push({
    library: numberIn(catalog.libraries, binding),
    parent,
    state: node.state.name,
    family: familyOf(node.kind),
    key: keyOf(node),
    shape: node.parent ? 0 : shapeOf(binding, node.state),
  })
  return numberIn(catalog.nodes, node)
}

export function indexOf({ names, libraries, machines, places }: Catalog): Index {
  return {
    names: [...names.keys()],
    libraries: Array.from(libraries.keys(), ({ source }) => identifyLibrary(source as Library)),
    machines: Array.from(machines.keys(), identifyMachine),
    places,
  }
}
