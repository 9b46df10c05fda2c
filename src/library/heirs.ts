// What the states of one library become in another.
import { Kind, type CompiledLibrary, type Node } from '../../components/library'

/** The node with the same names on its path, if there is one. A direction stays the same direction, whatever draws it. */
export function heirOf(node: Node, library: CompiledLibrary): Node | undefined {
  const { parent, state, slot } = node
  const namesake = library.stateByName.get(state.name)
  if (!parent) return namesake?.root
  const host = heirOf(parent, library)
  if (parent.kind === Kind.Directional && host?.kind === Kind.Directional) {
    return host.children[host.state.slots[parent.state.children[slot].direction]]
  }
  const namesakes = host?.children.filter((child) => child.state === namesake)
  const earlier = parent.children.filter((child) => child.slot < slot && child.state === state)
  return namesakes?.[earlier.length] ?? namesakes?.at(-1)
}
