// How far off a state's end is. All of these need the entity's rows to be up to date.
import { EPSILON } from '../components/limits'
import { Kind } from '../components/library'
import { Flag } from '../components/playback'
import type { Store } from '../components/store'
import { currentChild, deciderOf, hostOf, nodeOf, reporterOf, shownClip } from './rows'

/** Whether a state is the child of a sequence that has been told to let its endless loop finish. */
function isReleased(store: Store, reporter: number): boolean {
  const parent = hostOf(store, reporter)
  if (!parent || nodeOf(store, parent).kind !== Kind.Sequence) return false
  for (let row = parent; row; row = hostOf(store, row)) if (store.Playback.flags[row] & Flag.Released) return true
  return false
}

/** Sets `focus.seconds` to where a clock's state ends, counted from the start of its present lap. */
export function findEnd(store: Store, clock: number): void {
  const { Playback, focus } = store
  const { track, parent } = nodeOf(store, clock)
  const flags = Playback.flags[clock]
  const laps = Playback.laps[clock]
  const end = flags & Flag.Missed ? track.total : track.ends[flags & Flag.Reversed ? 1 : 0]
  if (end < Infinity) {
    // On the last lap the natural end is taken as it stands, free of the rounding in the total.
    const natural = end === track.total && laps === track.laps - 1
    focus.seconds = natural ? track.lastCycle : laps ? end - laps * track.cycle : end
  } else if (parent && isReleased(store, reporterOf(store, clock))) {
    focus.seconds = track.cycle < Infinity ? track.cycle : 0
  } else focus.seconds = Infinity
}

/** Sets `focus.time` to where the current child of a sequence ends on its clock, and tells whether it is the last. */
export function findChildEnd(store: Store, sequence: number): boolean {
  const { offsets, cycle } = nodeOf(store, sequence).track
  const { slot } = nodeOf(store, currentChild(store, sequence))
  const backward = store.Playback.flags[sequence] & Flag.Reversed
  store.focus.time = backward ? cycle - offsets[slot] : offsets[slot + 1]
  return slot === (backward ? 0 : offsets.length - 2)
}

/** Sets `focus.value` to the seconds of the entity's time in which a clock reaches `focus.seconds`. */
export function timeToReach({ Playback, focus }: Store, clock: number): void {
  const distance = focus.seconds - Playback.time[clock]
  focus.value = distance > EPSILON / 1000 ? distance / Playback.rate[clock] : 0
}

/** Sets `focus.value` to the seconds of the entity's time until a state ends. */
export function timeToEnd(store: Store, row: number): void {
  const { Playback, focus } = store
  const clock = deciderOf(store, row)
  focus.value = 0
  if (Playback.flags[row] & Flag.Ended) return
  findEnd(store, clock)
  timeToReach(store, clock)
  const node = nodeOf(store, clock)
  if (node.kind !== Kind.Sequence || focus.seconds === Infinity) return

  findChildEnd(store, clock)
  const rest = focus.seconds - focus.time
  if (rest < -EPSILON) return
  const child = currentChild(store, clock)
  timeToEnd(store, child)
  if (rest > EPSILON) focus.value += rest / Playback.rate[clock]
  const step = Playback.flags[clock] & Flag.Reversed ? -1 : 1
  for (let slot = nodeOf(store, child).slot + step; slot >= 0 && slot < node.children.length; slot += step) {
    if (node.children[slot].track.ends[0] === Infinity) focus.value = Infinity
  }
}

/** Sets `focus.value` to the seconds of the entity's time until the shown clip's last lap, or its endless lap, is over. */
export function timeRemaining(store: Store, row: number): void {
  const { Playback, focus } = store
  const clip = shownClip(store, row)
  const { cycle, total } = nodeOf(store, clip).track
  focus.seconds = total < Infinity ? total - Playback.laps[clip] * cycle : cycle
  timeToReach(store, clip)
  if (focus.value === Infinity) focus.value = 0
}
