// How far off a state's end is, from where the entity's rows stand.
import { Kind, Unit, yardstick, type Node, type Span } from '../../components/library'
import { EPSILON } from '../../components/limits'
import { Flag } from '../../components/playback'
import type { Entity } from '../../components/store'
import { currentChild, deciderOf, hostOf, nodeOf, reporterOf, shownClip, shownIn } from './rows'
import { endOn, finishOn, secondsOn } from './track'

/** A distance that is only rounding, which even a clock that stands has covered. */
export const HAIR = EPSILON / 1000

/** Whether a clock's state is the child of a sequence that has been told to let its endless loop finish. */
export function isReleased(entity: Entity, clock: number): boolean {
  if (nodeOf(entity, clock).reporter.parent?.kind !== Kind.Sequence) return false
  let row = hostOf(entity, reporterOf(entity, clock))
  while (row && !(entity.Playback.flags[row] & Flag.Released)) row = hostOf(entity, row)
  return row !== 0
}

/** Where a clock's state ends, counted from the start of its present lap; infinite if it never does. */
export function endOf(entity: Entity, clock: number): number {
  const { Playback } = entity
  const { track } = nodeOf(entity, clock)
  const end = endOn(track, Playback.flags[clock], Playback.laps[clock])
  if (end < Infinity || !isReleased(entity, clock)) return end
  return track.cycle < Infinity ? track.cycle : 0
}

/** Where the current child of a sequence ends on the sequence's clock. */
export function childEnd(entity: Entity, sequence: number): number {
  const { offsets, cycle } = nodeOf(entity, sequence).track
  const { slot } = nodeOf(entity, currentChild(entity, sequence))
  return entity.Playback.flags[sequence] & Flag.Reversed ? cycle - offsets[slot] : offsets[slot + 1]
}

/** Whether a sequence has come to its last child, in its direction. */
export function isAtLastChild(entity: Entity, sequence: number): boolean {
  const last = entity.Playback.flags[sequence] & Flag.Reversed ? 0 : nodeOf(entity, sequence).children.length - 1
  return nodeOf(entity, currentChild(entity, sequence)).slot === last
}

/** Seconds of the entity's time in which a clock of some rate covers a distance. */
export function timeToCover(distance: number, rate: number): number {
  return distance > HAIR ? distance / rate : 0
}

/** Seconds of the entity's time until a state ends. */
export function timeToEnd(entity: Entity, row: number): number {
  const { Playback } = entity
  if (Playback.flags[row] & Flag.Ended) return 0
  const clock = deciderOf(entity, row)
  const { kind, children } = nodeOf(entity, clock)
  const rate = Playback.rate[clock]
  const end = endOf(entity, clock)
  const rest = kind === Kind.Sequence && end < Infinity ? end - childEnd(entity, clock) : -1
  if (rest < -EPSILON) return timeToCover(end - Playback.time[clock], rate)

  const child = currentChild(entity, clock)
  const step = Playback.flags[clock] & Flag.Reversed ? -1 : 1
  for (let slot = nodeOf(entity, child).slot + step; slot >= 0 && slot < children.length; slot += step) {
    if (children[slot].track.ends[0] === Infinity) return Infinity
  }
  return timeToEnd(entity, child) + (rest > EPSILON ? rest / rate : 0)
}

/** The seconds of a fade into `node` that replaces what a group shows. */
export function fadeSeconds(entity: Entity, fade: Span | undefined, group: number, node: Node): number {
  if (fade?.unit !== Unit.Remaining) return fade ? secondsOn(fade, yardstick(node).track) : 0
  const { Playback } = entity
  const clip = shownClip(entity, shownIn(entity, group))
  if (!clip) return fade.amount
  const distance = finishOn(nodeOf(entity, clip).track, Playback.laps[clip]) - Playback.time[clip]
  const seconds = timeToCover(distance, Playback.rate[clip])
  return Math.max(fade.amount, seconds < Infinity ? seconds : 0)
}
