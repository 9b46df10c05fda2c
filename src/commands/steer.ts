import type { World } from 'bitecs'
import { AnimationError } from '../../components/error'
import { Kind, type Node, type State } from '../../components/library'
import { Flag } from '../../components/playback'
import type { Store } from '../../components/store'
import { show } from '../../components/suggest'
import { animatedStore } from '../../components/world'
import { focusOn, openEntity } from '../../systems/catch-up'
import { firstLeg } from '../../systems/routes'
import { currentChild, nodeOf } from '../../systems/rows'
import { childTowards, setGoal } from '../../systems/transitions'
import { findState, type StateRef } from '../library/handles'
import { libraryIn } from './arguments'

/** Lets the endless loop in each playing sequence finish its cycle and move on. A loop not yet reached plays once. */
export function release(world: World, eid: number): void {
  const store = animatedStore(world, eid)
  const { Playback } = store
  openEntity(store, eid)
  store.tracer?.command(eid, 'release', undefined)
  for (let row = store.Animator.first[eid]; row; row = Playback.after[row]) {
    if (nodeOf(store, row).kind === Kind.Sequence) Playback.flags[row] |= Flag.Released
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

function canReach(store: Store, row: number, goal: Node): boolean {
  const node = nodeOf(store, row)
  const { slot } = nodeOf(store, currentChild(store, row))
  const target = childTowards(node, goal)
  return target !== undefined && (target.slot === slot || firstLeg(node.state, slot, target.slot) !== undefined)
}

/**
 * Walks a playing controller to one of its states by the shortest chain of transitions. Conditions are ignored; exit
 * times and fades are waited for. A transition from `'*'` whose conditions hold ends the journey.
 */
export function travel(world: World, eid: number, state: StateRef): void {
  const store = animatedStore(world, eid)
  const { Playback } = store
  const target = findState(libraryIn(store, eid), state)
  focusOn(store, eid)
  let cause = `Entity ${eid} plays no controller that has the state ${show(target.name)}.`
  for (let row = store.Animator.first[eid]; row; row = Playback.after[row]) {
    const node = nodeOf(store, row)
    const goal = node.kind === Kind.Controller && !(Playback.flags[row] & Flag.Leaving) && nodeUnder(node, target)
    if (!goal) continue
    if (canReach(store, row, goal)) {
      openEntity(store, eid)
      store.tracer?.command(eid, 'travel', target.name)
      return setGoal(store, row, goal.index + 1)
    }
    const from = nodeOf(store, currentChild(store, row)).state.name
    cause = `No transitions of ${show(node.state.name)} lead from ${show(from)} to ${show(target.name)}.`
  }
  throw new AnimationError('invalid-argument', cause)
}
