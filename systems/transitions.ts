import { AnimatorFlag } from '../components/animator'
import { include } from '../components/entity-set'
import { Cause, resetRequest } from '../components/focus'
import { EPSILON } from '../components/limits'
import { Kind, type Node, type Span, type Transition } from '../components/library'
import { Flag } from '../components/playback'
import type { Store } from '../components/store'
import { enableColumn } from '../components/table'
import { catchUp } from './catch-up'
import { conditionHolds, conditionsHold, isConditional, readParameters, useTriggers } from './conditions'
import { cut } from './cut'
import { findChildEnd } from './ends'
import { keepSlot } from './kept'
import { measure } from './measure'
import { readTravel } from './read'
import { firstLeg } from './routes'
import { currentChild, firstChild, goalOf, nodeOf } from './rows'
import { switchState } from './switch-state'

/** When a controller looks at its transitions, other than at an exit time, which is given by its transition's index. */
export const enum Occasion {
  /** The start of an update: all of them. */
  Update = -1,
  /** Within a step: only hand-overs. */
  Step = -2,
}

/** Takes the first of a controller's transitions that applies, and tells whether there was one. */
export function tryTransitions(store: Store, row: number, occasion: Occasion | number): boolean {
  const { Playback } = store
  const node = nodeOf(store, row)
  const plain = store.Animator.flags[store.focus.eid] & AnimatorFlag.Plain
  const child = plain ? store.Animator.lead[store.focus.eid] : currentChild(store, row)
  const flags = Playback.flags[row]
  const leg = plain ? undefined : nextLeg(store, row, node)
  if (flags & Flag.Locked && Playback.fade[child]) return false

  const { transitions } = node.state.children[nodeOf(store, child).slot]
  readParameters(store)
  for (let i = 0; i < transitions.length; i++) {
    const edge = transitions[i]
    if (edge !== leg && !conditionHolds(edge)) continue
    const onConditions = edge !== leg && isConditional(edge)
    if (onConditions) {
      if (flags & (Flag.Took | Flag.Leaving) || (occasion !== Occasion.Update && occasion !== edge.index)) continue
      if ((leg && edge.from >= 0) || !conditionsHold(edge)) continue
    } else if (leg && (edge !== leg || (!edge.exitTime && Playback.fade[child]))) continue
    if (edge.exitTime && occasion !== edge.index && !exitHolds(store, child, edge.exitTime)) continue
    take(store, row, edge, onConditions ? Cause.Condition : leg ? Cause.Travel : Cause.Exit)
    return true
  }
  return false
}

/** An endless loop's exit time holds only at the moment that it is crossed. Any other holds from then on. */
function exitHolds(store: Store, child: number, exitTime: Span): boolean {
  const { Playback, focus } = store
  const clock = Playback.clock[child]
  const { track, kind } = nodeOf(store, clock)
  if (track.ends[0] === Infinity && track.cycle < Infinity) return false

  let limit = Infinity
  if (kind === Kind.Sequence && !(Playback.flags[currentChild(store, clock)] & Flag.Ended)) {
    findChildEnd(store, clock)
    limit = focus.time - 2 * EPSILON
  }
  readTravel(store, clock)
  measure(focus, exitTime, track)
  return (focus.laps ? focus.laps * track.cycle : 0) + Math.min(focus.time, limit) >= focus.seconds - EPSILON
}

function take(store: Store, row: number, edge: Transition, cause: Cause): void {
  const { Playback, focus } = store
  const node = nodeOf(store, row)
  let flags = Playback.flags[row] & ~Flag.Locked
  if (!edge.interruptible) flags |= Flag.Locked
  if (cause === Cause.Travel) flags |= Flag.Check
  if (cause === Cause.Condition) flags |= Flag.Took
  Playback.flags[row] = flags
  if (node.state.keepState) keepSlot(store, node, edge.to)

  const request = resetRequest(store.request, cause)
  request.fade = edge.fade
  request.fadeMode = edge.fadeMode
  request.easing = edge.easing
  request.startTime = edge.startTime
  const to = node.children[edge.to]
  if (cause !== Cause.Condition || !cut(store, to, edge)) {
    const inner = Playback.inner[row]
    if (cause === Cause.Condition && goalOf(store, inner)) store.Group.goal[inner] = 0
    catchUp(store)
    switchState(store, inner, to, edge)
  }
  if (cause === Cause.Condition) useTriggers(store, edge)
  if (mayFollowOn(node.state.children[edge.to].transitions)) include(store.steered, focus.eid)
  else Playback.flags[row] &= ~Flag.Took
}

/** Whether any of a state's transitions could be taken without a parameter changing first, which brings another look. */
function mayFollowOn(transitions: readonly Transition[]): boolean {
  for (let i = 0; i < transitions.length; i++) {
    if (conditionsHold(transitions[i]) && isConditional(transitions[i])) return true
  }
  return false
}

/** The child of `parent` that is `node` or holds it. */
export function childTowards(parent: Node, node: Node | undefined): Node | undefined {
  while (node && node.parent !== parent) node = node.parent
  return node
}

/** The transition that a travelling controller takes next. On arrival, the goal passes to the controllers inside. */
function nextLeg(store: Store, row: number, node: Node): Transition | undefined {
  const { Group, Playback, focus } = store
  const inner = Playback.inner[row]
  const goal = goalOf(store, inner)
  if (!goal) return undefined
  const child = currentChild(store, row)
  const target = childTowards(node, focus.library.nodes[goal - 1])
  const leg = target && firstLeg(node.state, nodeOf(store, child).slot, target.slot)
  if (leg) return leg
  Group.goal[inner] = 0
  setGoal(store, child, goal)
  return undefined
}

/** Sends the outermost controllers in a playback that hold a node towards it. `goal` is 1 + the node's index. */
export function setGoal(store: Store, row: number, goal: number): void {
  const { Playback, focus } = store
  const node = nodeOf(store, row)
  if (!childTowards(node, focus.library.nodes[goal - 1])) return
  if (node.kind === Kind.Controller) {
    enableColumn(store.Group, 'goal')
    store.Group.goal[Playback.inner[row]] = goal
    Playback.flags[row] |= Flag.Check
  } else for (let child = firstChild(store, row); child; child = Playback.next[child]) setGoal(store, child, goal)
}
