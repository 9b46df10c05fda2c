// What a step of either form goes by: the things that can be due, and their order.
import { StopKind } from '../../components/library'
import { EPSILON } from '../../components/limits'
import type { Entity } from '../../components/store'
import { timeToFade } from './fades'

/** What can be due. Those that fall at the same time are taken in this order, and then in that of their rows. */
export const enum Moment {
  /** A clock has skipped its surplus laps. */
  Land,
  /** A clock has been put inside windows. */
  Opening,
  /** A clock that decides nothing passes its end. */
  Pass,
  /** A frame, a marker or the edge of a window. */
  Cue,
  End,
  Queue,
  NextChild,
  Exit,
  /** A lap is over. */
  Lap,
  /** A state that plays once is over. */
  Expire,
  Fade,
  LayerFade,
  /** A controller looks for a hand-over. */
  Check,
  None,
}

/** The next moment of an entity. */
export class Next {
  /** Seconds of the entity's time from where its rows stand. */
  until = NaN
  moment = Moment.None
  /** The row that it is of, or the layer. */
  row = 0
  /** The time until the moment that is on offer. A field, since V8 would allocate for a fractional argument. */
  offered = NaN
}

export function clearNext(next: Next): void {
  next.until = Infinity
  next.moment = Moment.None
}

/** Makes a moment, `next.offered` seconds off, the next if it comes before those offered so far. */
export function offer(next: Next, moment: Moment, row: number): void {
  const { offered, until } = next
  if (offered < until - EPSILON || (offered <= until + EPSILON && moment < next.moment)) {
    next.until = offered
    next.moment = moment
    next.row = row
  }
}

export function offerNow(next: Next, moment: Moment, row: number): void {
  next.offered = 0
  offer(next, moment, row)
}

export function offerFade(entity: Entity, next: Next, fade: number, moment: Moment, row: number): void {
  if (!fade) return
  next.offered = timeToFade(entity, fade)
  if (next.offered < Infinity) offer(next, moment, row)
}

export function momentOf(kind: StopKind): Moment {
  return kind < StopKind.Exit ? Moment.Cue : kind === StopKind.Exit ? Moment.Exit : Moment.Lap
}
