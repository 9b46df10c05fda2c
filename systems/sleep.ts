// An entity sleeps from one boundary to the next.
import { AnimatorFlag } from '../components/animator'
import { exclude } from '../components/entity-set'
import { skipsFrame } from '../components/library'
import { EPSILON } from '../components/limits'
import { Flag } from '../components/playback'
import type { Store } from '../components/store'
import { catchUp } from './catch-up'
import { LONGEST_WAIT } from './count-down'
import { findMoment } from './find-moment'
import { makeLead, startLead } from './lead'
import { onlyLoops } from './loops'
import { nodeOf } from './rows'

/** A clock that is slower than this, or stands still, has its first stops crossed by a step. */
const SLOWEST = 1e-6
/** Keeps a number from growing as it is stored in 32 bits. */
const ROUNDED_DOWN = 1 - 2 ** -23

/**
 * Sets the focused entity's countdown, and hands its lead to the fast path if that is what comes next. `focus.until` and
 * `focus.horizon` must be in seconds of `dt`.
 */
export function sleep(store: Store): void {
  const { Animator, Playback, focus } = store
  const { eid, lead, until, horizon } = focus
  if (until === Infinity) exclude(store.running, eid)
  Animator.wait[eid] = Animator.span[eid] = until === Infinity ? until : Math.min(until, LONGEST_WAIT)
  Animator.horizon[eid] = horizon * ROUNDED_DOWN
  if (noteLoops(store) || !lead || until >= LONGEST_WAIT || !(until < Animator.horizon[eid] - 2 * EPSILON)) return
  // Only from time 0 can the lead's time alone tell that it has left its rest.
  const tells = !(Playback.flags[lead] & Flag.AtRest) || Playback.time[lead] === 0
  if (horizon === Infinity && focus.library.channels.length === 0 && tells) Animator.span[eid] = -Infinity
  makeLead(store, lead)
}

/** After `findMoment`: marks the focused entity as looping, if it is and has no frames for a lead to run through. */
export function noteLoops(store: Store): boolean {
  const { eid, lead, horizon } = store.focus
  if (horizon === Infinity || (lead && nodeOf(store, lead).track.edges.length > 0) || !onlyLoops(store)) return false
  store.Animator.flags[eid] |= AnimatorFlag.Looping
  return true
}

/**
 * Puts an entity to sleep that has just started a clip for the fast path to run. Its rows are in the cache, and that spares
 * it a step. Any other stays awake, and so does one that blends channels.
 */
export function sleepEarly(store: Store): void {
  const { Animator, Playback, focus } = store
  const { eid } = focus
  if (focus.library.channels.length > 0 || Animator.flags[eid] & AnimatorFlag.Paused) return
  findMoment(store)
  const { lead } = focus
  const speed = Math.abs(Animator.speed[eid])
  if (!lead || focus.restless || Playback.rate[lead] * speed < SLOWEST) return
  const starts = Playback.flags[lead] & Flag.Fresh && Playback.time[lead] === 0 && Playback.laps[lead] === 0
  if (!starts || skipsFrame(focus.library.stops[Playback.cursor[lead]])) return

  focus.until /= speed
  focus.horizon /= speed
  sleep(store)
  if (!Animator.lead[eid]) return catchUp(store)
  startLead(store)
  if (Animator.span[eid] > -Infinity) Animator.span[eid] = Animator.wait[eid]
}
