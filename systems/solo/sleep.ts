// A solo row counts down to its own stops. All else that a solo entity can be due for shares `Animator.wait`: the ends of
// fades, a queue, an `endTime`, and what has to be done at once. To change those, the entity must be woken.
import { AnimatorFlag } from '../../components/animator'
import { include } from '../../components/entity-set'
import { EPSILON } from '../../components/limits'
import { Ending, StopWord } from '../../components/stops'
import type { Entity, Store } from '../../components/store'
import { busyLayers, moveFade, moveLayerFades, type Timing } from '../tree/fades'
import { LONGEST_WAIT } from '../tree/sleep'

/** Whether what a solo entity waits for may be due by the present, or tie with a stop that is. */
export function isWaking({ Animator }: Store, eid: number): boolean {
  return Animator.wait[eid] <= 2 * EPSILON
}

/** Moves a solo entity's fades to `entity.ahead`, before which none may end. */
export function moveFades(entity: Entity): void {
  const { fade, next } = entity.Solo
  for (let row = entity.Animator.first[entity.eid]; row; row = next[row]) moveFade(entity, fade[row])
  moveLayerFades(entity)
  entity.ahead = 0
}

/** Brings a solo entity's fades to `entity.at`. A step will work out anew what it waits for. */
export function wakeRows(entity: Entity): void {
  const { store, Animator, eid } = entity
  if (entity.ahead !== 0) moveFades(entity)
  Animator.wait[eid] = 0 - entity.late
  include(store.running, eid)
}

/** For an entity on which a cross-fade has begun. If it waits for nothing else, it needs no step before the end of that. */
export function awaitFade(entity: Entity, { seconds }: Timing): void {
  const { Animator, eid } = entity
  const wait = seconds / Math.abs(Animator.speed[eid])
  if (Animator.wait[eid] < Infinity || busyLayers(entity) !== 0 || wait > LONGEST_WAIT) return wakeRows(entity)
  entity.ahead = seconds
  moveFades(entity)
  entity.ahead = -seconds
  Animator.wait[eid] = wait - entity.late
  include(entity.store.running, eid)
}

/** For a row whose clock has changed: wakes the entity, if what it waits for may depend on that. */
export function retime(entity: Entity, row: number): void {
  const { store, Animator, Solo, eid } = entity
  const endsEarly = store.stops.words[Solo.stop[row] * StopWord.Count + StopWord.Kind] & Ending.Early
  if (endsEarly || Solo.wait[row] === Infinity || Animator.flags[eid] & AnimatorFlag.Layered) wakeRows(entity)
}
