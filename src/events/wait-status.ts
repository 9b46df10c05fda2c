// Whether what a wait is waiting for has come, can still come, or cannot. The entity must be focused.
import { EPSILON } from '../../components/limits'
import { Kind, StopKind, type Span, type State } from '../../components/library'
import { Flag } from '../../components/playback'
import type { Store } from '../../components/store'
import { measure } from '../../systems/measure'
import { readClock, readTravel } from '../../systems/read'
import { hostOf, nodeOf, reporterOf } from '../../systems/rows'
import { timekeeperOf } from '../../systems/seek'
import { endedLast, hasFinished, mainPlayback } from '../commands/find'

/** How a wait came out: what it waited for happened, can no longer happen, or the entity is gone. */
export type WaitResult = 'reached' | 'interrupted' | 'removed'

export interface Wait {
  readonly eid: number
  /** Index into `Store.bindings`. */
  readonly library: number
  readonly state: State
  /** The name of a marker or window, and whether any state's counts. */
  readonly event: string | undefined
  readonly anywhere: boolean
  readonly time: Span | undefined
  /** The play that it follows, and the node in it that reports the state's end. 0 and −1 until they are known. */
  serial: number
  node: number
  /** For a time in an endless loop: the lap on which it is looked for. */
  lap: number
  /** Undefined once it is settled. */
  settle: ((result: WaitResult) => void) | undefined
}

export function holds(state: State, test: (state: State) => boolean): boolean {
  return test(state) || state.children.some((child) => holds(child.state, test))
}

function queuedSerial(
  { Animator, Group, Queued, focus }: Store,
  test: (state: State, serial: number) => boolean,
): number {
  for (let layer = Animator.layers[focus.eid]; layer; layer = Group.next[layer]) {
    for (let row = Group.queue[layer]; row; row = Queued.next[row]) {
      if (test(focus.library.states[Queued.state[row]], Queued.serial[row])) return Queued.serial[row]
    }
  }
  return 0
}

/** Whether a state that has not started may yet: inside, or by `next` after, one that plays or is queued. */
function isUpcoming(store: Store, state: State): boolean {
  const leadsThere = (from: State) => {
    const seen = new Set<State>()
    for (let link: State | undefined = from; link && !seen.has(link); link = link.next) {
      if (holds(link, (inner) => inner === state)) return true
      seen.add(link)
    }
    return false
  }
  for (let row = store.Animator.first[store.focus.eid]; row; row = store.Playback.after[row]) {
    const over = store.Playback.flags[row] & (Flag.Outgoing | Flag.Ended)
    if (!over && !hostOf(store, row) && leadsThere(nodeOf(store, row).state)) return true
  }
  return queuedSerial(store, leadsThere) !== 0
}

/** Ties a new wait to the play that it means, or tells how it has come out already. */
export function begin(store: Store, wait: Wait): WaitResult | undefined {
  const { Playback, focus } = store
  const main = mainPlayback(store, wait.state)
  const row = main && reporterOf(store, main)
  if (row && !(Playback.flags[row] & Flag.Leaving)) {
    wait.serial = Playback.serial[row]
    wait.node = Playback.node[row]
    if (wait.event !== undefined && isBehind(store, row, wait.event)) return 'reached'
    if (wait.time) {
      // In an endless loop, a time that has gone by means the next time round.
      readTravel(store, timekeeperOf(store, row))
      wait.lap = focus.laps
      if (timeStatus(store, wait, row) > 0) wait.lap++
    }
    return poll(store, wait)
  }

  wait.serial = queuedSerial(store, (state) => state === wait.state)
  wait.node = wait.serial ? wait.state.root.index : -1
  if (wait.serial) return undefined
  if (row ? hasFinished(store, row) : endedLast(store, wait.state)) return 'reached'
  return isUpcoming(store, wait.state) ? undefined : 'interrupted'
}

/** Whether a clip on its last lap has passed the last marker of a name. */
function isBehind(store: Store, row: number, name: string): boolean {
  const { Playback, focus } = store
  const { stops, cues } = focus.library
  const clock = Playback.clock[row]
  const { kind, track } = nodeOf(store, clock)
  if (kind !== Kind.Clip || Playback.laps[clock] < track.laps - 1) return false
  let last = -1
  for (let i = track.firstStops[Playback.flags[clock] & Flag.Reversed ? 3 : 1]; stops[i].kind !== StopKind.Never; i++) {
    const named = stops[i].kind === StopKind.Marker || stops[i].kind === StopKind.Open
    if (named && cues[stops[i].cue].name === name) last = i
  }
  return last >= 0 && last < Playback.cursor[clock] && !(Playback.flags[clock] & Flag.Opening)
}

/** Whether a playback is short of the wait's time (−1), at it (0) or past it (1). */
function timeStatus(store: Store, { time, lap }: Wait, row: number): number {
  const { Playback, focus } = store
  const clock = timekeeperOf(store, row)
  const { track } = nodeOf(store, clock)
  const backward = Playback.flags[clock] & Flag.Reversed
  readClock(store, row)
  if (time) measure(focus, time, track)
  const { cycle } = track
  const goal = Math.min(focus.seconds, track.total)
  let past: number
  if (track.laps < Infinity) past = (focus.laps * cycle + focus.time - goal) * (backward ? -1 : 1)
  else if (goal > cycle + EPSILON) past = focus.laps * cycle + (backward ? cycle - focus.time : focus.time) - goal
  else past = (focus.laps - lap) * cycle + (backward ? goal - focus.time : focus.time - goal)
  return past < -EPSILON ? -1 : past > EPSILON ? 1 : 0
}

/** How a wait stands once this update's events have been heard. Undefined while it goes on. */
export function poll(store: Store, wait: Wait): WaitResult | undefined {
  const { Playback, focus } = store
  if (wait.library !== focus.binding.index) return 'interrupted'
  if (wait.node < 0) {
    const started = mainPlayback(store, wait.state)
    if (!started || Playback.flags[started] & Flag.Leaving)
      return isUpcoming(store, wait.state) ? undefined : 'interrupted'
    wait.serial = Playback.serial[started]
    wait.node = Playback.node[reporterOf(store, started)]
  }

  let row = 0
  for (let other = store.Animator.first[focus.eid]; other; other = Playback.after[other]) {
    if (Playback.serial[other] === wait.serial && Playback.node[other] === wait.node) row = other
  }
  if (!row) return isQueued(store, wait.serial) ? undefined : 'interrupted'
  if (Playback.flags[row] & Flag.Leaving) return 'interrupted'
  if (wait.time) return timeStatus(store, wait, row) < 0 ? undefined : 'reached'
  if (!hasFinished(store, row)) return undefined
  if (wait.event === undefined) return 'reached'

  // After an early end the clock runs on, and may still bring the marker.
  const clock = Playback.clock[row]
  const { track } = nodeOf(store, clock)
  readTravel(store, clock)
  return focus.laps * track.cycle + focus.time >= track.total - EPSILON ? 'interrupted' : undefined
}

function isQueued({ Animator, Group, Queued, focus }: Store, serial: number): boolean {
  for (let layer = Animator.layers[focus.eid]; layer; layer = Group.next[layer]) {
    for (let row = Group.queue[layer]; row; row = Queued.next[row]) if (Queued.serial[row] === serial) return true
  }
  return false
}
