import { Type } from '../../components/events'
import { ancestor, StopKind, type Cue, type Stop, type Track } from '../../components/library'
import { Flag } from '../../components/playback'
import type { Entity } from '../../components/store'
import { record } from '../events/record'
import { nodeOf, reachOf, shownClip } from './rows'

/** Records an event of the state `up` levels above a playback. `detail` is its cue, or for a `loop` its laps. */
export function report(entity: Entity, type: Type, row: number, up = 0, detail = 0): void {
  const { Playback, Group } = entity
  const clip = shownClip(entity, row)
  record(
    entity,
    type,
    ancestor(nodeOf(entity, row), up),
    Playback.serial[row],
    Group.layer[Playback.group[row]],
    detail,
    clip && Playback.flags[clip] & Flag.Shown ? entity.binding.firstStop + Playback.cursor[clip] : 0,
  )
}

/** Whether a playback fires the events of the state `up` levels above it. */
function speaksFor(entity: Entity, row: number, up: number): boolean {
  const { Playback } = entity
  // A mixer's clock may be held by a child without weight, whose own events must not fire.
  const weightless = up === 0 && reachOf(entity, row) > 0 && Playback.weight[row] === 0
  return !(Playback.flags[row] & (Flag.Muted | Flag.Follower)) && reachOf(entity, row) >= up && !weightless
}

/** Closes those of a playback's open windows that are in `mask`. */
export function closeWindows(entity: Entity, row: number, mask: number): void {
  const { windows } = entity.Playback
  for (let bit = 0; windows[row] & mask; bit++) {
    if (!(windows[row] & mask & (1 << bit))) continue
    const { cue, up } = nodeOf(entity, row).track.windows[bit]
    windows[row] &= ~(1 << bit)
    report(entity, Type.Close, row, up, cue)
  }
}

/** Opens those of a playback's windows that are in `mask` and closed. */
export function openWindows(entity: Entity, row: number, mask: number): void {
  const { windows } = entity.Playback
  const defined = nodeOf(entity, row).track.windows
  for (let bit = 0; bit < defined.length; bit++) {
    if (!(mask & ~windows[row] & (1 << bit)) || !speaksFor(entity, row, defined[bit].up)) continue
    windows[row] |= 1 << bit
    report(entity, Type.Open, row, defined[bit].up, defined[bit].cue)
  }
}

/** The windows that lie around a playback's position, whether or not it opened them. */
export function windowsAround({ library, Playback }: Entity, row: number): number {
  return library.stops[Playback.cursor[row]].open
}

/** Fires a stop if it is a marker or the edge of a window. */
export function fireStop(entity: Entity, row: number, stop: Stop): void {
  if (stop.kind === StopKind.Open) openWindows(entity, row, 1 << stop.detail)
  else if (stop.kind === StopKind.Close) closeWindows(entity, row, 1 << stop.detail)
  else if (stop.kind === StopKind.Marker && speaksFor(entity, row, stop.up)) {
    report(entity, Type.Marker, row, stop.up, stop.cue)
  }
}

/** The first window of a track, among those in `mask`, that has the name of a cue: as its bit, or 0. */
function namesake(cues: readonly Cue[], cue: number, { windows }: Track, mask: number): number {
  for (let bit = 0; bit < windows.length; bit++) {
    if (mask & (1 << bit) && cues[windows[bit].cue].name === cues[cue].name) return 1 << bit
  }
  return 0
}

/** When `to` takes over the clock, a window stays open if it has one of that name around it. The others close. */
export function carryWindows(entity: Entity, from: number, to: number): void {
  const { windows } = entity.Playback
  const old = nodeOf(entity, from).track.windows
  for (let bit = 0; bit < old.length; bit++) {
    if (!(windows[from] & (1 << bit))) continue
    const free = windowsAround(entity, to) & ~windows[to]
    const heir = namesake(entity.library.cues, old[bit].cue, nodeOf(entity, to).track, free)
    if (heir) windows[from] &= ~(1 << bit)
    windows[to] |= heir
  }
  closeWindows(entity, from, -1)
}
