// States that hand over in a ring would make a long step long. A layer that is back where it was skips whole cycles.
import { Type } from '../../components/events'
import { Kind } from '../../components/library'
import { EPSILON, limits } from '../../components/limits'
import { Flag } from '../../components/playback'
import type { Entity } from '../../components/store'
import { endOf } from './ends'
import type { Step } from './find-moment'
import { Moment } from './moment'
import { nodeOf, ownsClock } from './rows'
import { MOST_LAPS } from './track'
import { report } from './windows'

/** The events of so many cycles in one step are fired. */
export const LOUD_CYCLES = 16

/** A layer as it was at an earlier moment of the step. */
export interface Ring {
  marks: number[]
  covered: number
  handOvers: number
  /** Moments since then, and after how many another is taken in its place, in case this one never comes back. */
  age: number
  patience: number
  /** Once it has come back: the seconds of a cycle, and how far the step must come before another look. Until then 0. */
  period: number
  due: number
}

/**
 * Looks at the layer of the moment that a step has come to, `covered` seconds in. To skip, it puts the layer's clocks and fades
 * back by whole cycles, so that nothing is due on it until the step has come round to here again. Tells whether it did.
 */
export function skipCycles(entity: Entity, { moment, row, remaining }: Step, rings: Ring[], covered: number): boolean {
  const { Playback, Group, Fade, handOvers } = entity
  if (moment === Moment.Queue || moment === Moment.LayerFade) return false
  const layer = Group.layer[Playback.group[row]]
  const ring = rings[layer] as Ring | undefined
  if (ring && covered < ring.due) return false
  const rows: number[] = []
  const marks: number[] = []
  for (let other = entity.Animator.first[entity.eid]; other; other = Playback.after[other]) {
    const { index, kind, motion } = nodeOf(entity, other)
    if (Group.layer[Playback.group[other]] !== layer) continue
    // Root motion is gathered from the clocks as they go.
    if (motion.length > 0 || Group.queue[Playback.group[other]]) return false
    rows.push(other)
    marks.push(index, Playback.flags[other] & ~Flag.Spins, Playback.fade[other] && Fade.progress[Playback.fade[other]])
    if (kind !== Kind.Controller && ownsClock(entity, other)) marks.push(Playback.time[other])
    if (kind === Kind.Clip) marks.push(Playback.laps[other])
  }

  const seen = { marks, covered, handOvers, age: 0, patience: 2 * (ring?.patience ?? 8), period: 0, due: 0 }
  const isBack = ring?.marks.length === marks.length && marks.every((mark, i) => Math.abs(mark - ring.marks[i]) < 1e-7)
  if (!isBack || handOvers === ring.handOvers) {
    if (!ring || ++ring.age > ring.patience) rings[layer] = seen
    return false
  }
  const period = ring.period || covered - ring.covered
  const affordable = (limits.handOvers / 2 - handOvers) / (handOvers - ring.handOvers)
  const loud = ring.period ? 0 : Math.min(Math.ceil(LOUD_CYCLES - covered / period), Math.floor(affordable))
  rings[layer] = loud > 0 ? { ...seen, period, due: covered + (loud - 1e-6) * period } : seen
  if (loud > 0) return false

  // A sequence or controller that has lasted through the cycle goes on to its own end.
  const lasting = rows.filter(
    (other) => nodeOf(entity, other).kind >= Kind.Sequence && ageOf(entity, other) > period + EPSILON,
  )
  const span = Math.min(
    remaining,
    ...lasting.map((other) => (endOf(entity, other) - Playback.time[other]) / Playback.rate[other]),
  )
  const skipped = (Math.floor(span / period) - 1) * period
  if (!(skipped > period)) return false
  for (const other of rows) {
    const { kind, track, depth } = nodeOf(entity, other)
    const seconds = skipped * Playback.rate[other]
    if (Playback.fade[other]) Fade.progress[Playback.fade[other]] -= skipped * Fade.rate[Playback.fade[other]]
    const lasts = lasting.includes(other)
    if (!lasts || kind === Kind.Sequence) Playback.time[other] -= seconds
    if (!lasts || kind !== Kind.Sequence) continue
    const laps = Math.min(Math.round(seconds / track.cycle), MOST_LAPS - Playback.laps[other])
    Playback.laps[other] += laps
    if (laps > 0 && !(Playback.flags[other] & Flag.Muted)) report(entity, Type.Loop, other, depth, laps)
  }
  return true
}

/** Seconds of the entity's time since a clock started. */
function ageOf(entity: Entity, row: number): number {
  const { time, laps, rate } = entity.Playback
  return (time[row] + (laps[row] && laps[row] * nodeOf(entity, row).track.cycle)) / rate[row]
}
