// An entity's rows stand still between its boundaries. Readers look ahead of them; writers bring them up to date first.
import { include } from '../components/entity-set'
import { EPSILON } from '../components/limits'
import { Flag } from '../components/playback'
import type { Store } from '../components/store'

/** Turns the focus to an entity, and changes nothing. */
export function focusOn(store: Store, eid: number): void {
  const { focus, Animator } = store
  const binding = store.bindings[Animator.library[eid]]
  const wait = Animator.wait[eid]
  focus.eid = eid
  if (focus.binding !== binding) {
    focus.binding = binding
    focus.library = binding.library
  }
  const span = Animator.span[eid]
  focus.ahead = span > wait ? (span - wait) * Math.abs(Animator.speed[eid]) : 0
}

/** A playback's next stop, also while the fast path keeps track of that. */
export function cursorOf({ Animator, Playback, focus }: Store, row: number): number {
  const leads = row === Animator.lead[focus.eid]
  return leads ? Math.abs(Animator.hop[focus.eid]) - focus.binding.firstHop : Playback.cursor[row]
}

/** Hands a playback of the focused entity to the fast path. Its `span` must be set. */
export function makeLead({ Animator, Playback, focus }: Store, row: number): void {
  const { eid } = focus
  const hop = focus.binding.firstHop + Playback.cursor[row]
  Animator.lead[eid] = row
  Animator.hop[eid] = Animator.span[eid] === -Infinity ? hop : -hop
  Animator.pace[eid] = 1 / (Playback.rate[row] * Math.abs(Animator.speed[eid]))
}

/** Moves the focused entity's clocks and fades on by `focus.ahead`, within which nothing may be due. */
export function moveRows(store: Store): void {
  const { focus, Animator, Group, Fade } = store
  const { time, rate, flags, fade, after } = store.Playback
  const { eid, ahead } = focus
  for (let row = Animator.first[eid]; row; row = after[row]) {
    const moved = rate[row] * ahead
    time[row] += moved
    flags[row] &= moved > 0 && time[row] > EPSILON ? ~(Flag.Fresh | Flag.AtRest) : ~Flag.Fresh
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
  if (lead) {
    Playback.cursor[lead] = cursorOf(store, lead)
    Playback.time[lead] = store.hops.at[Math.abs(Animator.hop[eid])] - Animator.wait[eid] / Animator.pace[eid]
    Animator.lead[eid] = Animator.hop[eid] = 0
  }
  if (Animator.lineEnd.length > 0) Animator.lineEnd[eid] = Infinity
  focus.ahead = Animator.wait[eid] = Animator.span[eid] = 0
  include(store.running, eid)
  include(store.dirty, eid)
}

/** Readies an entity for a command's changes. */
export function openEntity(store: Store, eid: number): void {
  focusOn(store, eid)
  catchUp(store)
  store.focus.commanded = true
  store.focus.at = store.elapsed
}
