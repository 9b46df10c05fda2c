// A turn among solo rows: the row takes another clip at the same phase.
import { Kind, type Node } from '../../components/library'
import { Flag } from '../../components/playback'
import { isTree, type Entity } from '../../components/store'
import { forgetAngles } from '../channels/angles'
import { turnDirection, type Sets } from '../tree/directions'
import { moveAcross } from '../tree/track'
import { turnTree } from '../tree/turn'
import { firstClip } from './begin'
import { toSolo, toTree } from './forms'
import { openEntity } from './open'
import { clipOf, findPace, Motion, placeRow, readPosition, SLOWEST_PACE } from './rows'
import { retime } from './sleep'
import { keepRowsInStep, recheckRow } from './sync-groups'

const motion = /* @__PURE__ */ new Motion()

/** Turns an entity's directional sets to its heading. It sleeps on if none has to turn. */
export function turnSets(entity: Entity, sets: Sets): void {
  if (isTree(entity)) return turnTree(entity, sets)
  const { Animator, Solo, eid } = entity
  for (let row = Animator.first[eid]; row; row = Solo.next[row]) {
    for (let level = 0, clip = clipOf(entity, row); level < clip.level; level++) {
      const set = clip.path[level]
      if (set.kind !== Kind.Directional) continue
      const shown = clip.path[level + 1]
      const leaving = level >= Solo.level[row] && (Solo.flags[row] & Flag.Quiet) !== 0
      const child = turnDirection(entity, set, shown, leaving, sets)
      if (child === shown) continue
      openEntity(entity)
      if (child.timing === clip.timing) Solo.stop[row] += child.track.firstStops[0] - clip.track.firstStops[0]
      else if (!turnRow(entity, row, child)) return turnAsTree(entity, sets)
      forgetAngles(entity.store.angles.solo, row, Solo.capacity)
      clip = clipOf(entity, row)
    }
  }
}

function turnAsTree(entity: Entity, sets: Sets): void {
  toTree(entity)
  turnTree(entity, sets)
  toSolo(entity)
}

/**
 * Moves a row to a child of a set with another timing. Tells whether it could: both must be clips that run the same way, and no
 * window may be open.
 */
function turnRow(entity: Entity, row: number, child: Node): boolean {
  const { Animator, Solo, eid } = entity
  const old = clipOf(entity, row)
  const direction = Animator.direction[eid]
  const clip = child.synced === true && Solo.windows[row] === 0 ? firstClip(entity, child) : undefined
  motion.speed = Solo.speed[row]
  if (clip === undefined || clip.factor < 0 !== old.factor < 0 || findPace(entity, clip, motion).pace > SLOWEST_PACE) {
    Animator.direction[eid] = direction
    return false
  }

  moveAcross(readPosition(entity, row, motion), old.track, clip.track, true)
  Solo.pace[row] = motion.pace
  placeRow(entity, row, clip, motion)
  retime(entity, row)
  recheckRow(entity, row)
  keepRowsInStep(entity)
  return true
}
