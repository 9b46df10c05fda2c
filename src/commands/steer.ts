import type { World } from 'bitecs'
import { AnimationError } from '../../components/error'
import { Kind, type Node, type State } from '../../components/library'
import { Flag } from '../../components/playback'
import type { Playing } from '../../components/playing'
import { visit, type Entity } from '../../components/store'
import { show } from '../../components/suggest'
import { animatedStore } from '../../components/world'
import { readPlaying } from '../../systems/solo/read'
import { openTree } from '../../systems/solo/open'
import { firstLeg } from '../../systems/tree/routes'
import { nodeOf } from '../../systems/tree/rows'
import { childTowards, setGoal } from '../../systems/tree/transitions'
import { findState, type StateRef } from '../library/handles'

/** Lets the endless loop in each playing sequence finish its cycle and move on. A loop not yet reached plays once. */
export function release(world: World, eid: number): void {
  const entity = visit(animatedStore(world, eid), eid)
  const { Playback } = entity
  entity.store.tracer?.command(eid, 'release', undefined)
  let held = readPlaying(entity)
  while (held && (held.node.kind !== Kind.Sequence || held.flags & Flag.Released)) held = held.after
  if (!held) return
  openTree(entity)
  for (let row = entity.Animator.first[eid]; row; row = Playback.after[row]) {
    if (nodeOf(entity, row).kind === Kind.Sequence) Playback.flags[row] |= Flag.Released
  }
}

/** The node of a state under `node`, the least deep first. */
function nodeUnder(node: Node, state: State): Node | undefined {
  for (let level = node.children; level.length > 0; level = level.flatMap(({ children }) => children)) {
    const found = level.find((child) => child.state === state)
    if (found) return found
  }
  return undefined
}

function canReach({ node, current }: Playing, goal: Node): boolean {
  const { slot } = (current as Playing).node
  const target = childTowards(node, goal)
  return target !== undefined && (target.slot === slot || firstLeg(node.state, slot, target.slot) !== undefined)
}

/**
 * Walks a playing controller to one of its states by the shortest chain of transitions. Conditions are ignored; exit
 * times and fades are waited for. A transition from `'*'` whose conditions hold ends the journey.
 */
export function travel(world: World, eid: number, state: StateRef): void {
  const entity = visit(animatedStore(world, eid), eid)
  const target = findState(entity.library, state)
  findTraveller(entity, target)
  entity.store.tracer?.command(eid, 'travel', target.name)
  openTree(entity)
  const { controller, goal } = findTraveller(entity, target)
  setGoal(entity, controller.row, goal)
}

/** The first playing controller with a way to a state, and that state's node in it. Throws if there is none. */
function findTraveller(entity: Entity, target: State): { controller: Playing; goal: Node } {
  let stuck: Playing | undefined
  for (let controller = readPlaying(entity); controller; controller = controller.after) {
    const { node, flags } = controller
    const goal = node.kind === Kind.Controller && !(flags & Flag.Leaving) && nodeUnder(node, target)
    if (goal && canReach(controller, goal)) return { controller, goal }
    if (goal) stuck = controller
  }
  const cause = stuck
    ? `No transitions of ${show(stuck.node.state.name)} lead from ${show(stuck.current?.node.state.name)} to ${show(target.name)}.`
    : `Entity ${entity.eid} plays no controller that has the state ${show(target.name)}.`
  throw new AnimationError('invalid-argument', cause)
}
