import { include } from '../../components/entity-set'
import { Type } from '../../components/events'
import { ancestor, StopKind, type Node, type Stop } from '../../components/library'
import { Flag } from '../../components/playback'
import type { Entity } from '../../components/store'
import { Occasion } from '../tree/conditions'
import { AT_ONCE, dropFade, fadeLayer, isOver, timeToFade } from '../tree/fades'
import { Moment, type Next } from '../tree/moment'
import { markChanged } from '../tree/sleep'
import { firstStop, MOST_LAPS } from '../tree/track'
import { momentAfterEnd } from './find-moment'
import { endRow, exitSequence, nextRowChild, startQueuedRow } from './hand-over'
import { clockIn, isCurrentAt } from './implied'
import { finishRow, interruptRow, reportAt, setWindows, showLayer, stopRows } from './lifecycle'
import { clipOf, currentIn, firstIn, mayShow, memberOf, nextIn, stopOf } from './rows'
import { wakeRows } from './sleep'
import { setLevel } from './switch-state'
import { keepRowsInStep } from './sync-groups'
import { findTransition, mayChangeChild, takeRowTransition } from './transitions'

/** With more laps than this left in a step, some may have to be counted and not fired, which a tree does. */
const MANY_LAPS = 14

/** Does what `findRowMoment` found, now that the rows have reached it. Returns false, having done nothing, if it takes a tree. */
export function takeRowMoment(entity: Entity, { moment, row }: Next): boolean {
  switch (moment) {
    case Moment.Cue:
      crossCues(entity, row)
      return true
    case Moment.Opening:
      entity.Solo.flags[row] &= ~Flag.Opening
      setWindows(entity, row, stopOf(entity, row).open, Type.Open)
      return true
    case Moment.End:
      endRow(entity, row)
      return true
    case Moment.Queue:
      return startQueue(entity, entity.Group.layer[row])
    case Moment.Expire:
      return expire(entity, row)
    case Moment.Fade:
      return finishRowFades(entity, row)
    case Moment.LayerFade:
      return finishLayerFade(entity, row)
    case Moment.Check:
      return lookForExit(entity, row, Occasion.Step)
    default:
      if (momentAfterEnd(entity, row) === moment) return goOnAbove(entity, row, moment)
      return moment === Moment.Exit ? crossExit(entity, row) : crossLap(entity, row)
  }
}

/** Moves a row on from the stop that it has reached, to the one with this index in the library. */
function passStop({ library, binding, Solo }: Entity, row: number, { at, kind }: Stop, next: number): void {
  Solo.wait[row] += (library.stops[next].at - (kind === StopKind.Wrap ? 0 : at)) * Solo.pace[row]
  Solo.stop[row] = binding.firstStop + next
}

/** Crosses the changes of frame, markers and edges of windows at the position that a row has reached. */
function crossCues(entity: Entity, row: number): void {
  const { stops } = entity.library
  const first = stopOf(entity, row)
  let stop = first
  for (; stop.at === first.at && stop.kind < StopKind.Exit; stop = stops[stop.next]) {
    passStop(entity, row, stop, stop.next)
    if (stop.kind !== StopKind.Frame) fireRowStop(entity, row, stop)
  }
  if (stop.frame !== first.frame) showChange(entity, row)
}

function showChange(entity: Entity, row: number): void {
  if (mayShow(entity.Solo.flags[row])) include(entity.store.dirty, entity.eid)
}

function fireRowStop(entity: Entity, row: number, { kind, detail, up, cue }: Stop): void {
  if (kind !== StopKind.Marker) setWindows(entity, row, 1 << detail, kind === StopKind.Open ? Type.Open : Type.Close)
  else if (!(entity.Solo.flags[row] & Flag.Quiet))
    reportAt(entity, Type.Marker, row, ancestor(clipOf(entity, row), up), cue)
}

function crossLap(entity: Entity, row: number): boolean {
  const { Solo } = entity
  const stop = stopOf(entity, row)
  const { track, reporter } = clipOf(entity, row)
  if (stop.kind === StopKind.Halt) {
    Solo.flags[row] &= ~Flag.AtRest
    passStop(entity, row, stop, stop.next)
    if (track.once) wakeRows(entity)
    return true
  }
  if (entity.late > MANY_LAPS * track.cycle * Solo.pace[row]) return false
  Solo.laps[row] = Math.min(Solo.laps[row] + 1, MOST_LAPS)
  passStop(entity, row, stop, firstStop(track, Solo.flags[row], Solo.laps[row]))
  if (!(Solo.flags[row] & Flag.Quiet)) reportAt(entity, Type.Loop, row, reporter, 1)
  if (stopOf(entity, row).frame !== stop.frame) showChange(entity, row)
  return true
}

function crossExit(entity: Entity, row: number): boolean {
  const stop = stopOf(entity, row)
  const counts = entity.Solo.laps[row] >= stop.detail && isCurrentAt(entity, row, clipOf(entity, row).reporter)
  if (counts && !mayChangeChild(entity, row)) return false
  passStop(entity, row, stop, stop.next)
  return !counts || lookForExit(entity, row, stop.cue)
}

/** Lets the controller just above a row's clip take a transition. */
function lookForExit(entity: Entity, row: number, occasion: number): boolean {
  const { Solo } = entity
  const child = clipOf(entity, row).reporter
  const controller = child.parent as Node
  const edge = isCurrentAt(entity, row, child) ? findTransition(entity, row, controller, occasion) : undefined
  if (edge && !mayChangeChild(entity, row)) return false
  if (occasion === Occasion.Step) Solo.flags[row] &= ~Flag.Check
  if (edge) takeRowTransition(entity, Solo.layer[row], controller, edge)
  return true
}

function goOnAbove(entity: Entity, row: number, moment: Moment): boolean {
  if (!mayChangeChild(entity, row)) return false
  if (moment === Moment.Exit) exitSequence(entity, row)
  else nextRowChild(entity, row)
  return true
}

function startQueue(entity: Entity, layer: number): boolean {
  const row = currentIn(entity, layer)
  const clip = row ? clipOf(entity, row) : undefined
  if (!clip || clockIn(clip, clip.path[0]) !== clip) return false
  startQueuedRow(entity, layer)
  return true
}

function expire(entity: Entity, row: number): boolean {
  const layer = entity.Solo.layer[row]
  if (firstIn(entity, layer) !== row || nextIn(entity, row) || !setLevel(entity, row, 0)) return false
  stopRows(entity, layer)
  keepRowsInStep(entity)
  markChanged(entity)
  return true
}

/** Ends the fade of a row, with the others of its cross-fade: first what has faded in, then what has faded out. */
function finishRowFades(entity: Entity, due: number): boolean {
  const { store, Animator, Solo, Fade, eid } = entity
  const layer = Solo.layer[due]
  wakeRows(entity)
  const current = currentIn(entity, layer)
  if (Solo.flags[current] & Flag.Locked) {
    // The controller has been waiting for this.
    if (clipOf(entity, current).reporter.level !== Solo.level[current]) return false
    Solo.flags[current] = (Solo.flags[current] & ~Flag.Locked) | Flag.Check
    include(store.steered, eid)
  }

  Fade.progress[Solo.fade[due]] = 1
  for (let row = firstIn(entity, layer); row; row = nextIn(entity, row)) {
    const fade = Solo.fade[row]
    if (!isOver(entity, fade) || Fade.target[fade] === 0) continue
    if (Fade.reports[fade] && !(Solo.flags[row] & Flag.Quiet)) reportAt(entity, Type.Faded, row, memberOf(entity, row))
    Solo.weight[row] = Fade.target[fade]
    Solo.fade[row] = dropFade(entity, fade)
  }
  for (let row = firstIn(entity, layer), next; row; row = next) {
    next = nextIn(entity, row)
    if (!isOver(entity, Solo.fade[row])) continue
    interruptRow(entity, row)
    finishRow(entity, row, Solo.level[row])
  }
  keepRowsInStep(entity)
  if (entity.library.channels.length > 0) markChanged(entity)
  else if (Animator.leeway.length > 0) Animator.leeway[eid] = 0
  return true
}

function finishLayerFade(entity: Entity, group: number): boolean {
  const { Solo, Group, Fade } = entity
  const layer = Group.layer[group]
  wakeRows(entity)
  const factor = Group.factor[group]
  const presence = Group.presence[group]
  if (timeToFade(entity, factor) <= timeToFade(entity, presence)) {
    // An own row writes its frames to the pose, so a base layer without weight is a tree.
    if (layer === 0 && Fade.target[factor] === 0) return false
    showLayer(entity, layer)
    Group.factor[group] = fadeLayer(entity, factor, Fade.target[factor], AT_ONCE)
  } else if (Fade.target[presence] === 0) {
    if (!setLevel(entity, firstIn(entity, layer), 0)) return false
    stopRows(entity, layer)
    keepRowsInStep(entity)
  } else {
    const row = currentIn(entity, layer)
    const heard = row && !(Solo.flags[row] & Flag.Quiet)
    if (Fade.reports[presence] && heard) reportAt(entity, Type.Faded, row, clipOf(entity, row).path[0])
    Group.presence[group] = fadeLayer(entity, presence, 1, AT_ONCE)
  }
  markChanged(entity)
  return true
}
