// A clock always counts upwards: backwards it runs on a mirrored lap with stops of its own.
import { include } from '../components/entity-set'
import { EPSILON } from '../components/limits'
import { Kind, StopKind, type Track } from '../components/library'
import { Flag } from '../components/playback'
import type { Store } from '../components/store'
import { findChildEnd } from './ends'
import { currentChild, hostOf, layerOf, nodeOf, reporterOf } from './rows'
import { carryWindows, closeWindows, fireStop, windowsAround } from './windows'

/** Endless loops stop counting here. */
export const MOST_LAPS = 2 ** 30 - 1

export function firstStop(track: Track, flags: number, laps: number): number {
  return track.firstStops[(flags & Flag.Reversed ? 2 : 0) + (laps >= track.laps - 1 ? 1 : 0)]
}

/** Turns the point `focus.laps`, `focus.time` into the same point as counted in the other direction. */
export function mirror({ focus }: Store, track: Track): void {
  const { cycle, laps } = track
  const time = Math.max(0, Math.min(focus.time, focus.laps >= laps - 1 ? track.lastCycle : cycle))
  if (!track.pingpong) {
    focus.time = cycle - time
    if (laps < Infinity) focus.laps = laps - 1 - focus.laps
    return
  }
  // A ping-pong reads the same both ways, about the middle of its first frame.
  const point = track.lastCycle - time
  const spills = point >= cycle - EPSILON && (laps === Infinity || focus.laps > 0)
  focus.time = spills ? Math.max(0, point - cycle) : point
  if (laps < Infinity) focus.laps = laps - 1 - focus.laps + (spills ? 1 : 0)
}

/**
 * Puts a clock at `focus.laps`, `focus.time`, and closes the windows that it has left. The stops at that very point
 * are still to come if the playback is fresh, and otherwise count as crossed.
 */
export function placeClock(store: Store, row: number): void {
  const { Playback, focus } = store
  const { stops } = focus.library
  const flags = Playback.flags[row]
  const passed = focus.time + (flags & Flag.Fresh ? -EPSILON : EPSILON)
  let cursor = firstStop(nodeOf(store, row).track, flags, focus.laps)
  while (stops[cursor].at <= passed && stops[cursor].kind !== StopKind.Wrap) cursor++
  Playback.time[row] = focus.time
  Playback.laps[row] = focus.laps
  Playback.cursor[row] = cursor
  closeWindows(store, row, ~stops[cursor].open)
}

/** Puts a clock at the start of its track, in its direction. */
export function resetClock(store: Store, row: number): void {
  const { Playback, focus } = store
  const { track } = nodeOf(store, row)
  Playback.flags[row] = (Playback.flags[row] & ~Flag.Missed) | Flag.Fresh | Flag.AtRest
  // Backwards, an endless ping-pong starts with its last frame.
  const atTurn = Playback.flags[row] & Flag.Reversed && track.pingpong && track.laps === Infinity
  focus.time = atTurn ? track.lastCycle - track.length : 0
  focus.laps = 0
  closeWindows(store, row, -1)
  placeClock(store, row)
}

/** Lets the state that a clock belongs to end again, and the sequences around it. */
export function reopenEnd(store: Store, clock: number): void {
  const { Playback, Group } = store
  const layer = layerOf(store, clock)
  for (let row = reporterOf(store, clock); ;) {
    Playback.flags[row] &= ~(Flag.Ended | Flag.Unheard)
    if (Group.ended[layer] === nodeOf(store, row).state.index + 1) Group.ended[layer] = 0
    const host = hostOf(store, row)
    if (!host || nodeOf(store, host).kind !== Kind.Sequence || currentChild(store, host) !== row) return
    row = reporterOf(store, host)
  }
}

/** A clock that has jumped may be past an exit time without having crossed it, so its controller must look again. */
export function recheckExits(store: Store, clock: number): void {
  const host = store.focus.library.hasControllers ? hostOf(store, reporterOf(store, clock)) : 0
  if (!host || nodeOf(store, host).kind !== Kind.Controller) return
  store.Playback.flags[host] |= Flag.Check
  include(store.steered, store.focus.eid)
}

/** Reverses a clock where it is; one at rest goes to its other end. */
export function turnClock(store: Store, row: number): void {
  const { Playback, focus } = store
  const { track } = nodeOf(store, row)
  const flags = (Playback.flags[row] = (Playback.flags[row] ^ Flag.Reversed) & ~Flag.Missed)
  if (flags & Flag.AtRest) return resetClock(store, row)

  focus.time = Playback.time[row]
  focus.laps = Playback.laps[row]
  mirror(store, track)
  const end = track.ends[flags & Flag.Reversed ? 1 : 0]
  if (track.laps === Infinity && Playback.flags[reporterOf(store, row)] & Flag.Ended) focus.laps = 0
  if (focus.laps * track.cycle + focus.time > end - EPSILON && end < track.total) {
    if (track.laps === Infinity) focus.laps--
    else Playback.flags[row] |= Flag.Missed
  }
  if (flags & Flag.Decisive) reopenEnd(store, row)
  placeClock(store, row)
  recheckExits(store, row)
  if (!(flags & Flag.Fresh) && focus.time > EPSILON) fireFrameMarkers(store, row)
}

/** Turning on the very edge of a frame brings up its neighbour, with the markers that belong to that. */
function fireFrameMarkers(store: Store, row: number): void {
  const { Playback, focus } = store
  const { stops } = focus.library
  const first = firstStop(nodeOf(store, row).track, Playback.flags[row], Playback.laps[row])
  for (let i = first; i < Playback.cursor[row]; i++) {
    const stop = stops[i]
    if (stop.kind === StopKind.Marker && stop.detail && stop.at > focus.time - EPSILON) fireStop(store, row, stop)
  }
}

/** Puts `to` at the phase and in the direction of `from`, on the same lap or on its first. */
export function copyPhase(store: Store, from: number, to: number, sameLap: boolean): void {
  const { Playback, focus } = store
  const source = nodeOf(store, from).track
  const { track } = nodeOf(store, to)
  const copied = Flag.Reversed | Flag.Fresh | Flag.AtRest | Flag.Missed
  Playback.flags[to] = (Playback.flags[to] & ~copied) | (Playback.flags[from] & copied)
  focus.laps = sameLap ? Math.min(Playback.laps[from], track.laps - 1) | 0 : 0
  const time = source.cycle > 0 ? Playback.time[from] * (track.cycle / source.cycle) : 0
  focus.time = focus.laps >= track.laps - 1 ? time : Math.min(time, track.cycle)
  placeClock(store, to)
  recheckExits(store, to)
}

/** Hands the clock of a mixer or directional set from one child to another, without repeating an event. */
export function handClock(store: Store, from: number, to: number): void {
  const { flags } = store.Playback
  copyPhase(store, from, to, true)
  flags[to] = (flags[to] & ~Flag.Opening) | (flags[from] & Flag.Opening)
  flags[from] &= ~Flag.Opening
  carryWindows(store, from, to)
}

/** Has the windows around a clock opened by the next step. */
export function openWindowsSoon(store: Store, row: number): void {
  if (windowsAround(store, row)) store.Playback.flags[row] |= Flag.Opening
}

/** A muted clock lets its cursor lag, so the events that it has passed meanwhile must be put behind it. */
export function unmuteClock(store: Store, row: number): void {
  const { Playback, focus } = store
  const { stops } = focus.library
  const { kind } = nodeOf(store, row)
  if (kind === Kind.Sequence) findChildEnd(store, row)
  const time = kind === Kind.Sequence ? Math.min(Playback.time[row], focus.time - 2 * EPSILON) : Playback.time[row]
  const passed = time + (Playback.flags[row] & Flag.Fresh ? -EPSILON : EPSILON)
  const { skipMuted } = stops[Playback.cursor[row]]
  while (Playback.cursor[row] < skipMuted && stops[Playback.cursor[row]].at <= passed) Playback.cursor[row]++
  openWindowsSoon(store, row)
}
