// A save describes the present, but an entity's rows stand at an earlier moment, and going on from the present would
// round differently. So each entity also carries a list of those raw numbers. The list is no part of the format's
// promise: it is used only if it is of this revision and holds up, and the entity is whole without it.
import { AnimatorFlag } from '../../components/animator'
import { exclude, include, includes } from '../../components/entity-set'
import { Kind } from '../../components/library'
import { Flag } from '../../components/playback'
import type { Store } from '../../components/store'
import { catchUp, focusOn } from '../../systems/catch-up'
import { firstStop } from '../../systems/clock'
import { findMoment } from '../../systems/find-moment'
import { cursorOf, makeLead } from '../../systems/lead'
import { nodeOf, ownsClock } from '../../systems/rows'
import { noteLoops } from '../../systems/sleep'
import { lastStop } from './digests'
import { describeGhosts, liftCrossFade, putGhosts } from './exact-ghosts'

/** Raise it when a list that an earlier release wrote would be misread. */
const REVISION = 1
/** Seconds by which sums may have drifted apart. */
const SLACK = 1e-6
/** A rate up to this can be what a sync group last gave a clock. */
const FASTEST = 1e6

const enum Visit {
  Parameters = 1,
  Pose = 2,
}

function lapStart(store: Store, row: number): number {
  return firstStop(nodeOf(store, row).track, store.Playback.flags[row], store.Playback.laps[row])
}

/** The focused entity's raw numbers. */
export function describeExactly(store: Store, awaitsPose: boolean): number[] {
  const { Animator, Playback, Group, Fade, focus } = store
  const { eid } = focus
  const lead = Animator.lead[eid]
  const ghosts = describeGhosts(store)
  // What a game has written into a column is found only in a world that has handed that column out.
  let steered = includes(store.steered, eid)
  for (const { value, target } of focus.binding.parameters) steered ||= value[eid] !== target[eid]
  const visits = (steered ? Visit.Parameters : 0) | (awaitsPose || includes(store.dirty, eid) ? Visit.Pose : 0)
  const list = [REVISION, visits, Animator.wait[eid], Animator.span[eid], lead ? Animator.horizon[eid] : 0]

  for (let row = Animator.first[eid]; row; row = Playback.after[row]) {
    if (Playback.fade[row]) list.push(Fade.progress[Playback.fade[row]])
    if (!ownsClock(store, row)) continue
    list.push(row === lead ? 1 : 0, row === lead ? 0 : Playback.time[row], Playback.rate[row])
    list.push(cursorOf(store, row) - lapStart(store, row), Playback.windows[row])
  }
  for (let layer = Animator.layers[eid]; layer; layer = Group.next[layer]) {
    if (Group.factor[layer]) list.push(Fade.progress[Group.factor[layer]])
    if (Group.presence[layer]) list.push(Fade.progress[Group.presence[layer]])
  }
  list.push(...ghosts)
  return list
}

/**
 * Puts raw numbers back into the focused entity, whose rows have been built and refreshed. If they do not hold up it
 * returns `false`, and the rows must be built again.
 */
export function resumeExactly(store: Store, list: readonly number[]): boolean {
  // An entity without a span can be in a cross-fade only by way of ghosts.
  const [, , , span] = list
  const fade = span === -Infinity && liftCrossFade(store)
  if (!fade) return resumeRows(store, list)
  return resumeRows(store, list.slice(0, -fade.length)) && putGhosts(store, fade, list.slice(-fade.length))
}

function resumeRows(store: Store, list: readonly number[]): boolean {
  const { Animator, focus } = store
  const { eid } = focus
  const [revision, visits, wait, span] = list
  const counts =
    wait >= 0 && (wait === Infinity ? span === wait : span === -Infinity || (span >= wait && span < Infinity))
  if (revision !== REVISION || !counts || !putRows(store, list) || !holdsUp(store)) return false

  putRows(store, list)
  if (!Animator.lead[eid] && span > 0) noteLoops(store)
  if (Animator.wait[eid] === Infinity) exclude(store.running, eid)
  if (!(visits & Visit.Pose)) exclude(store.dirty, eid)
  if (visits & Visit.Parameters) include(store.steered, eid)
  else exclude(store.steered, eid)
  return true
}

function putRows(store: Store, list: readonly number[]): boolean {
  const { Animator, Playback, Group, Fade, focus } = store
  const { eid } = focus
  let at = 2
  Animator.wait[eid] = list[at++]
  Animator.span[eid] = list[at++]
  Animator.horizon[eid] = list[at++]
  for (let row = Animator.first[eid]; row; row = Playback.after[row]) {
    if (Playback.fade[row]) Fade.progress[Playback.fade[row]] = list[at++]
    if (!ownsClock(store, row)) continue
    const leads = list[at++]
    const time = list[at++]
    const rate = list[at++]
    const stop = list[at++]
    const first = lapStart(store, row)
    const known = rate === Playback.rate[row] || (focus.library.hasSyncGroups && rate >= 0 && rate <= FASTEST)
    if (!known || !Number.isInteger(stop) || stop < 0 || first + stop > lastStop(focus.library, first)) return false
    Playback.time[row] = time
    Playback.rate[row] = rate
    Playback.cursor[row] = first + stop
    Playback.windows[row] = list[at++] & (2 ** nodeOf(store, row).track.windows.length - 1)
    if (leads) makeLead(store, row)
  }
  for (let layer = Animator.layers[eid]; layer; layer = Group.next[layer]) {
    if (Group.factor[layer]) Fade.progress[Group.factor[layer]] = list[at++]
    if (Group.presence[layer]) Fade.progress[Group.presence[layer]] = list[at++]
  }
  return at === list.length
}

/** Brings the rows to the present, and tells whether they are in range there and nothing falls due during the wait. */
function holdsUp(store: Store): boolean {
  const { Animator, Playback, Group, Fade, focus } = store
  const { eid } = focus
  const speed = Animator.flags[eid] & AnimatorFlag.Paused ? 0 : Math.abs(Animator.speed[eid])
  const lead = Animator.lead[eid]
  const wait = Animator.wait[eid]
  const horizon = Animator.horizon[eid] - Animator.span[eid] + wait
  const inRange = (fade: number) => !fade || (Fade.progress[fade] >= 0 && Fade.progress[fade] <= 2)
  const alone = Animator.span[eid] === -Infinity
  if (alone && (!lead || focus.library.channels.length > 0)) return false
  if (lead && !(speed > 0 && wait < Infinity && Animator.pace[eid] < Infinity)) return false
  focusOn(store, eid)
  catchUp(store)

  // A controller can be waiting to look for a hand-over at the entity's next step, whenever that is.
  const checking: number[] = []
  for (let row = Animator.first[eid]; row; row = Playback.after[row]) {
    if (!inRange(Playback.fade[row]) || (ownsClock(store, row) && !isOnTrack(store, row))) return false
    if (Playback.flags[row] & Flag.Check) checking.push(row)
  }
  for (let layer = Animator.layers[eid]; layer; layer = Group.next[layer]) {
    if (!inRange(Group.factor[layer]) || !inRange(Group.presence[layer])) return false
  }
  for (const row of checking) Playback.flags[row] ^= Flag.Check
  findMoment(store)
  for (const row of checking) Playback.flags[row] ^= Flag.Check

  if (speed > 0 && wait * speed > focus.until + SLACK) return false
  return !lead || (lead === focus.lead && horizon * speed <= focus.horizon + SLACK && horizon >= wait - SLACK)
}

/** A clip that stood many laps past its stops would have to cross them all, one by one. */
function isOnTrack(store: Store, row: number): boolean {
  const { Playback } = store
  const { track, kind } = nodeOf(store, row)
  const time = Playback.time[row]
  const wraps = kind === Kind.Clip && Playback.laps[row] < track.laps - 1
  return time >= -0.01 && time < (wraps ? 2 * track.cycle + 0.01 : 1e100)
}
