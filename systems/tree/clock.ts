// Putting the clock of a playback somewhere else.
import { include } from '../../components/entity-set'
import { Kind, StopKind } from '../../components/library'
import { EPSILON } from '../../components/limits'
import { Flag } from '../../components/playback'
import type { Entity } from '../../components/store'
import { childEnd } from './ends'
import { currentChild, hostOf, layerOf, nodeOf, reporterOf } from './rows'
import { cursorAt, firstStop, mirror, moveAcross, moveToStart, Position } from './track'
import { carryWindows, closeWindows, fireStop, windowsAround } from './windows'

/** The flags that go with a phase, from one clock to another. */
export const PHASE_FLAGS = Flag.Reversed | Flag.Fresh | Flag.AtRest | Flag.Missed

const position = /* @__PURE__ */ new Position()

/** Where a playback's clock stands. The result lasts until the next call. */
export function positionOf({ Playback }: Entity, row: number): Position {
  position.time = Playback.time[row]
  position.laps = Playback.laps[row]
  return position
}

/** Puts a clock at a position, and closes the windows that it has left. */
export function placeClock(entity: Entity, row: number, position: Position): void {
  const { Playback } = entity
  const { stops } = entity.library
  const cursor = cursorAt(stops, nodeOf(entity, row).track, Playback.flags[row], position)
  Playback.time[row] = position.time
  Playback.laps[row] = position.laps
  Playback.cursor[row] = cursor
  closeWindows(entity, row, ~stops[cursor].open)
}

/** Puts a clock at the start of its track, in its direction. */
export function resetClock(entity: Entity, row: number): void {
  const { flags } = entity.Playback
  flags[row] = (flags[row] & ~Flag.Missed) | Flag.Fresh | Flag.AtRest
  closeWindows(entity, row, -1)
  placeClock(entity, row, moveToStart(position, nodeOf(entity, row).track, flags[row]))
}

/** Lets the state that a clock belongs to end again, and the sequences around it. */
export function reopenEnd(entity: Entity, clock: number): void {
  const { Playback, Group } = entity
  const layer = layerOf(entity, clock)
  for (let row = reporterOf(entity, clock); ;) {
    Playback.flags[row] &= ~(Flag.Ended | Flag.Unheard)
    if (Group.ended[layer] === nodeOf(entity, row).state.index + 1) Group.ended[layer] = 0
    const host = hostOf(entity, row)
    if (!host || nodeOf(entity, host).kind !== Kind.Sequence || currentChild(entity, host) !== row) return
    row = reporterOf(entity, host)
  }
}

/** A clock that has jumped may be past an exit time without having crossed it, so its controller must look again. */
export function recheckExits(entity: Entity, clock: number): void {
  if (nodeOf(entity, clock).reporter.parent?.kind !== Kind.Controller) return
  entity.Playback.flags[hostOf(entity, reporterOf(entity, clock))] |= Flag.Check
  include(entity.store.steered, entity.eid)
}

/** Reverses a clock where it is; one at rest goes to its other end. */
export function turnClock(entity: Entity, row: number): void {
  const { Playback } = entity
  const { track } = nodeOf(entity, row)
  const flags = (Playback.flags[row] = (Playback.flags[row] ^ Flag.Reversed) & ~Flag.Missed)
  if (flags & Flag.AtRest) return resetClock(entity, row)

  const position = positionOf(entity, row)
  mirror(position, track)
  const end = track.ends[flags & Flag.Reversed ? 1 : 0]
  if (track.laps === Infinity && Playback.flags[reporterOf(entity, row)] & Flag.Ended) position.laps = 0
  if (position.laps * track.cycle + position.time > end - EPSILON && end < track.total) {
    if (track.laps === Infinity) position.laps--
    else Playback.flags[row] |= Flag.Missed
  }
  if (flags & Flag.Decisive) reopenEnd(entity, row)
  placeClock(entity, row, position)
  recheckExits(entity, row)
  if (!(flags & Flag.Fresh) && position.time > EPSILON) fireFrameMarkers(entity, row)
}

/** Turning on the very edge of a frame brings up its neighbour, with the markers that belong to that. */
function fireFrameMarkers(entity: Entity, row: number): void {
  const { Playback } = entity
  const first = firstStop(nodeOf(entity, row).track, Playback.flags[row], Playback.laps[row])
  for (let i = first; i < Playback.cursor[row]; i++) {
    const stop = entity.library.stops[i]
    if (stop.kind === StopKind.Marker && stop.detail && stop.at > Playback.time[row] - EPSILON)
      fireStop(entity, row, stop)
  }
}

/** Puts `to` at the phase and in the direction of `from`, on the same lap or on its first. */
export function copyPhase(entity: Entity, from: number, to: number, sameLap: boolean): void {
  const { flags } = entity.Playback
  flags[to] = (flags[to] & ~PHASE_FLAGS) | (flags[from] & PHASE_FLAGS)
  const position = moveAcross(positionOf(entity, from), nodeOf(entity, from).track, nodeOf(entity, to).track, sameLap)
  placeClock(entity, to, position)
  recheckExits(entity, to)
}

/** Hands the clock of a mixer or directional set from one child to another, without repeating an event. */
export function handClock(entity: Entity, from: number, to: number): void {
  const { flags } = entity.Playback
  copyPhase(entity, from, to, true)
  flags[to] = (flags[to] & ~Flag.Opening) | (flags[from] & Flag.Opening)
  flags[from] &= ~Flag.Opening
  carryWindows(entity, from, to)
}

/** Has the windows around a clock opened by the next step. */
export function openWindowsSoon(entity: Entity, row: number): void {
  if (windowsAround(entity, row)) entity.Playback.flags[row] |= Flag.Opening
}

/** A clock that is not shown lets its cursor lag behind changes of frame, and if muted behind events. This is its true one. */
export function trueCursor(entity: Entity, row: number, muted: boolean): number {
  const { Playback } = entity
  const { stops } = entity.library
  let time = Playback.time[row] + Playback.rate[row] * entity.ahead
  if (nodeOf(entity, row).kind === Kind.Sequence) time = Math.min(time, childEnd(entity, row) - 2 * EPSILON)
  const passed = time + (Playback.flags[row] & Flag.Fresh && muted ? -EPSILON : EPSILON)
  let cursor = Playback.cursor[row]
  const next = muted ? stops[cursor].skipMuted : stops[cursor].skip
  while (cursor < next && stops[cursor].at <= passed) cursor++
  return cursor
}

/** Puts the events that a muted clock has passed behind it. */
export function unmuteClock(entity: Entity, row: number): void {
  entity.Playback.cursor[row] = trueCursor(entity, row, true)
  openWindowsSoon(entity, row)
}
