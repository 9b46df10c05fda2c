import { exclude, includes } from '../../components/entity-set'
import { EPSILON } from '../../components/limits'
import { Flag } from '../../components/playback'
import { isTree, type Entity } from '../../components/store'
import { history } from '../tree/history'
import { LONGEST_WAIT, sleepForGood } from '../tree/sleep'
import { Position } from '../tree/track'
import { findRowMoment, RowMoment } from './find-moment'
import { toTree } from './forms'
import { readPosition } from './rows'
import { isWaking, moveFades } from './sleep'
import { takeRowMoment } from './take-moment'

/** With more hand-overs than this in one step, a tree takes over. It knows the limit on them. */
const MANY_HAND_OVERS = 16
/** So it does in a step of more seconds than this, in which the sum of many waits would be rounded. */
const LONG_STEP = 2

const position = /* @__PURE__ */ new Position()
const next = /* @__PURE__ */ new RowMoment()

/**
 * Takes a solo entity from one moment to the next, until it has come from `entity.late` to the present. At a moment that rows
 * cannot take it becomes a tree, with the rest of the step still ahead of it.
 */
export function stepRows(entity: Entity): void {
  const { store, Animator, eid } = entity
  for (findRowMoment(entity, next); next.until <= EPSILON; findRowMoment(entity, next)) {
    const late = next.until < 0 ? Math.min(-next.until, entity.late) : 0
    const passes = late < entity.late - EPSILON / 1000
    entity.late = late
    entity.at = store.elapsed - late
    entity.ahead = Animator.wait[eid] < Infinity ? (-late - Animator.wait[eid]) * Math.abs(Animator.speed[eid]) : 0
    if (passes && includes(store.starting, eid)) leaveRest(entity)
    history?.noteMoment(entity, next)
    if (late > LONG_STEP || entity.handOvers >= MANY_HAND_OVERS || !takeRowMoment(entity, next)) toTree(entity)
    if (isTree(entity)) return
  }

  if (!isWaking(store, eid)) return
  if (next.later === Infinity) return sleepForGood(entity)
  const wait = Math.min(next.later, LONGEST_WAIT)
  entity.ahead = (wait - Animator.wait[eid]) * Math.abs(Animator.speed[eid])
  Animator.wait[eid] = wait
  if (entity.ahead !== 0) moveFades(entity)
}

/** Notes, for an entity in `Store.starting`, that time has passed or an update is over. */
export function leaveRest(entity: Entity): void {
  const { store, Solo, eid } = entity
  const { flags } = Solo
  let atRest = false
  for (let row = entity.Animator.first[eid]; row !== 0; row = Solo.next[row]) {
    flags[row] &=
      Solo.laps[row] > 0 || readPosition(entity, row, position).time > EPSILON
        ? ~(Flag.Fresh | Flag.AtRest)
        : ~Flag.Fresh
    if (flags[row] & Flag.AtRest) atRest = true
  }
  if (!atRest) exclude(store.starting, eid)
}
