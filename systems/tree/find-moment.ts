import { hasClock, Kind, StopKind, type Node } from '../../components/library'
import { EPSILON } from '../../components/limits'
import { Flag } from '../../components/playback'
import type { Entity } from '../../components/store'
import { childEnd, endOf, HAIR, isAtLastChild, isReleased, timeToCover, timeToEnd } from './ends'
import { clearNext, Moment, momentOf, Next, offer, offerFade, offerNow } from './moment'
import { headStart } from './queue'
import { currentChild, hostOf, isHeld, isRunning, nodeOf, reporterOf, shownIn } from './rows'
import { finishOn, firstStop } from './track'

/** A tree on its way through an update. */
export class Step extends Next {
  /** Seconds of the entity's time that are left to cover. */
  remaining = NaN
  /** Whether the entity must be stepped on every update, and whether one of its clocks is skipping laps. */
  restless = false
  skipping = false
}

/** Finds what is due next in a tree. */
export function findMoment(entity: Entity, step: Step): void {
  const { Animator, Playback, Group, eid } = entity
  clearNext(step)
  step.restless = step.skipping = false

  for (let row = Animator.first[eid]; row; row = Playback.after[row]) {
    const node = nodeOf(entity, row)
    const flags = Playback.flags[row]
    offerFade(entity, step, Playback.fade[row], Moment.Fade, row)
    // Without a current state the layer shows its heaviest, which may change at any time.
    if (Playback.fade[row] && !Group.current[Playback.group[row]]) step.restless = true
    if (node.motion.length > 0 && isRunning(entity, Playback.clock[row])) step.restless = true
    if (flags & (Flag.Check | Flag.Opening)) offerNow(step, flags & Flag.Opening ? Moment.Opening : Moment.Check, row)
    if (flags & Flag.Follower || !hasClock(node.kind)) continue

    if (node.kind === Kind.Sequence) offerSequence(entity, step, row, node)
    else {
      if (flags & Flag.Skipping) offerLanding(entity, step, row, node)
      else offerStop(entity, step, row)
      offerEnd(entity, step, row, node)
    }
  }

  for (let layer = Animator.layers[eid]; layer; layer = Group.next[layer]) {
    if (Group.queue[layer]) offerQueued(entity, step, layer)
    offerFade(entity, step, Group.factor[layer], Moment.LayerFade, layer)
    offerFade(entity, step, Group.presence[layer], Moment.LayerFade, layer)
  }
}

/** The stop that a clock meets next. One that is not shown passes over changes of frame, and if muted over events. */
export function nextStop({ Playback, library }: Entity, row: number): number {
  const cursor = Playback.cursor[row]
  const flags = Playback.flags[row]
  if (flags & Flag.Shown) return cursor
  return flags & Flag.Muted ? library.stops[cursor].skipMuted : library.stops[cursor].skip
}

function offerStop(entity: Entity, step: Step, row: number): void {
  const { time, rate } = entity.Playback
  const { kind, at } = entity.library.stops[nextStop(entity, row)]
  if (kind === StopKind.Wrap && isHeld(entity, row)) return
  step.offered = at - time[row] > HAIR ? (at - time[row]) / rate[row] : 0
  offer(step, momentOf(kind), row)
}

function offerEnd(entity: Entity, step: Step, row: number, { track }: Node): void {
  const { flags, time, laps, rate } = entity.Playback
  if (track.ends[0] === Infinity && !isReleased(entity, row)) return
  if (!(flags[row] & Flag.Decisive)) {
    // It may yet come to decide, so it must not be left asleep short of its end.
    step.offered = timeToCover(endOf(entity, row) - time[row], rate[row])
    if (step.offered > EPSILON) offer(step, Moment.Pass, row)
    return
  }
  const reporter = reporterOf(entity, row)
  const ended = flags[reporter] & Flag.Ended
  if (ended && (!track.once || flags[reporter] & Flag.Outgoing || hostOf(entity, reporter))) return
  step.offered = timeToCover((ended ? finishOn(track, laps[row]) : endOf(entity, row)) - time[row], rate[row])
  offer(step, ended ? Moment.Expire : Moment.End, row)
}

/** A sequence's clock cannot pass the end of its current child before that child has ended. */
function offerSequence(entity: Entity, step: Step, row: number, node: Node): void {
  const { flags } = entity.Playback
  const childEnded = flags[currentChild(entity, row)] & Flag.Ended
  const isLast = isAtLastChild(entity, row)
  const limit = childEnd(entity, row) - EPSILON
  if (childEnded || entity.library.stops[nextStop(entity, row)].at < limit) offerStop(entity, step, row)

  const end = endOf(entity, row)
  const early = end < node.track.cycle - EPSILON && !(flags[reporterOf(entity, row)] & Flag.Ended)
  if (childEnded ? isLast || early : early && end < limit) offerEnd(entity, step, row, node)
  if (childEnded && !isLast) offerNow(step, Moment.NextChild, row)
}

/** A skipping clock lands after the last whole lap of the step, or before a lap that differs from the others. */
function offerLanding(entity: Entity, step: Step, row: number, { track }: Node): void {
  const { flags, time, rate } = entity.Playback
  const { stops } = entity.library
  const laps = entity.Playback.laps[row]
  const reach = time[row] + (step.remaining + EPSILON) * rate[row]
  let whole = Math.min(Math.floor(reach / track.cycle), track.laps - 1 - laps)
  for (let i = firstStop(track, flags[row], laps); stops[i].kind !== StopKind.Wrap; i++) {
    if (stops[i].kind === StopKind.Exit && stops[i].detail >= laps) whole = Math.min(whole, stops[i].detail - laps)
  }
  step.skipping = true
  step.offered = Math.min(timeToCover(whole * track.cycle - time[row], rate[row]), step.remaining)
  offer(step, Moment.Land, row)
}

function offerQueued(entity: Entity, step: Step, layer: number): void {
  const current = shownIn(entity, layer)
  if (!current || (entity.Playback.flags[current] & Flag.Quiet && !entity.Group.current[layer]))
    return offerNow(step, Moment.Queue, layer)
  step.offered = timeToCover(timeToEnd(entity, current) - headStart(entity, layer, nodeOf(entity, current).state), 1)
  offer(step, Moment.Queue, layer)
}
