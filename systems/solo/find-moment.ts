import { AnimatorFlag } from '../../components/animator'
import { Kind, StopKind } from '../../components/library'
import { Flag } from '../../components/playback'
import { SoloFlag } from '../../components/solo'
import { Ending, KIND_MASK, StopWord } from '../../components/stops'
import type { Entity } from '../../components/store'
import { busyLayers } from '../tree/fades'
import { clearNext, Moment, momentOf, Next, offer } from '../tree/moment'
import { headStart } from '../tree/queue'
import { speedOf } from '../tree/sleep'
import { endOn } from '../tree/track'
import { clockIn, isCurrentAt, topmostEnded } from './implied'
import { clipOf, currentIn, stopOf } from './rows'
import { isWaking } from './sleep'

/** The next moment of a solo entity, in seconds of `dt` from the present. For a queue or a layer's fade, `row` is in `Group`. */
export class RowMoment extends Next {
  /** If the entity `isWaking`, the time until the first of those that are not at a row's stop. */
  later = NaN
}

/** Finds what is due next for a solo entity. */
export function findRowMoment(entity: Entity, next: RowMoment): void {
  const { Animator, Solo, eid } = entity
  const { words } = entity.store.stops
  const waits = isWaking(entity.store, eid)
  clearNext(next)
  next.later = Infinity
  for (let row = Animator.first[eid]; row !== 0; row = Solo.next[row]) {
    const kind = words[Solo.stop[row] * StopWord.Count + StopWord.Kind]
    if (waits) offerOthers(entity, next, row, kind)
    next.offered = Solo.wait[row]
    const ends = kind & Ending.Here && !(Solo.flags[row] & Flag.Ended)
    if (next.offered < Infinity) offer(next, ends ? Moment.End : momentOf(kind & KIND_MASK), row)
  }
  if (waits && busyLayers(entity) !== 0) offerLayers(entity, next)
}

function offerLater(next: RowMoment, moment: Moment, row: number): void {
  if (next.offered < next.later) next.later = next.offered
  if (next.offered < Infinity) offer(next, moment, row)
}

/** Offers what is due as soon as the entity has been woken. */
function offerAtOnce({ Animator, eid }: Entity, next: RowMoment, moment: Moment, row: number): void {
  next.offered = Animator.wait[eid]
  offerLater(next, moment, row)
}

function offerFade({ Animator, Fade, eid }: Entity, next: RowMoment, fade: number, moment: Moment, row: number): void {
  if (fade === 0) return
  next.offered = Animator.wait[eid] + (1 - Fade.progress[fade]) / Fade.rate[fade] / Math.abs(Animator.speed[eid])
  offerLater(next, moment, row)
}

/** What a row can be due for apart from its stop, whose `StopWord.Kind` is given. */
function offerOthers(entity: Entity, next: RowMoment, row: number, kind: number): void {
  const { Solo } = entity
  const flags = Solo.flags[row]
  if (Solo.fade[row] !== 0) offerFade(entity, next, Solo.fade[row], Moment.Fade, row)
  if (flags & (Flag.Opening | Flag.Check))
    offerAtOnce(entity, next, flags & Flag.Opening ? Moment.Opening : Moment.Check, row)
  if (flags & Flag.Ended) {
    const moment = momentAfterEnd(entity, row)
    if (moment !== Moment.None) offerAtOnce(entity, next, moment, row)
  } else if (kind & Ending.Early || (kind & KIND_MASK) === StopKind.Never) {
    timeToRowEnd(entity, row, next)
    offerLater(next, Moment.End, row)
  }
}

/** Sets `next.offered` to the time until a row's clip ends, which is no earlier than the entity has come. */
function timeToRowEnd(entity: Entity, row: number, next: Next): void {
  const { store, Solo } = entity
  const beyond = endOn(clipOf(entity, row).track, Solo.flags[row], Solo.laps[row]) - store.stops.at[Solo.stop[row]]
  const wait = Solo.wait[row] < Infinity ? Solo.wait[row] + beyond * Solo.pace[row] : -Infinity
  next.offered = Math.max(wait, -entity.late)
}

function offerLayers(entity: Entity, next: RowMoment): void {
  const { Animator, Group, eid } = entity
  let busy = false
  for (let group = Animator.layers[eid]; group; group = Group.next[group]) {
    if (Group.queue[group]) offerQueued(entity, next, group)
    offerFade(entity, next, Group.factor[group], Moment.LayerFade, group)
    offerFade(entity, next, Group.presence[group], Moment.LayerFade, group)
    if (Group.queue[group] || Group.factor[group] || Group.presence[group]) busy = true
  }
  if (!busy) Animator.flags[eid] &= ~AnimatorFlag.Layered
}

/** What a row that has ended is due for above its clip: a sequence's next child or lap, its exit times, or to stop. */
export function momentAfterEnd(entity: Entity, row: number): Moment {
  const clip = clipOf(entity, row)
  const flags = entity.Solo.flags[row]
  const ended = topmostEnded(entity, row)
  if (!ended || (!isCurrentAt(entity, row, ended) && ended.parent)) return Moment.None
  if (ended.parent?.kind === Kind.Sequence)
    return ended.slot < ended.parent.children.length - 1 ? Moment.NextChild : Moment.Lap
  if (ended.parent) return flags & SoloFlag.Exiting ? Moment.Exit : Moment.None
  const clock = clockIn(clip, ended)
  const over = clock !== clip || stopOf(entity, row).kind === StopKind.Never
  return clock.track.once && over && !(flags & Flag.Outgoing && entity.Solo.level[row] === 0)
    ? Moment.Expire
    : Moment.None
}

/** Only a tree can time a queue behind a sequence, so that is offered at once, and `takeRowMoment` declines it. */
function offerQueued(entity: Entity, next: RowMoment, group: number): void {
  const row = currentIn(entity, entity.Group.layer[group])
  if (!row) return offerAtOnce(entity, next, Moment.Queue, group)
  const clip = clipOf(entity, row)
  const { kind } = clockIn(clip, clip.path[0])
  if (kind === Kind.Controller) return
  if (kind === Kind.Sequence || entity.Solo.flags[row] & Flag.Ended)
    return offerAtOnce(entity, next, Moment.Queue, group)
  timeToRowEnd(entity, row, next)
  next.offered = Math.max(next.offered - headStart(entity, group, clip.path[0].state) / speedOf(entity), -entity.late)
  offerLater(next, Moment.Queue, group)
}
