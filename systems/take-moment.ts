import { include } from '../components/entity-set'
import { Type } from '../components/events'
import { Cause, resetRequest } from '../components/focus'
import { EPSILON } from '../components/limits'
import { Kind, StopKind, type Stop } from '../components/library'
import { Flag } from '../components/playback'
import type { Store } from '../components/store'
import { measureFade } from './choose-fade'
import { firstStop, MOST_LAPS, placeClock } from './clock'
import { findChildEnd } from './ends'
import { fadeLayer, fadePlayback, weighFades } from './fades'
import { Moment, nextStop } from './find-moment'
import { interrupt, stopGroup, stopPlayback } from './lifecycle'
import { startQueued } from './queue'
import { record } from './record'
import { refresh } from './refresh'
import { currentChild, goalOf, hostOf, layerOf, nodeOf, reachOf, reporterOf, shownIn } from './rows'
import { nextChild } from './sequence'
import { showFrame } from './show-frame'
import { switchState } from './switch-state'
import { Occasion, tryTransitions } from './transitions'
import { fireStop, openWindows, windowsAround } from './windows'

/** A fade this close to its end, in seconds, ends with the one that is due. Twice the tolerance between moments. */
const TOGETHER = 2 * EPSILON

/** Does what `findMoment` found, now that the rows have reached it. */
export function takeMoment(store: Store): void {
  const { Playback, focus } = store
  const { row } = focus
  switch (focus.moment as Moment) {
    case Moment.Land:
      return land(store, row)
    case Moment.Opening:
      Playback.flags[row] &= ~Flag.Opening
      return openWindows(store, row, windowsAround(store, row))
    case Moment.End:
      return end(store, row)
    case Moment.Queue:
      return startQueued(store, row)
    case Moment.NextChild:
      return nextChild(store, row)
    case Moment.Expire:
      stopPlayback(store, reporterOf(store, row))
      return refresh(store)
    case Moment.Fade:
      return finishFades(store, row)
    case Moment.LayerFade:
      return finishLayerFades(store, row)
    case Moment.Check:
      Playback.flags[row] &= ~Flag.Check
      return void tryTransitions(store, row, Occasion.Step)
    default:
      return cross(store, row, focus.library.stops[nextStop(store, row)])
  }
}

/** Takes a clock past a stop that it has reached. */
export function cross(store: Store, row: number, stop: Stop): void {
  const { Playback } = store
  Playback.cursor[row] = stop.next
  if (stop.kind === StopKind.Wrap) wrap(store, row)
  else if (stop.kind === StopKind.Halt) Playback.flags[row] &= ~Flag.AtRest
  else if (stop.kind !== StopKind.Exit) fireStop(store, row, stop)
  else if (reachOf(store, row) >= stop.up && Playback.laps[row] >= stop.detail) {
    const child = reporterOf(store, row)
    const controller = hostOf(store, child)
    if (currentChild(store, controller) === child) tryTransitions(store, controller, stop.cue)
  }
}

function reportLaps(store: Store, row: number, count: number): void {
  const { Playback } = store
  const { depth } = nodeOf(store, row)
  if ((Playback.flags[row] & (Flag.Muted | Flag.Decisive)) === Flag.Decisive)
    record(store, Type.Loop, row, depth, count)
}

function wrap(store: Store, row: number): void {
  const { Playback, focus } = store
  const { track, kind } = nodeOf(store, row)
  const laps = (Playback.laps[row] = Math.min(Playback.laps[row] + 1, MOST_LAPS))
  Playback.time[row] = kind === Kind.Sequence ? 0 : Playback.time[row] - track.cycle
  Playback.cursor[row] = firstStop(track, Playback.flags[row], laps)
  reportLaps(store, row, 1)
  if (kind === Kind.Sequence) return nextChild(store, row)

  // The events of 16 laps in one step are fired, and the rest are counted.
  const spent = (Playback.flags[row] & Flag.Spins) === Flag.Spins
  if (!spent) Playback.flags[row] += Flag.Spin
  // A surplus of one lap is played, since the first of the 16 may have been only part of one.
  const surplus = (focus.remaining + EPSILON) * Playback.rate[row] >= 2 * track.cycle && laps < track.laps - 1
  if (spent && surplus) Playback.flags[row] |= Flag.Skipping
}

/** Ends a clock's skipping, and reports the laps that it passed as one `loop`. */
export function land(store: Store, row: number): void {
  const { Playback, focus } = store
  const { track } = nodeOf(store, row)
  const time = Playback.time[row]
  // After a very long step the time itself is coarser than the usual tolerance.
  const slack = Math.max(EPSILON * Playback.rate[row], time * 1e-15)
  const skipped = Math.max(0, Math.min(Math.floor((time + slack) / track.cycle), track.laps - 1 - Playback.laps[row]))
  focus.laps = Math.min(Playback.laps[row] + skipped, MOST_LAPS) | 0
  focus.time = Math.max(-EPSILON, Math.min(time - skipped * track.cycle, track.cycle))
  Playback.flags[row] = (Playback.flags[row] & ~Flag.Skipping) | Flag.Fresh
  if (skipped > 0) reportLaps(store, row, Math.min(skipped, MOST_LAPS) | 0)
  const rest = focus.time
  if (rest <= slack) focus.time = 0
  placeClock(store, row)
  Playback.time[row] = rest
}

function end(store: Store, clock: number): void {
  const { Playback, Group, focus } = store
  const row = reporterOf(store, clock)
  const { state } = nodeOf(store, row)
  const group = Playback.group[row]
  const host = Group.host[group]
  const flags = (Playback.flags[row] |= Flag.Ended)
  if (!(flags & Flag.Leaving)) {
    record(store, Type.End, row, 0, 0)
    Group.ended[layerOf(store, row)] = state.index + 1
  }
  // Those that kept in step with it go back to their own pace.
  if (focus.library.hasSyncGroups) refresh(store)
  if (Group.current[group] !== row || flags & Flag.Outgoing) return

  if (host) {
    if (nodeOf(store, host).kind !== Kind.Sequence) return
    findChildEnd(store, host)
    Playback.time[host] = focus.time
    if (nodeOf(store, clock).track.ends[0] < Infinity) return
    for (let above = host; above; above = hostOf(store, above)) Playback.flags[above] &= ~Flag.Released
  } else if (Group.queue[group]) startQueued(store, group)
  else if (state.next) {
    resetRequest(store.request, Cause.Next)
    switchState(store, group, state.next.root)
  } else if (state.fadeOut) fadeLayerOut(store, group, row)
}

function fadeLayerOut(store: Store, layer: number, row: number): void {
  const { Group, focus } = store
  const node = nodeOf(store, row)
  weighFades(store)
  measureFade(store, node.state.fadeOut, layer, node)
  if (focus.duration <= EPSILON) stopGroup(store, layer)
  else {
    const presence = Group.presence[layer]
    focus.value = presence ? store.Fade.value[presence] : 1
    focus.target = 0
    focus.easing = node.state.easing
    Group.presence[layer] = fadeLayer(store, presence, false)
    interrupt(store, row)
  }
  refresh(store)
}

function isOver({ Fade }: Store, fade: number): boolean {
  return fade !== 0 && Fade.rate[fade] > 0 && 1 - Fade.progress[fade] <= TOGETHER * Fade.rate[fade]
}

/** Ends the fade of a playback, with the others of its cross-fade: first what has faded in, then what has faded out. */
function finishFades(store: Store, due: number): void {
  const { Playback, Group, Fade, focus } = store
  const group = Playback.group[due]
  Fade.progress[Playback.fade[due]] = 1
  for (let row = Group.first[group]; row; row = Playback.next[row]) {
    const fade = Playback.fade[row]
    if (!isOver(store, fade) || Fade.target[fade] === 0) continue
    if (Fade.reports[fade] && !(Playback.flags[row] & Flag.Leaving)) record(store, Type.Faded, row, 0, 0)
    focus.duration = 0
    focus.target = Fade.target[fade]
    fadePlayback(store, row, false)
  }
  for (let row = Group.first[group]; row;) {
    const next = Playback.next[row]
    if (isOver(store, Playback.fade[row])) stopPlayback(store, row)
    row = next
  }

  const host = Group.host[group]
  if (
    host &&
    nodeOf(store, host).kind === Kind.Controller &&
    (Playback.flags[host] & Flag.Locked || goalOf(store, group))
  ) {
    Playback.flags[host] |= Flag.Check
    include(store.steered, focus.eid)
  }
  refresh(store)
}

function finishLayerFades(store: Store, layer: number): void {
  const { Group, Fade, focus } = store
  const factor = Group.factor[layer]
  const presence = Group.presence[layer]
  const factorLeft = factor && Fade.rate[factor] ? (1 - Fade.progress[factor]) / Fade.rate[factor] : Infinity
  const presenceLeft = presence ? (1 - Fade.progress[presence]) / Fade.rate[presence] : Infinity
  const current = Group.current[layer]
  focus.duration = 0
  if (factorLeft <= presenceLeft) {
    if (Group.first[layer]) showFrame(store, shownIn(store, layer))
    focus.target = Fade.target[factor]
    Group.factor[layer] = fadeLayer(store, factor, false)
  } else if (Fade.target[presence] === 0) {
    stopGroup(store, layer)
    refresh(store)
  } else {
    const heard = current && !(store.Playback.flags[current] & Flag.Leaving)
    if (Fade.reports[presence] && heard) record(store, Type.Faded, current, 0, 0)
    focus.target = 1
    Group.presence[layer] = fadeLayer(store, presence, false)
  }
}
