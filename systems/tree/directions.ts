// Directions and headings are in eighths of a turn, clockwise on screen from the right.
import { AnimatorFlag } from '../../components/animator'
import type { Node, State } from '../../components/library'
import { EPSILON } from '../../components/limits'
import type { Entity, Store } from '../../components/store'
import { enableColumn } from '../../components/table'
import { setSide } from './sides'

export const DOWN = 2
/** In radians. */
export const EIGHTH = Math.PI / 4

/** By direction: its unit vector. */
export const COS = /* @__PURE__ */ Float64Array.of(
  1,
  Math.SQRT1_2,
  0,
  -Math.SQRT1_2,
  -1,
  -Math.SQRT1_2,
  0,
  Math.SQRT1_2,
)
export const SIN = /* @__PURE__ */ Float64Array.of(
  0,
  Math.SQRT1_2,
  1,
  Math.SQRT1_2,
  0,
  -Math.SQRT1_2,
  -1,
  -Math.SQRT1_2,
)

/** By direction: the side that it leans to, as in `setSide`. */
const SIDES = /* @__PURE__ */ Int8Array.of(1, 1, 0, -1, -1, -1, 0, 1)

/** A vector leans to a side once it is nearer to a diagonal than to the vertical. */
export const LEAN = /* @__PURE__ */ Math.tan(EIGHTH / 2)
/** The nearest direction by how a vector leans: up, level and down, each from left to right. */
const NEAREST = /* @__PURE__ */ Uint8Array.of(5, 6, 7, 4, 2, 0, 3, 2, 1)
/** The squared cosine within which a direction is the nearest beyond any tie. */
const CLEARLY = 0.8536

/** The angle of an entity's last facing vector. */
export function headingOf({ Animator }: Store, eid: number): number {
  const { facing } = Animator
  if (facing.length === 0 || (facing[2 * eid] === 0 && facing[2 * eid + 1] === 0)) return DOWN
  const angle = Math.atan2(facing[2 * eid + 1], facing[2 * eid]) / EIGHTH
  return (angle < 0 ? angle + 8 : angle + 0) % 8
}

export function enableFacing({ Animator }: Store): void {
  enableColumn(Animator, 'facing', 2)
  enableColumn(Animator, 'leeway')
}

/** For an entity whose facing is known as an angle alone. */
export function setHeading(store: Store, eid: number, heading: number): void {
  if (heading !== DOWN) enableFacing(store)
  const { facing } = store.Animator
  if (facing.length === 0) return
  facing[2 * eid] = heading === DOWN ? 0 : Math.cos(heading * EIGHTH)
  facing[2 * eid + 1] = heading === DOWN ? 0 : Math.sin(heading * EIGHTH)
}

/** The slot of the child that a set shows for the entity's facing, given the direction shown so far. */
export function pickDirection({ Animator, eid }: Entity, { children, slots, reach }: State, present: number): number {
  const { facing } = Animator
  let x = facing.length > 0 ? facing[2 * eid] : 0
  let y = facing.length > 0 ? facing[2 * eid + 1] : 0
  // Scaled so that its square neither overflows nor vanishes.
  const size = Math.abs(x) + Math.abs(y)
  x = size > 0 ? x / size : 0
  y = size > 0 ? y / size : 1
  const along = x * COS[present] + y * SIN[present]
  const square = x * x + y * y
  if (slots[present] >= 0 && along * Math.abs(along) >= reach * square) return slots[present]
  const nearest =
    NEAREST[
      4 +
        (+(x > LEAN * Math.abs(y)) - +(-x > LEAN * Math.abs(y))) +
        3 * (+(y > LEAN * Math.abs(x)) - +(-y > LEAN * Math.abs(x)))
    ]
  if (slots[nearest] >= 0 && (x * COS[nearest] + y * SIN[nearest]) ** 2 > CLEARLY * square) return slots[nearest]

  const side = Animator.flags[eid] & AnimatorFlag.Leftward ? -1 : 1
  let best = 0
  let most = -Infinity
  for (let slot = 0; slot < children.length; slot++) {
    const { direction } = children[slot]
    // A tie goes to the more horizontal direction, and then to the side last faced.
    const lean = COS[direction]
    const score = x * lean + y * SIN[direction] + EPSILON * (4 * Math.abs(lean) + (lean * side) / 2)
    if (score <= most) continue
    most = score
    best = slot
  }
  return best
}

/** The child that a set starts in. A set that lacks the entity's direction leaves it for the next one that has it. */
export function startDirection(entity: Entity, set: Node): Node {
  const { Animator, eid } = entity
  const present = Animator.direction[eid]
  const child = set.children[pickDirection(entity, set.state, present)]
  if (set.state.slots[present] >= 0) Animator.direction[eid] = child.direction
  return child
}

/** What a turn has found of an entity's sets. */
export class Sets {
  /** The directions that they show now, one bit each. */
  shown = 0
  /** Whether any of them is not leaving. */
  leads = false
  /** The greatest `State.reach` among them. */
  reach = NaN
}

/** The child that a playing set turns to from the one that it shows. Unless it is leaving, the entity remembers that direction. */
export function turnDirection(
  entity: Entity,
  { state, children }: Node,
  shown: Node,
  leaving: boolean,
  sets: Sets,
): Node {
  const child = children[pickDirection(entity, state, shown.direction)]
  const { direction } = child
  sets.shown |= 1 << direction
  if (state.reach > sets.reach) sets.reach = state.reach
  if (leaving === true) return child
  sets.leads = true
  entity.Animator.direction[entity.eid] = direction
  setSide(entity.store, entity.eid, SIDES[direction])
  return child
}
