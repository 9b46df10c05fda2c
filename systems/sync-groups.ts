import { Kind } from '../components/library'
import { EPSILON } from '../components/limits'
import { Flag } from '../components/playback'
import type { Store } from '../components/store'
import { copyPhase, openWindowsSoon, placeClock, recheckExits } from './clock'
import { driverOf, firstChild, nodeOf, reporterOf } from './rows'

/** Members whose phases differ by less than this share of a cycle are in step. */
const IN_STEP = 1e-7

/** The member of a group that the others follow: the first on the lowest layer that is not fading out, or 0. */
function leaderOf(store: Store, syncGroup: number, orLeaving: boolean): number {
  const { Playback } = store
  let leaving = 0
  for (let row = store.Animator.first[store.focus.eid]; row; row = Playback.after[row]) {
    if (nodeOf(store, row).state.syncGroup !== syncGroup || !hasPhase(store, Playback.clock[row])) continue
    const clock = Playback.clock[row]
    if (Playback.flags[reporterOf(store, row)] & Flag.Ended && nodeOf(store, clock).track.laps < Infinity) continue
    if (!(Playback.flags[row] & (Flag.Leaving | Flag.Outgoing))) return clock
    leaving = clock
  }
  return orLeaving ? leaving : 0
}

function hasPhase(store: Store, clock: number): boolean {
  const node = nodeOf(store, clock)
  return node.kind === Kind.Clip && node.track.cycle > 0
}

/** Starts the members in a new playback's tree at the phase of their groups. It must not be in the flat list yet. */
export function joinSyncGroups(store: Store, row: number): void {
  const { syncGroup } = nodeOf(store, row).state
  const leader = syncGroup && leaderOf(store, syncGroup, true)
  const clock = driverOf(store, row)
  // At the very end of its lap, the leader's phase is that of a start.
  const midLap = leader && store.Playback.time[leader] < nodeOf(store, leader).track.cycle - EPSILON
  if (midLap && hasPhase(store, clock)) {
    copyPhase(store, leader, clock, false)
    openWindowsSoon(store, clock)
  }
  for (let child = firstChild(store, row); child; child = store.Playback.next[child]) joinSyncGroups(store, child)
}

/** Gives each member its leader's cycles per second, and brings back a loop that a seek or a pause left behind. */
export function keepGroupsInStep(store: Store): void {
  const { Playback, focus } = store
  const { rate, time, flags } = Playback
  for (let row = store.Animator.first[focus.eid]; row; row = Playback.after[row]) {
    const { syncGroup } = nodeOf(store, row).state
    const clock = Playback.clock[row]
    const leader = syncGroup && leaderOf(store, syncGroup, false)
    if (!leader || leader === clock || rate[clock] === 0 || !hasPhase(store, clock)) continue

    const own = nodeOf(store, clock).track
    const led = nodeOf(store, leader).track
    rate[clock] = rate[leader] * (own.cycle / led.cycle)
    const apart = Math.abs(time[clock] / own.cycle - time[leader] / led.cycle)
    const comparable =
      own.laps === Infinity && led.laps === Infinity && !((flags[clock] ^ flags[leader]) & Flag.Reversed)
    if (!comparable || flags[row] & Flag.Leaving || Math.min(apart, Math.abs(1 - apart)) < IN_STEP) continue
    focus.time = time[leader] * (own.cycle / led.cycle)
    focus.laps = Playback.laps[clock]
    flags[clock] &= ~Flag.AtRest
    placeClock(store, clock)
    recheckExits(store, clock)
  }
}
