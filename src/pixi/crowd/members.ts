import { AnimationError } from '../../../components/error'
import { grownCapacity, resized } from '../../../components/table'
import { LINE } from './data-texture'

/** A crowd's entities, in the order added. Leaving makes a hole, so that it is quick and keeps the others' order. */
export class Members {
  /** Entity ids, with −1 for a hole. */
  order = new Int32Array(0)
  length = 0
  holes = 0
  /** By entity id: its skin, or 0 if it is no member, and its place in `order`. */
  skin = new Int32Array(0)
  place = new Int32Array(0)
}

const MOST_MEMBERS = LINE * LINE

export function skinOf(members: Members, eid: number): number {
  return eid >= 0 && eid < members.skin.length ? members.skin[eid] : 0
}

/** Puts an entity last. The caller gives it its skin. */
export function join(members: Members, eid: number): void {
  if (members.length - members.holes === MOST_MEMBERS) {
    throw new AnimationError('limit-exceeded', `A crowd has at most ${MOST_MEMBERS} members.`)
  }
  if (eid >= members.skin.length) {
    members.skin = resized(members.skin, grownCapacity(eid))
    members.place = resized(members.place, members.skin.length)
  }
  if (members.length === members.order.length) {
    closeHoles(members)
    members.order = resized(members.order, grownCapacity(members.length))
  }
  members.place[eid] = members.length
  members.order[members.length++] = eid
}

export function leave(members: Members, eid: number): void {
  members.order[members.place[eid]] = -1
  members.skin[eid] = 0
  members.holes++
}

export function closeHoles(members: Members): void {
  if (members.holes === 0) return
  const { order, place, length } = members
  let kept = order.indexOf(-1)
  for (let i = kept + 1; i < length; i++) {
    const eid = order[i]
    if (eid < 0) continue
    place[eid] = kept
    order[kept++] = eid
  }
  members.length = kept
  members.holes = 0
}
