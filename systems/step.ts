import { AnimatorFlag } from '../components/animator'
import { exclude, includes } from '../components/entity-set'
import { AnimationError } from '../components/error'
import { EPSILON, limits } from '../components/limits'
import { StopKind } from '../components/library'
import { Flag } from '../components/playback'
import type { Store } from '../components/store'
import { aimAhead } from './blend-curves'
import { catchUp, focusUnlessPlain, moveRows, pointAt } from './catch-up'
import { findMoment, Moment, nextStop } from './find-moment'
import { windBackGhosts } from './ghosts'
import { showHeaviest } from './refresh'
import { gatherMotion } from './root-motion'
import { sleep } from './sleep'
import { land, takeMoment } from './take-moment'

/** Seconds of an entity's time that one step covers at most, so that its sums stay finite. */
const LONGEST_STEP = 1e15

/**
 * Takes an entity whose `wait` has run out from one moment to the next until it has reached the present. Each moment
 * happens at its own exact time, which is why the size of a step makes no difference.
 */
export function step(store: Store, eid: number): void {
  const { Animator, Playback, focus } = store
  const overdue = Math.max(0, -Animator.wait[eid])
  // Whether nothing but markers and laps have happened, which leave the weights as they are.
  let quiet = !includes(store.dirty, eid)
  if (Animator.flags[eid] & AnimatorFlag.Haunted) {
    pointAt(store, eid)
    windBackGhosts(store)
  }
  if (overdue > 0) Animator.wait[eid] = 0
  focusUnlessPlain(store, eid)
  catchUp(store)
  focus.commanded = false
  focus.handOvers = 0
  for (let row = Animator.first[eid]; row; row = Playback.after[row]) Playback.flags[row] &= ~Flag.Spins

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
    quiet &&= focus.moment === Moment.Cue || (focus.moment === Moment.Lap && wrapsClip(store))
    if (focus.skipping && changesTree(store)) landAll(store)
    else takeMoment(store)
  }

  // From here on, these are the seconds of `dt` until the next moment and until the horizon.
  focus.until = (focus.until - focus.remaining) / speed
  focus.horizon = (focus.horizon - focus.remaining) / speed
  focus.ahead = focus.remaining
  travel(store)
  if (focus.restless && speed > 0) return
  sleep(store)
  if (quiet && Animator.lead[eid]) passOnFrame(store)
}

/** After nothing but markers and laps, all that can have changed about the pose is the lead's frame. That needs no visit. */
function passOnFrame(store: Store): void {
  const { Playback, crossings, focus } = store
  const { eid, lead, library } = focus
  const { frame } = library.stops[Playback.cursor[lead]]
  if (library.layers.length > 1) return
  if (frame >= 0) {
    crossings.eid[crossings.count] = eid
    crossings.frame[crossings.count++] = frame
  }
  exclude(store.dirty, eid)
  if (library.channels.length > 0) aimAhead(store, eid)
}

function travel(store: Store): void {
  const { focus } = store
  if (focus.restless && focus.library.hasRootMotion && focus.ahead > 0) gatherMotion(store)
  moveRows(store)
  if (focus.restless) showHeaviest(store)
}

function wrapsClip(store: Store): boolean {
  const { row, library } = store.focus
  return store.Playback.inner[row] === 0 && library.stops[nextStop(store, row)].kind === StopKind.Wrap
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
