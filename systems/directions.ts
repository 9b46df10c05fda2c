// Directions and headings are in eighths of a turn, clockwise on screen from the right.
import { AnimatorFlag } from '../components/animator'
import { EPSILON } from '../components/limits'
import type { State } from '../components/library'
import type { Store } from '../components/store'
import { enableColumn } from '../components/table'

export const DOWN = 2

/** How far each direction leans to the right. */
const RIGHTWARD = [2, 1, 0, -1, -2, -1, 0, 1]

/** The slot of the child that a set shows for the focused entity's heading, given the direction shown so far. */
export function pickDirection(store: Store, { children, hysteresis }: State, present: number): number {
  const { Animator, focus } = store
  const heading = headingOf(store, focus.eid)
  const side = Animator.flags[focus.eid] & AnimatorFlag.Leftward ? -1 : 1
  let best = 0
  let least = Infinity
  for (let slot = 0; slot < children.length; slot++) {
    const { direction } = children[slot]
    const apart = Math.abs(heading - direction)
    const distance = Math.min(apart, 8 - apart)
    if (direction === present && distance <= 4 / children.length + hysteresis + EPSILON) return slot
    // A tie goes to the more horizontal direction, and then to the side last faced.
    const lean = RIGHTWARD[direction]
    const score = distance - EPSILON * (4 * Math.abs(lean) + (lean * side > 0 ? 1 : 0))
    if (score < least) {
      least = score
      best = slot
    }
  }
  return best
}

/** Remembers the side that a direction leans to, if any. */
export function noteSide({ Animator, focus }: Store, direction: number): void {
  if (RIGHTWARD[direction] < 0) Animator.flags[focus.eid] |= AnimatorFlag.Leftward
  else if (RIGHTWARD[direction] > 0) Animator.flags[focus.eid] &= ~AnimatorFlag.Leftward
}

/** The slot that a set starts in. A set that lacks the entity's direction leaves it for the next one that has it. */
export function startDirection(store: Store, state: State): number {
  const { Animator, focus } = store
  const present = Animator.direction[focus.eid]
  const slot = pickDirection(store, state, present)
  for (let i = 0; i < state.children.length; i++) {
    if (state.children[i].direction === present) Animator.direction[focus.eid] = state.children[slot].direction
  }
  return slot
}

/** The angle of an entity's last facing vector. In its column 0 stands for down, which it starts with, and 8 for right. */
export function headingOf({ Animator }: Store, eid: number): number {
  return Animator.heading.length > 0 && Animator.heading[eid] ? Animator.heading[eid] % 8 : DOWN
}

/** Sets the focused entity's heading to `focus.value`. */
export function setHeading({ Animator, focus }: Store): void {
  if (focus.value !== DOWN) enableColumn(Animator, 'heading')
  if (Animator.heading.length > 0) Animator.heading[focus.eid] = focus.value || 8
}
