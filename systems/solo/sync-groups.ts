// Sync groups among solo rows, by the rules of tree/sync-groups.ts.
import { include } from '../../components/entity-set'
import { Type } from '../../components/events'
import { Kind, nextTransition, type Node } from '../../components/library'
import { Flag } from '../../components/playback'
import type { Entity } from '../../components/store'
import { isOutOfStep } from '../tree/sync-groups'
import { Position } from '../tree/track'
import { exitHolds } from './implied'
import { setWindows } from './lifecycle'
import { clipOf, paceOf, placeRow, readPosition, setPace, stopOf, timeOf } from './rows'
import { retime, wakeRows } from './sleep'

const position = /* @__PURE__ */ new Position()

/** The sync group that a clip keeps in step with, or 0. */
export function syncGroupOf({ grouped, track }: Node): number {
  return grouped !== undefined && track.cycle > 0 ? grouped.state.syncGroup : 0
}

/** The row that the others of a group follow: the first that is not fading out, or with `orLeaving` else the last. */
export function leaderRow(entity: Entity, syncGroup: number, orLeaving: boolean): number {
  const { Solo } = entity
  let leaving = 0
  for (let row = entity.Animator.first[entity.eid]; row; row = Solo.next[row]) {
    const clip = clipOf(entity, row)
    const { track, grouped } = clip
    const flags = Solo.flags[row]
    if (syncGroupOf(clip) !== syncGroup || (flags & Flag.Ended && track.laps < Infinity)) continue
    if (!(flags & (grouped?.level === Solo.level[row] ? Flag.Outgoing : Flag.Quiet))) return row
    leaving = row
  }
  return orLeaving ? leaving : 0
}

/** A clock that has jumped may be past an exit time without having crossed it, so its controller must look again. */
export function recheckRow(entity: Entity, row: number): void {
  const { reporter } = clipOf(entity, row)
  if (reporter.parent?.kind !== Kind.Controller) return
  const { state } = reporter.parent
  const { slot } = reporter
  for (let edge = nextTransition(state, slot); edge; edge = nextTransition(state, slot, edge)) {
    if (!edge.exitTime || !exitHolds(entity, row, reporter, edge.exitTime)) continue
    entity.Solo.flags[row] |= Flag.Check
    include(entity.store.steered, entity.eid)
    return wakeRows(entity)
  }
}

/** Gives each row of a group its leader's cycles per second and phase. It must run after any change to the rows. */
export function keepRowsInStep(entity: Entity): void {
  if (entity.library.hasSyncGroups === false) return
  const { Animator, Solo, eid } = entity
  for (let row = Animator.first[eid]; row; row = Solo.next[row]) {
    const clip = clipOf(entity, row)
    const syncGroup = syncGroupOf(clip)
    if (syncGroup === 0) continue
    const leader = leaderRow(entity, syncGroup, false) || row
    const led = clipOf(entity, leader)
    setPace(entity, row, paceOf(entity, led, Solo.speed[leader]) * (led.track.cycle / clip.track.cycle))
    if (leader !== row) follow(entity, row, leader)
    retime(entity, row)
  }
}

function follow(entity: Entity, row: number, leader: number): void {
  const { flags } = entity.Solo
  const clip = clipOf(entity, row)
  const own = clip.track
  const led = clipOf(entity, leader).track
  if (flags[row] & Flag.Quiet || (flags[row] ^ flags[leader]) & Flag.Reversed) return
  if (!isOutOfStep(own, led, timeOf(entity, row) / own.cycle - timeOf(entity, leader) / led.cycle)) return
  readPosition(entity, row, position).time = timeOf(entity, leader) * (own.cycle / led.cycle)
  flags[row] &= ~Flag.AtRest
  placeRow(entity, row, clip, position)
  setWindows(entity, row, ~stopOf(entity, row).open, Type.Close)
  recheckRow(entity, row)
}
