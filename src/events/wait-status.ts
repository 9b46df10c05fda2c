// Whether what a wait is waiting for has come, can still come, or cannot.
import { Word, wordOf } from '../../components/events'
import { Kind, StopKind, type Span, type State } from '../../components/library'
import { EPSILON } from '../../components/limits'
import { Flag } from '../../components/playback'
import type { Playing } from '../../components/playing'
import type { Entity } from '../../components/store'
import { emitterAt, unheardEnd } from '../../systems/events/fired'
import { readPlaying } from '../../systems/solo/read'
import { locatePlaying, reporterIn, timekeeperIn } from '../../systems/tree/read'
import { speedOf } from '../../systems/tree/sleep'
import { Position, secondsOn } from '../../systems/tree/track'
import { endedLast, hasFinished, mainCopy } from '../commands/find'
import { isQueued, isUpcoming, queuedPlays } from './upcoming'

/** How a wait came out: what it waited for happened, can no longer happen, or the entity is gone. */
export type WaitResult = 'reached' | 'interrupted' | 'removed'

export interface Wait {
  readonly eid: number
  /** Index into `Store.bindings`. */
  library: number
  state: State
  /** Whether `setLibrary` has brought it from another library, whose events may be yet to come. */
  carried: boolean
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
  /** How it came out as it began, if the next update is still to tell of that. */
  outcome: WaitResult | undefined
  /** Undefined once it is settled. */
  settle: ((result: WaitResult) => void) | undefined
}

const position = /* @__PURE__ */ new Position()

/** A wait for a state's end, unless it is given an event or a time. */
export function createWait(
  { eid, binding }: Entity,
  state: State,
  event?: string,
  anywhere = false,
  time?: Span,
): Wait {
  return {
    eid,
    library: binding.index,
    state,
    carried: false,
    event,
    anywhere,
    time,
    serial: 0,
    node: -1,
    lap: 0,
    due: Infinity,
    outcome: undefined,
    settle: undefined,
  }
}

/** Ties a new wait to the play that it means, or tells how it has come out already. */
export function begin(entity: Entity, wait: Wait): WaitResult | undefined {
  const { store } = entity
  const first = readPlaying(entity)
  const main = mainCopy(first, wait.state)
  const playing = main && reporterIn(main)
  if (playing && !(playing.flags & Flag.Leaving)) {
    wait.serial = playing.serial
    wait.node = playing.node.index
    if (wait.event !== undefined && isBehind(entity, playing, wait.event)) return 'reached'
    if (wait.time) {
      // In a loop, a time that has gone by means the next time round.
      const { laps, node } = timekeeperIn(playing)
      wait.lap = laps
      if (secondsPast(playing, wait.time, laps) > EPSILON && laps < node.track.laps - 1) wait.lap++
    }
    return poll(entity, wait)
  }

  // To a listener, a play that came and went later in this update is still under way.
  const end = unheardEnd(store, entity.eid, wait.state)
  if (end >= 0) {
    wait.serial = wordOf(store.fired, end, Word.Serial)
    wait.node = emitterAt(store, store.fired, end).node.index
    return undefined
  }

  wait.serial = queuedPlays(entity).find(({ state }) => state === wait.state)?.serial ?? 0
  wait.node = wait.serial ? wait.state.root.index : -1
  if (wait.serial) return undefined
  const finished = playing ? hasFinished(playing) : endedLast(entity, wait.state)
  if (isUpcoming(entity, first, wait.state, finished)) return undefined
  return finished ? 'reached' : 'interrupted'
}

/** Whether a clip on its last lap has passed the last marker of a name. */
function isBehind({ library }: Entity, { clock }: Playing, name: string): boolean {
  const { stops, cues } = library
  const { kind, track } = clock.node
  if (kind !== Kind.Clip || clock.laps < track.laps - 1) return false
  let last = -1
  for (let i = track.firstStops[clock.flags & Flag.Reversed ? 3 : 1]; stops[i].kind !== StopKind.Never; i++) {
    const named = stops[i].kind === StopKind.Marker || stops[i].kind === StopKind.Open
    if (named && cues[stops[i].cue].name === name) last = i
  }
  return last >= 0 && last < clock.cursor && !(clock.flags & Flag.Opening)
}

/** The seconds of its clock by which a state is past a time on a lap; negative if short of it. */
function secondsPast(playing: Playing, time: Span, lap: number): number {
  const { node, flags, laps } = timekeeperIn(playing)
  const { track } = node
  const { cycle } = track
  const sign = flags & Flag.Reversed ? -1 : 1
  const goal = Math.min(secondsOn(time, track), track.total)
  locatePlaying(playing, position)
  if (goal <= cycle + EPSILON) return (laps - lap) * cycle + (position.time - goal) * sign
  if (track.laps < Infinity) return (position.laps * cycle + position.time - goal) * sign
  return laps * cycle + (sign < 0 ? cycle - position.time : position.time) - goal
}

/** Works out when a wait's time will be reached, so that it counts even if its state is gone by the end of the update. */
export function predict(entity: Entity, wait: Wait, time: Span): void {
  const playing = wait.library === entity.binding.index ? followedIn(readPlaying(entity), wait) : undefined
  wait.due = Infinity
  if (!playing || playing.flags & Flag.Leaving || speedOf(entity) === 0) return
  const past = secondsPast(playing, time, wait.lap)
  wait.due = entity.store.elapsed + (past < 0 ? -past / (timekeeperIn(playing).rate * speedOf(entity)) : 0)
}

function followedIn(first: Playing | undefined, { serial, node }: Wait): Playing | undefined {
  let followed
  for (let playing = first; playing; playing = playing.after) {
    if (playing.serial === serial && playing.node.index === node) followed = playing
  }
  return followed
}

/** How a wait stands once this update's events have been heard. Undefined while it goes on. */
export function poll(entity: Entity, wait: Wait): WaitResult | undefined {
  if (wait.library !== entity.binding.index) return 'interrupted'
  const first = readPlaying(entity)
  if (wait.node < 0) {
    const started = mainCopy(first, wait.state)
    if (!started || started.flags & Flag.Leaving)
      return isUpcoming(entity, first, wait.state, false) ? undefined : 'interrupted'
    wait.serial = started.serial
    wait.node = started.node.reporter.index
  }

  const playing = followedIn(first, wait)
  if (!playing) return isQueued(entity, wait.serial) ? undefined : 'interrupted'
  if (playing.flags & Flag.Leaving) return 'interrupted'
  if (wait.time) return secondsPast(playing, wait.time, wait.lap) < -EPSILON ? undefined : 'reached'
  if (!hasFinished(playing)) return undefined
  if (wait.event === undefined) return 'reached'

  // After an early end the clock runs on, and may still bring the marker.
  const { node, laps, time } = playing.clock
  return laps * node.track.cycle + time >= node.track.total - EPSILON ? 'interrupted' : undefined
}
