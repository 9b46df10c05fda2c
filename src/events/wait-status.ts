// Whether what a wait is waiting for has come, can still come, or cannot. The entity must be focused.
import { AnimatorFlag } from '../../components/animator'
import { Word, wordOf } from '../../components/events'
import { EPSILON } from '../../components/limits'
import { Kind, StopKind, type Span, type State } from '../../components/library'
import { Flag } from '../../components/playback'
import type { Store } from '../../components/store'
import { unheardEnd } from '../../systems/drop-events'
import { emitterAt } from '../../systems/fire-events'
import { cursorOf } from '../../systems/lead'
import { measure } from '../../systems/measure'
import { readClock, readTravel } from '../../systems/read'
import { nodeOf, reporterOf } from '../../systems/rows'
import { timekeeperOf } from '../../systems/seek'
import { endedLast, hasFinished, mainPlayback } from '../commands/find'
import { isQueued, isUpcoming, queuedPlays } from './upcoming'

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
  /** For a time: the lap on which it is looked for, and when it will be reached, as events count time. */
  lap: number
  due: number
  /** Undefined once it is settled. */
  settle: ((result: WaitResult) => void) | undefined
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
      // In a loop, a time that has gone by means the next time round.
      const clock = timekeeperOf(store, row)
      readTravel(store, clock)
      wait.lap = focus.laps
      measurePast(store, wait, row)
      if (focus.value > EPSILON && wait.lap < nodeOf(store, clock).track.laps - 1) wait.lap++
    }
    return poll(store, wait)
  }

  // To a listener, a play that came and went later in this update is still under way.
  const end = unheardEnd(store, wait.state)
  if (end >= 0) {
    wait.serial = wordOf(store.fired, end, Word.Serial)
    wait.node = emitterAt(store, store.fired, end).node.index
    return undefined
  }

  wait.serial = queuedPlays(store).find(({ state }) => state === wait.state)?.serial ?? 0
  wait.node = wait.serial ? wait.state.root.index : -1
  if (wait.serial) return undefined
  const finished = row ? hasFinished(store, row) : endedLast(store, wait.state)
  if (isUpcoming(store, wait.state, finished)) return undefined
  return finished ? 'reached' : 'interrupted'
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
  return last >= 0 && last < cursorOf(store, clock) && !(Playback.flags[clock] & Flag.Opening)
}

/** Sets `focus.value` to the seconds of its clock by which a playback is past the wait's time; negative if short of it. */
function measurePast(store: Store, { time, lap }: Wait, row: number): void {
  const { Playback, focus } = store
  const clock = timekeeperOf(store, row)
  const { track } = nodeOf(store, clock)
  const { cycle } = track
  const sign = Playback.flags[clock] & Flag.Reversed ? -1 : 1
  readTravel(store, clock)
  const { laps } = focus
  readClock(store, row)
  if (time) measure(focus, time, track)
  const goal = Math.min(focus.seconds, track.total)
  if (goal <= cycle + EPSILON) focus.value = (laps - lap) * cycle + (focus.time - goal) * sign
  else if (track.laps < Infinity) focus.value = (focus.laps * cycle + focus.time - goal) * sign
  else focus.value = laps * cycle + (sign < 0 ? cycle - focus.time : focus.time) - goal
}

/** Works out when a wait's time will be reached, so that it counts even if its state is gone by the end of the update. */
export function predict(store: Store, wait: Wait): void {
  const { Animator, Playback, focus } = store
  const row = wait.library === focus.binding.index ? followedRow(store, wait) : 0
  wait.due = Infinity
  if (!row || Playback.flags[row] & Flag.Leaving || Animator.flags[focus.eid] & AnimatorFlag.Paused) return
  measurePast(store, wait, row)
  const rate = Playback.rate[timekeeperOf(store, row)] * Math.abs(Animator.speed[focus.eid])
  wait.due = store.elapsed + (focus.value < 0 ? -focus.value / rate : 0)
}

function followedRow({ Animator, Playback, focus }: Store, wait: Wait): number {
  let row = 0
  for (let other = Animator.first[focus.eid]; other; other = Playback.after[other]) {
    if (Playback.serial[other] === wait.serial && Playback.node[other] === wait.node) row = other
  }
  return row
}

/** How a wait stands once this update's events have been heard. Undefined while it goes on. */
export function poll(store: Store, wait: Wait): WaitResult | undefined {
  const { Playback, focus } = store
  if (wait.library !== focus.binding.index) return 'interrupted'
  if (wait.node < 0) {
    const started = mainPlayback(store, wait.state)
    if (!started || Playback.flags[started] & Flag.Leaving)
      return isUpcoming(store, wait.state, false) ? undefined : 'interrupted'
    wait.serial = Playback.serial[started]
    wait.node = Playback.node[reporterOf(store, started)]
  }

  const row = followedRow(store, wait)
  if (!row) return isQueued(store, wait.serial) ? undefined : 'interrupted'
  if (Playback.flags[row] & Flag.Leaving) return 'interrupted'
  if (wait.time) {
    measurePast(store, wait, row)
    return focus.value < -EPSILON ? undefined : 'reached'
  }
  if (!hasFinished(store, row)) return undefined
  if (wait.event === undefined) return 'reached'

  // After an early end the clock runs on, and may still bring the marker.
  const clock = Playback.clock[row]
  const { track } = nodeOf(store, clock)
  readTravel(store, clock)
  return focus.laps * track.cycle + focus.time >= track.total - EPSILON ? 'interrupted' : undefined
}
