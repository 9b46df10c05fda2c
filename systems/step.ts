import { AnimatorFlag } from '../components/animator'
import { exclude } from '../components/entity-set'
import { AnimationError } from '../components/error'
import { EPSILON, limits } from '../components/limits'
import { Flag } from '../components/playback'
import type { Store } from '../components/store'
import { catchUp, focusOn, moveRows } from './catch-up'
import { findMoment, Moment } from './find-moment'
import { showHeaviest } from './refresh'
import { gatherMotion } from './root-motion'
import { land, takeMoment } from './take-moment'

/** An entity is stepped at least this often, in seconds, which keeps its countdown small and so precise. */
const LONGEST_WAIT = 64
/** Seconds of an entity's time that one step covers at most, so that its sums stay finite. */
const LONGEST_STEP = 1e15

/**
 * Takes an entity whose `wait` has run out from one moment to the next until it has reached the present. Each moment
 * happens at its own exact time, which is why the size of a step makes no difference.
 */
export function step(store: Store, eid: number): void {
  const { Animator, Playback, focus } = store
  const overdue = Math.max(0, -Animator.wait[eid])
  if (overdue > 0) Animator.wait[eid] = 0
  focusOn(store, eid)
  catchUp(store)
  focus.commanded = false
  focus.handOvers = 0
  for (let row = Animator.first[eid]; row; row = Playback.after[row]) Playback.spins[row] = 0

  const speed = Animator.flags[eid] & AnimatorFlag.Paused ? 0 : Math.abs(Animator.speed[eid])
  const total = Math.min(overdue * speed, LONGEST_STEP)
  const tolerance = EPSILON * Math.min(1, speed)
  const start = store.elapsed - overdue
  let covered = 0
  focus.remaining = total
  for (findMoment(store); focus.until <= focus.remaining + tolerance; findMoment(store)) {
    if (focus.handOvers >= limits.handOvers && !focus.skipping) return giveUp(store)
    focus.ahead = Math.max(0, Math.min(focus.until, focus.remaining))
    covered += focus.ahead
    focus.remaining = Math.max(0, total - covered)
    focus.at = covered > 0 ? start + covered / speed : start
    if (focus.ahead > 0) travel(store)
    if (focus.skipping && changesTree(store)) landAll(store)
    else takeMoment(store)
  }

  const { remaining } = focus
  const wait = (focus.until - remaining) / speed
  const horizon = (focus.horizon - remaining) / speed
  focus.ahead = remaining
  travel(store)

  if (focus.restless && speed > 0) return
  if (wait === Infinity) exclude(store.running, eid)
  Animator.wait[eid] = Animator.span[eid] = wait === Infinity ? wait : Math.min(wait, LONGEST_WAIT)
  if (focus.lead && wait < LONGEST_WAIT && wait < horizon - 2 * EPSILON) {
    Animator.lead[eid] = focus.lead
    Animator.pace[eid] = 1 / (Playback.rate[focus.lead] * speed)
    Animator.horizon[eid] = horizon
  }
}

function travel(store: Store): void {
  const { focus } = store
  if (focus.restless && focus.library.hasRootMotion && focus.ahead > 0) gatherMotion(store)
  moveRows(store)
  if (focus.restless) showHeaviest(store)
}

/** Whether the moment that is due may start or stop a playback, which must not find a clock in the middle of skipping. */
function changesTree(store: Store): boolean {
  const { moment, row } = store.focus
  return moment === Moment.Lap ? store.Playback.inner[row] !== 0 : moment > Moment.Cue
}

function landAll(store: Store): void {
  const { Playback } = store
  for (let row = store.Animator.first[store.focus.eid]; row; row = Playback.after[row]) {
    if (Playback.flags[row] & Flag.Skipping) land(store, row)
  }
}

/** The rest of the step is lost. The entity's `wait` stays 0, so the next update carries on from here. */
function giveUp(store: Store): void {
  const { eid } = store.focus
  const message = `Entity ${eid} reached the limit "handOvers" of ${limits.handOvers} in one update, and lost the rest of it. The step is very long, or states of no length follow each other in a ring.`
  store.errors.push(new AnimationError('limit-exceeded', message))
}
