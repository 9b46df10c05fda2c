import { Kind, StopKind, type Track } from '../../components/library'
import { EPSILON } from '../../components/limits'
import { Flag } from '../../components/playback'
import { Cause } from '../../components/request'
import type { Entity } from '../../components/store'
import { copyPhase, openWindowsSoon, placeClock, positionOf, recheckExits } from './clock'
import { driverOf, firstChild, hostOf, isHeld, nodeOf, reporterOf } from './rows'
import { endOn, firstStop } from './track'

/** Members whose phases differ by less than this share of a cycle are in step. */
const IN_STEP = 1e-7

/** The member of a group that the others follow: the first on the lowest layer that is not fading out, or 0. */
function leaderOf(entity: Entity, syncGroup: number, orLeaving: boolean): number {
  const { Playback } = entity
  let leaving = 0
  for (let row = entity.Animator.first[entity.eid]; row; row = Playback.after[row]) {
    const clock = Playback.clock[row]
    if (nodeOf(entity, row).state.syncGroup !== syncGroup || !hasPhase(entity, clock)) continue
    if (Playback.flags[reporterOf(entity, row)] & Flag.Ended && nodeOf(entity, clock).track.laps < Infinity) continue
    if (isHeld(entity, clock)) continue
    if (!(Playback.flags[row] & (Flag.Leaving | Flag.Outgoing))) return clock
    leaving = clock
  }
  return orLeaving ? leaving : 0
}

function hasPhase(entity: Entity, clock: number): boolean {
  const node = nodeOf(entity, clock)
  return node.kind === Kind.Clip && node.track.cycle > 0
}

/** Starts the members in a new playback's tree at the phase of their groups. It must not be in the flat list yet. */
export function joinSyncGroups(entity: Entity, row: number, cause: Cause): void {
  const { Playback } = entity
  const { syncGroup } = nodeOf(entity, row).state
  const leader = syncGroup && leaderOf(entity, syncGroup, true)
  const clock = driverOf(entity, row)
  // At the very end of its lap, the leader's phase is that of a start.
  const midLap = leader && Playback.time[leader] < nodeOf(entity, leader).track.cycle - EPSILON
  if (midLap && hasPhase(entity, clock) && clock === clockAbove(entity, row)) {
    copyPhase(entity, leader, clock, false)
    if (cause > Cause.Condition && isOverdue(entity, clock)) Playback.laps[clock] = -1
    openWindowsSoon(entity, clock)
  }
  for (let child = firstChild(entity, row); child; child = Playback.next[child]) joinSyncGroups(entity, child, cause)
}

/** The clock that a new playback is going to read. */
function clockAbove(entity: Entity, row: number): number {
  while (nodeOf(entity, row).synced) row = hostOf(entity, row)
  return driverOf(entity, row)
}

/** Whether a loop that has just joined is past its end or an exit time. Those count from the next lap, or it would never play. */
function isOverdue(entity: Entity, clock: number): boolean {
  const { track } = nodeOf(entity, clock)
  if (track.laps < Infinity || track.ends[0] === Infinity) return false
  const { flags, time, cursor } = entity.Playback
  for (let i = firstStop(track, flags[clock], 0); i <= cursor[clock]; i++) {
    const { kind, at } = entity.library.stops[i]
    if (kind === StopKind.Exit && at <= time[clock] + EPSILON) return true
  }
  return endOn(track, flags[clock], 0) <= time[clock] + EPSILON
}

/** Whether a loop has been left behind by its leader. `phases` is the difference of their shares of a cycle. */
export function isOutOfStep(own: Track, led: Track, phases: number): boolean {
  const apart = Math.abs(phases)
  return own.laps === Infinity && led.laps === Infinity && Math.min(apart, Math.abs(1 - apart)) >= IN_STEP
}

/** Gives each member its leader's cycles per second, and brings back a loop that a seek or a pause left behind. */
export function keepGroupsInStep(entity: Entity): void {
  const { Playback } = entity
  const { rate, time, flags } = Playback
  for (let row = entity.Animator.first[entity.eid]; row; row = Playback.after[row]) {
    const { syncGroup } = nodeOf(entity, row).state
    const clock = Playback.clock[row]
    const leader = syncGroup && leaderOf(entity, syncGroup, false)
    if (!leader || leader === clock || rate[clock] === 0 || !hasPhase(entity, clock)) continue

    const own = nodeOf(entity, clock).track
    const led = nodeOf(entity, leader).track
    rate[clock] = rate[leader] * (own.cycle / led.cycle)
    if (flags[row] & Flag.Leaving || (flags[clock] ^ flags[leader]) & Flag.Reversed || isHeld(entity, clock)) continue
    if (!isOutOfStep(own, led, time[clock] / own.cycle - time[leader] / led.cycle)) continue
    const position = positionOf(entity, clock)
    position.time = time[leader] * (own.cycle / led.cycle)
    flags[clock] &= ~Flag.AtRest
    placeClock(entity, clock, position)
    recheckExits(entity, clock)
  }
}
