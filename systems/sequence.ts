// A sequence's children keep their own time. Its own clock, which fires its own events, runs on a timeline of their
// expected durations and is set right at each hand-over.
import { Cause, resetRequest } from '../components/focus'
import type { Node } from '../components/library'
import { Flag } from '../components/playback'
import type { Store } from '../components/store'
import { turnClock } from './clock'
import { findChildEnd } from './ends'
import { stopGroup } from './lifecycle'
import { measure } from './measure'
import { currentChild, driverOf, nodeOf } from './rows'
import { switchState } from './switch-state'
import { spawnCurrent } from './tree'

/** The child that a sequence starts with, in its direction. */
function openingChild(store: Store, row: number): Node {
  const { children } = nodeOf(store, row)
  return children[store.Playback.flags[row] & Flag.Reversed ? children.length - 1 : 0]
}

/** Hands over to the next child, or from the last to the first. */
export function nextChild(store: Store, row: number): void {
  const { children, state } = nodeOf(store, row)
  const { slot } = nodeOf(store, currentChild(store, row))
  const step = store.Playback.flags[row] & Flag.Reversed ? children.length - 1 : 1
  const next = (slot + step) % children.length
  // Backwards, the same two children meet with the same fade.
  resetRequest(store.request, Cause.Sequence).fade = state.children[step === 1 ? next : slot].fade
  switchState(store, store.Playback.inner[row], children[next])
}

/** Replaces a sequence's children by the one that it starts with. */
export function restartSequence(store: Store, row: number): void {
  stopGroup(store, store.Playback.inner[row])
  spawnCurrent(store, row, openingChild(store, row))
}

export function turnSequence(store: Store, row: number): void {
  const { Playback, focus } = store
  const atRest = Playback.flags[row] & Flag.AtRest
  findChildEnd(store, row)
  Playback.time[row] = Math.min(Playback.time[row], focus.time)
  turnClock(store, row)
  if (atRest && nodeOf(store, currentChild(store, row)) !== openingChild(store, row)) restartSequence(store, row)
}

/**
 * The stretch of its own timeline that a child covers while its sequence runs forwards: from `focus.seconds`, for
 * `focus.value` seconds, which are negative for a child that plays backwards.
 */
export function childRange(store: Store, child: number): void {
  const { focus } = store
  const { track } = nodeOf(store, driverOf(store, child))
  const { startTime } = nodeOf(store, child).state
  const backward = store.Playback.speed[child] < 0
  const end = track.ends[backward ? 1 : 0]
  const travel = end < Infinity ? end : track.cycle < Infinity ? track.cycle : 0
  const top = track.total < Infinity ? track.total : travel
  focus.seconds = backward ? top : 0
  if (startTime?.amount) measure(focus, startTime, track)
  focus.value = (backward ? top - travel : travel) - focus.seconds
}
