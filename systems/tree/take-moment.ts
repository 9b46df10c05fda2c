import { include } from '../../components/entity-set'
import { Type } from '../../components/events'
import { Kind, StopKind } from '../../components/library'
import { EPSILON } from '../../components/limits'
import { Flag } from '../../components/playback'
import type { Entity } from '../../components/store'
import { placeClock, positionOf } from './clock'
import { Occasion } from './conditions'
import { AT_ONCE, fadeLayer, fadeRow, isOver, timeToFade } from './fades'
import { nextStop, type Step } from './find-moment'
import { endState, nextChild, startQueued } from './hand-over'
import { stopGroup, stopPlayback } from './lifecycle'
import { Moment } from './moment'
import { refresh } from './refresh'
import { currentChild, goalOf, hostOf, nodeOf, reachOf, reporterOf, shownIn } from './rows'
import { showFrame } from './show-frame'
import { firstStop, MOST_LAPS } from './track'
import { tryTransitions } from './transitions'
import { fireStop, openWindows, report, windowsAround } from './windows'

/** Does what `findMoment` found, now that the rows have reached it. */
export function takeMoment(entity: Entity, step: Step): void {
  const { Playback } = entity
  const { row } = step
  switch (step.moment) {
    case Moment.Land:
      return land(entity, row)
    case Moment.Opening:
      Playback.flags[row] &= ~Flag.Opening
      return openWindows(entity, row, windowsAround(entity, row))
    case Moment.Pass:
      return
    case Moment.End:
      return endState(entity, row)
    case Moment.Queue:
      return startQueued(entity, row)
    case Moment.NextChild:
      return nextChild(entity, row)
    case Moment.Expire:
      stopPlayback(entity, reporterOf(entity, row))
      return refresh(entity)
    case Moment.Fade:
      return finishFades(entity, row)
    case Moment.LayerFade:
      return finishLayerFade(entity, row)
    case Moment.Check:
      Playback.flags[row] &= ~Flag.Check
      return tryTransitions(entity, row, Occasion.Step)
    default:
      return cross(entity, step, row)
  }
}

/** Takes a clock past the stop that it has reached. */
function cross(entity: Entity, step: Step, row: number): void {
  const { Playback } = entity
  const stop = entity.library.stops[nextStop(entity, row)]
  Playback.cursor[row] = stop.next
  if (stop.kind === StopKind.Wrap) wrap(entity, step, row)
  else if (stop.kind === StopKind.Halt) Playback.flags[row] &= ~Flag.AtRest
  else if (stop.kind !== StopKind.Exit) fireStop(entity, row, stop)
  else if (reachOf(entity, row) >= stop.up && Playback.laps[row] >= stop.detail) {
    const child = reporterOf(entity, row)
    const controller = hostOf(entity, child)
    if (currentChild(entity, controller) === child) tryTransitions(entity, controller, stop.cue)
  }
}

function reportLaps(entity: Entity, row: number, count: number): void {
  const heard = (entity.Playback.flags[row] & (Flag.Muted | Flag.Decisive)) === Flag.Decisive
  if (heard) report(entity, Type.Loop, row, nodeOf(entity, row).depth, count)
}

/** Puts a clock that has come to the end of a lap on the next. */
export function beginLap(entity: Entity, row: number): void {
  const { Playback } = entity
  const { track, kind } = nodeOf(entity, row)
  Playback.laps[row] = Math.min(Playback.laps[row] + 1, MOST_LAPS)
  Playback.time[row] = kind === Kind.Sequence ? 0 : Playback.time[row] - track.cycle
  Playback.cursor[row] = firstStop(track, Playback.flags[row], Playback.laps[row])
}

function wrap(entity: Entity, step: Step, row: number): void {
  const { flags, laps, rate } = entity.Playback
  const { track, kind } = nodeOf(entity, row)
  beginLap(entity, row)
  reportLaps(entity, row, 1)
  if (kind === Kind.Sequence) return nextChild(entity, row)

  // The events of 16 laps in one step are fired, and the rest are counted.
  const spent = (flags[row] & Flag.Spins) === Flag.Spins
  if (!spent) flags[row] += Flag.Spin
  // A surplus of one lap is played, since the first of the 16 may have been only part of one.
  const surplus = (step.remaining + EPSILON) * rate[row] >= 2 * track.cycle && laps[row] < track.laps - 1
  if (spent && surplus) flags[row] |= Flag.Skipping
}

/** Ends a clock's skipping, and reports the laps that it passed as one `loop`. */
export function land(entity: Entity, row: number): void {
  const { Playback } = entity
  const { track } = nodeOf(entity, row)
  const position = positionOf(entity, row)
  const { time, laps } = position
  // After a very long step the time itself is coarser than the usual tolerance.
  const slack = Math.max(EPSILON * Playback.rate[row], time * 1e-15)
  const skipped = Math.max(0, Math.min(Math.floor((time + slack) / track.cycle), track.laps - 1 - laps))
  const rest = Math.max(-EPSILON, Math.min(time - skipped * track.cycle, track.cycle))
  Playback.flags[row] = (Playback.flags[row] & ~Flag.Skipping) | Flag.Fresh
  if (skipped > 0) reportLaps(entity, row, Math.min(skipped, MOST_LAPS) | 0)
  position.laps = Math.min(laps + skipped, MOST_LAPS) | 0
  position.time = rest <= slack ? 0 : rest
  placeClock(entity, row, position)
  Playback.time[row] = rest
}

/** Ends the fade of a playback, with the others of its cross-fade: first what has faded in, then what has faded out. */
function finishFades(entity: Entity, due: number): void {
  const { Playback, Group, Fade } = entity
  const group = Playback.group[due]
  Fade.progress[Playback.fade[due]] = 1
  for (let row = Group.first[group]; row; row = Playback.next[row]) {
    const fade = Playback.fade[row]
    if (!isOver(entity, fade) || Fade.target[fade] === 0) continue
    if (Fade.reports[fade] && !(Playback.flags[row] & Flag.Leaving)) report(entity, Type.Faded, row)
    fadeRow(entity, Playback, row, Fade.target[fade], AT_ONCE)
  }
  for (let row = Group.first[group], next; row; row = next) {
    next = Playback.next[row]
    if (isOver(entity, Playback.fade[row])) stopPlayback(entity, row)
  }

  // A controller may have been waiting for this.
  const host = Group.host[group]
  if (host && (Playback.flags[host] & Flag.Locked || goalOf(entity, group))) {
    Playback.flags[host] |= Flag.Check
    include(entity.store.steered, entity.eid)
  }
  refresh(entity)
}

function finishLayerFade(entity: Entity, layer: number): void {
  const { Playback, Group, Fade } = entity
  const factor = Group.factor[layer]
  const presence = Group.presence[layer]
  const current = Group.current[layer]
  if (timeToFade(entity, factor) <= timeToFade(entity, presence)) {
    if (Group.first[layer]) showFrame(entity, shownIn(entity, layer))
    Group.factor[layer] = fadeLayer(entity, factor, Fade.target[factor], AT_ONCE)
  } else if (Fade.target[presence] === 0) {
    stopGroup(entity, layer)
    refresh(entity)
  } else {
    if (Fade.reports[presence] && current && !(Playback.flags[current] & Flag.Leaving))
      report(entity, Type.Faded, current)
    Group.presence[layer] = fadeLayer(entity, presence, 1, AT_ONCE)
  }
}
