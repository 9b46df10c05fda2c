import type { State, Transition } from '../../components/library'

/** By controller, by the slot of a goal, by the slot of the present child. Each is worked out on first use. */
const routes = new WeakMap<State, (Transition | undefined)[][]>()

/** The first transition on a shortest way from one child of a controller to another, if there is a way. */
export function firstLeg(controller: State, from: number, goal: number): Transition | undefined {
  let known = routes.get(controller)
  if (!known) routes.set(controller, (known = []))
  return (known[goal] ??= searchBack(controller, goal))[from]
}

function searchBack({ children, fromAny }: State, goal: number): (Transition | undefined)[] {
  const legs = children.map((): Transition | undefined => undefined)
  for (let frontier = new Set([goal]); frontier.size > 0;) {
    const reached = new Set<number>()
    const arrives = (edge: Transition) => frontier.has(edge.to)
    const shared = fromAny.find(arrives)
    for (let slot = 0; slot < children.length; slot++) {
      if (slot === goal || legs[slot]) continue
      legs[slot] = shared ?? children[slot].transitions.find(arrives)
      if (legs[slot]) reached.add(slot)
    }
    frontier = reached
  }
  return legs
}
