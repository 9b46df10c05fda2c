// An entity's rows stand still between its boundaries. Readers look ahead of them; writers bring them up to date first.
import { AnimatorFlag } from '../components/animator'
import { include, includes } from '../components/entity-set'
import { EPSILON } from '../components/limits'
import { Flag } from '../components/playback'
import type { Store } from '../components/store'
import { showGhosts } from './ghost-rows'
import { dropGhosts } from './ghosts'
import { cursorOf, lapsOf, leadFlags, readLead } from './lead'
import { showFrames } from './show-frame'

/** Turns the focus to an entity without working out how far its rows are behind: `focus.ahead` is 0. */
export function pointAt({ focus, Animator, bindings }: Store, eid: number): void {
  const binding = bindings[Animator.library[eid]]
  focus.eid = eid
  focus.ahead = 0
  if (focus.binding === binding) return
  focus.binding = binding
  focus.library = binding.library
}

/**
 * Turns the focus to an entity, so that its rows can be read. Nothing that happens later depends on it. Showing ghosts adds
 * rows, so keep no column across this unless the entity has channels, and so no ghosts.
 */
export function focusOn(store: Store, eid: number): void {
  const { focus, Animator } = store
  const wait = Animator.wait[eid]
  pointAt(store, eid)
  // A lead that runs alone says so in its hop, which is more likely to be in the cache.
  const span = Animator.hop[eid] > 0 ? -Infinity : Animator.span[eid]
  focus.ahead = span > wait ? (span - wait) * Math.abs(Animator.speed[eid]) : 0
  if (Animator.flags[eid] & AnimatorFlag.Haunted) showGhosts(store)
}

/** For work that needs no more of a plain entity than its lead. Its `focus.ahead` is always 0. */
export function focusUnlessPlain(store: Store, eid: number): void {
  if (store.Animator.flags[eid] & AnimatorFlag.Plain) pointAt(store, eid)
  else focusOn(store, eid)
}

/** The flags that a playback has after `focus.ahead`, if that is more than 0 or ends a step. */
export function movedFlags({ Playback, focus }: Store, row: number, flags: number): number {
  const moved = Playback.rate[row] * focus.ahead
  return flags & (moved > 0 && Playback.time[row] + moved > EPSILON ? ~(Flag.Fresh | Flag.AtRest) : ~Flag.Fresh)
}

/** Moves the focused entity's clocks and fades on by `focus.ahead`, within which nothing may be due. */
export function moveRows(store: Store): void {
  const { focus, Animator, Group, Fade } = store
  const { time, rate, flags, fade, after } = store.Playback
  const { eid, ahead } = focus
  for (let row = Animator.first[eid]; row; row = after[row]) {
    flags[row] = movedFlags(store, row, flags[row])
    time[row] += rate[row] * ahead
    if (fade[row]) Fade.progress[fade[row]] += Fade.rate[fade[row]] * ahead
  }
  for (let layer = Animator.layers[eid]; layer; layer = Group.next[layer]) {
    const factor = Group.factor[layer]
    const presence = Group.presence[layer]
    if (factor) Fade.progress[factor] += Fade.rate[factor] * ahead
    if (presence) Fade.progress[presence] += Fade.rate[presence] * ahead
  }
  focus.ahead = 0
}

/** Brings the focused entity's rows up to date so that they can be changed. The next `advanceTime` will step it. */
export function catchUp(store: Store): void {
  const { focus, Animator, Playback } = store
  const { eid } = focus
  const lead = Animator.lead[eid]
  if (focus.ahead > 0) moveRows(store)
  if (Animator.flags[eid] & AnimatorFlag.Haunted) {
    showGhosts(store)
    dropGhosts(store, eid)
  }
  if (lead) {
    Playback.flags[lead] = leadFlags(store, lead)
    Playback.time[lead] = focus.time
    Playback.cursor[lead] = cursorOf(store, lead)
    Playback.laps[lead] = lapsOf(store, lead)
    Animator.lead[eid] = Animator.hop[eid] = 0
  }
  Animator.flags[eid] &= ~AnimatorFlag.Asleep
  if (Animator.lineEnd.length > 0) Animator.lineEnd[eid] = Infinity
  focus.ahead = Animator.wait[eid] = Animator.span[eid] = 0
  include(store.running, eid)
  include(store.dirty, eid)
}

/** Turns the focus to an entity, and has what is recorded count as a command's. It shows no ghosts: `catchUp` does. */
export function focusOnCommand(store: Store, eid: number): void {
  const { Animator, focus } = store
  focusUnlessPlain(store, eid)
  focus.commanded = true
  focus.at = store.elapsed
  // The frames that it has reached since the last pose are its last ones, should the command stop them.
  if (!includes(store.dirty, eid) || Animator.span[eid] === 0) return
  if (!Animator.lead[eid] || !readLead(store, Animator.lead[eid])) showFrames(store)
}

/** Readies an entity for a command's changes. */
export function openEntity(store: Store, eid: number): void {
  focusOnCommand(store, eid)
  catchUp(store)
}
