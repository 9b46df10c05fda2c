import { AnimatorFlag } from '../components/animator'
import { EPSILON } from '../components/limits'
import { Kind, StopKind, Unit, type Span } from '../components/library'
import { Flag, REACH_SHIFT } from '../components/playback'
import type { Store } from '../components/store'
import { firstStop, mirror, MOST_LAPS, openWindowsSoon, placeClock, recheckExits, reopenEnd, resetClock } from './clock'
import { findEnd } from './ends'
import { closeAllWindows } from './lifecycle'
import { measure } from './measure'
import { currentChild, driverOf, firstChild, hostOf, nodeOf, reporterOf } from './rows'
import { childRange, restartSequence } from './sequence'
import { releaseAll, spawnCurrent } from './tree'
import { fireStop } from './windows'

export const enum Seek {
  /** Where a playback begins: what lies at that very time is still to fire, and windows around it open. */
  Start,
  Silent,
  /** Fires the markers on the way. */
  Loud,
}

/** A loud seek fires the events of this many laps at most. */
const LOUD_LAPS = 16

/** Starts a new playback at a time. Time 0 leaves it at rest, so that it still starts from its end when reversed. */
export function startAt(store: Store, row: number, time: Span): void {
  if (time.amount > 0) seekTo(store, row, time, Seek.Start)
}

/** The playback whose timeline stands for a state's: a mixer's or set's clock, and a controller's present child. */
export function timekeeperOf(store: Store, row: number): number {
  const { clock } = store.Playback
  for (;;) {
    row = clock[row] || driverOf(store, row)
    if (nodeOf(store, row).kind !== Kind.Controller) return row
    row = currentChild(store, row)
  }
}

export function seekTo(store: Store, row: number, time: Span, how: Seek): void {
  const clock = timekeeperOf(store, row)
  const own = nodeOf(store, row)
  const { track } = nodeOf(store, clock)
  const measured = own.kind === Kind.Clip ? own.track : track
  // Backwards, a frame starts at its far edge.
  const fromFarEdge =
    time.unit === Unit.Frames && Number.isInteger(time.amount) && !track.pingpong && runsBackward(store, clock)
  nextFrame.amount = time.amount + 1
  measure(store.focus, fromFarEdge && time.amount < measured.edges.length - 1 ? nextFrame : time, measured)
  if (measured !== track) store.focus.seconds *= track.cycle / measured.cycle
  seekClock(store, clock, how, false)
}

const nextFrame: Span = { amount: NaN, unit: Unit.Frames }

/** By the signs of its speeds, which for a new playback are all that there is to go by. */
function runsBackward(store: Store, row: number): boolean {
  let backward = (store.Animator.flags[store.focus.eid] & AnimatorFlag.Backward) !== 0
  for (; row; row = hostOf(store, row)) if (store.Playback.speed[row] < 0) backward = !backward
  return backward
}

/**
 * Moves a clock to `focus.seconds`. A time within the cycle stays on the present lap, unless it is `absolute` or the
 * state has ended.
 */
export function seekClock(store: Store, row: number, how: Seek, absolute: boolean): void {
  const { Playback, focus } = store
  const { track, kind } = nodeOf(store, row)
  const { cycle } = track
  const { seconds } = focus
  const flags = Playback.flags[row]
  const reversed = flags & Flag.Reversed

  focus.time = Playback.time[row]
  focus.laps = Playback.laps[row]
  if (reversed) mirror(store, track)
  const lap = cycle > 0 ? Math.max(0, Math.min(Math.ceil((seconds - EPSILON) / cycle) - 1, track.laps - 1)) : 0
  const ended = Playback.flags[reporterOf(store, row)] & Flag.Ended
  if (lap > 0 || absolute || ended) focus.laps = Math.min(lap, MOST_LAPS) | 0
  const position = Math.max(0, Math.min(seconds - lap * cycle, focus.laps >= track.laps - 1 ? track.lastCycle : cycle))
  focus.time = position
  if (reversed) mirror(store, track)
  // The end of a lap is the start of the next, unless the clock is about to be turned round there.
  const wraps = kind === Kind.Clip && focus.time >= cycle - EPSILON && focus.laps < Math.min(track.laps - 1, MOST_LAPS)
  if (wraps && !(how === Seek.Start && runsBackward(store, row))) {
    focus.time = 0
    focus.laps++
  }

  if (how === Seek.Loud) fireOnTheWay(store, row)
  Playback.flags[row] &= ~(Flag.Fresh | Flag.AtRest | Flag.Missed | Flag.Opening)
  if (how === Seek.Start) Playback.flags[row] |= Flag.Fresh
  placeClock(store, row)
  recheckExits(store, row)
  if (how !== Seek.Silent) openWindowsSoon(store, row)
  findEnd(store, row)
  if (ended && Playback.time[row] < focus.seconds - EPSILON) reopenEnd(store, row)

  focus.seconds = position
  if (kind === Kind.Sequence) seekChildren(store, row, how)
}

/** Fires what lies between a clock and the point `focus.laps`, `focus.time`. Going back, that is only the markers. */
function fireOnTheWay(store: Store, row: number): void {
  const { Playback, focus } = store
  const { stops } = focus.library
  const { track } = nodeOf(store, row)
  const fromLap = Playback.laps[row]
  const from = Math.min(Playback.time[row], track.lastCycle)
  const step = focus.laps === fromLap ? (focus.time < from ? -1 : 1) : focus.laps < fromLap ? -1 : 1

  for (let lap = fromLap, count = 0; ; lap = ++count < LOUD_LAPS ? lap + step : focus.laps) {
    const first = firstStop(track, Playback.flags[row], lap)
    let last = first
    while (stops[last].kind !== StopKind.Wrap && stops[last].kind !== StopKind.Never) last++
    const start = step < 0 ? last : lap === fromLap ? Playback.cursor[row] : first
    for (let i = start; i >= first && i <= last; i += step) {
      const stop = stops[i]
      if (lap === focus.laps && (stop.at - focus.time) * step > EPSILON) return
      if (step > 0 || (stop.kind === StopKind.Marker && (lap !== fromLap || stop.at < from - EPSILON))) {
        fireStop(store, row, stop)
      }
    }
    if (lap === focus.laps) return
  }
}

/** Brings a sequence's children to the position `focus.seconds`. They change places without lifecycle events. */
function seekChildren(store: Store, row: number, how: Seek): void {
  const { Playback, Group, focus } = store
  const { children, track } = nodeOf(store, row)
  const { offsets } = track
  const position = focus.seconds
  let target = 0
  while (target < children.length - 1 && offsets[target + 1] <= position + EPSILON) target++

  const inner = Playback.inner[row]
  let child = Group.current[inner]
  for (let slot = nodeOf(store, child).slot; slot !== target;) {
    const forward = target > slot
    focus.target = forward ? 1 : 0
    if (how === Seek.Loud) seekChild(store, child, how)
    slot = how === Seek.Loud ? slot + (forward ? 1 : -1) : target
    for (let old = Group.first[inner]; old; old = Playback.next[old]) closeAllWindows(store, old)
    releaseAll(store, Group.first[inner])
    Group.first[inner] = 0
    child = spawnCurrent(store, row, children[slot])
    if (how !== Seek.Start) adopt(store, child, Playback.flags[row], 0)
    focus.target = 1
    if (how === Seek.Loud && !forward) seekChild(store, child, Seek.Silent)
  }
  const length = offsets[target + 1] - offsets[target]
  focus.target = length > 0 ? Math.max(0, Math.min(1, (position - offsets[target]) / length)) : 0
  seekChild(store, child, how)
}

/** Moves a sequence's child to the share `focus.target` of the way through it. */
function seekChild(store: Store, child: number, how: Seek): void {
  const { focus } = store
  childRange(store, child)
  focus.seconds += focus.value * focus.target
  seekClock(store, timekeeperOf(store, child), how, true)
}

/** Lets new playbacks stand in for their parent's old children: started, and heard or not, as the parent is. */
export function adopt(store: Store, row: number, parentFlags: number, reach: number): void {
  const { Playback, Group } = store
  const reports = nodeOf(store, row).depth === 0 && !(parentFlags & Flag.Leaving)
  Playback.flags[row] |= (parentFlags & Flag.Muted) | (reports ? Flag.Started : 0) | (reach << REACH_SHIFT)
  for (let child = firstChild(store, row); child; child = Playback.next[child]) {
    const drives = nodeOf(store, child).depth > 0 && child === Group.driver[Playback.inner[row]]
    adopt(store, child, parentFlags, drives ? reach + 1 : 0)
  }
}

/** Returns a playback and its children to where they start. A controller stays in its state. */
export function rewindPlayback(store: Store, row: number): void {
  const { Playback } = store
  const node = nodeOf(store, row)
  if (node.kind === Kind.Clip || node.kind === Kind.Sequence) {
    const clock = Playback.clock[row]
    resetClock(store, clock)
    if (Playback.flags[clock] & Flag.Decisive) reopenEnd(store, clock)
    Playback.flags[clock] &= ~Flag.Released
  }
  if (node.kind === Kind.Sequence) restartSequence(store, row)
  else if (node.kind === Kind.Controller) rewindPlayback(store, currentChild(store, row))
  else for (let child = firstChild(store, row); child; child = Playback.next[child]) rewindPlayback(store, child)
  if (node.depth === 0 && node.state.startTime) startAt(store, row, node.state.startTime)
}
