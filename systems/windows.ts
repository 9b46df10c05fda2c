import { Type } from '../components/events'
import { StopKind, type Stop } from '../components/library'
import { Flag } from '../components/playback'
import type { Store } from '../components/store'
import { record } from './record'
import { nodeOf, reachOf } from './rows'

/** Whether a playback fires the events of the state `up` levels above it. */
function speaksFor(store: Store, row: number, up: number): boolean {
  const { Playback } = store
  // A mixer's clock may be held by a child without weight, whose own events must not fire.
  const weightless = up === 0 && reachOf(store, row) > 0 && Playback.weight[row] === 0
  return !(Playback.flags[row] & Flag.Muted) && reachOf(store, row) >= up && !weightless
}

/** Closes those of a playback's open windows that are in `mask`. */
export function closeWindows(store: Store, row: number, mask: number): void {
  const { windows } = store.Playback
  for (let bit = 0; windows[row] & mask; bit++) {
    if (!(windows[row] & mask & (1 << bit))) continue
    const { cue, up } = nodeOf(store, row).track.windows[bit]
    windows[row] &= ~(1 << bit)
    record(store, Type.Close, row, up, cue)
  }
}

/** Opens those of a playback's windows that are in `mask` and closed. */
export function openWindows(store: Store, row: number, mask: number): void {
  const { windows } = store.Playback
  const defined = nodeOf(store, row).track.windows
  for (let bit = 0; bit < defined.length; bit++) {
    if (!(mask & ~windows[row] & (1 << bit)) || !speaksFor(store, row, defined[bit].up)) continue
    windows[row] |= 1 << bit
    store.delivery.reopened ||= store.delivering
    record(store, Type.Open, row, defined[bit].up, defined[bit].cue)
  }
}

/** The windows that lie around a playback's position, whether or not it opened them. */
export function windowsAround(store: Store, row: number): number {
  return store.focus.library.stops[store.Playback.cursor[row]].open
}

/** Fires a stop if it is a marker or the edge of a window. */
export function fireStop(store: Store, row: number, stop: Stop): void {
  if (stop.kind === StopKind.Open) openWindows(store, row, 1 << stop.detail)
  else if (stop.kind === StopKind.Close) closeWindows(store, row, 1 << stop.detail)
  else if (stop.kind === StopKind.Marker && speaksFor(store, row, stop.up)) {
    record(store, Type.Marker, row, stop.up, stop.cue)
  }
}

/** When `to` takes over the clock, a window stays open if it has one of that name around it. The others close. */
export function carryWindows(store: Store, from: number, to: number): void {
  const { windows } = store.Playback
  if (!windows[from]) return
  const { cues } = store.focus.library
  const old = nodeOf(store, from).track.windows
  const taken = nodeOf(store, to).track.windows
  for (let bit = 0; bit < old.length; bit++) {
    for (let other = 0; other < taken.length && windows[from] & (1 << bit); other++) {
      const free = windowsAround(store, to) & ~windows[to] & (1 << other)
      if (!free || cues[taken[other].cue].name !== cues[old[bit].cue].name) continue
      windows[from] &= ~(1 << bit)
      windows[to] |= 1 << other
    }
  }
  closeWindows(store, from, -1)
}
