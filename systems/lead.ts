// While the fast path runs a clock, its row is stale: where it is shows in the entity's `hop`, `wait` and `tally`.
import { AnimatorFlag, Tally } from '../components/animator'
import { include } from '../components/entity-set'
import { Hop } from '../components/hops'
import type { State } from '../components/library'
import { EPSILON } from '../components/limits'
import { Flag } from '../components/playback'
import type { Store } from '../components/store'
import { firstStop } from './clock'
import { isPlain } from './plain'
import { nodeOf } from './rows'

/** A playback's next stop, also while the fast path keeps track of that. */
export function cursorOf({ Animator, Playback, focus }: Store, row: number): number {
  const leads = row === Animator.lead[focus.eid]
  return leads ? Math.abs(Animator.hop[focus.eid]) - focus.binding.firstHop : Playback.cursor[row]
}

/** A playback's whole laps, also while the fast path counts them. */
export function lapsOf({ Animator, Playback, focus }: Store, row: number): number {
  const { eid } = focus
  return row === Animator.lead[eid] ? Animator.tally[eid * Tally.Count + Tally.Laps] : Playback.laps[row]
}

/** Whether an entity has a lead, and that is no part of this state. It takes no look at the rows. */
export function leadsOther({ Animator, hops }: Store, eid: number, state: State): boolean {
  const hop = Math.abs(Animator.hop[eid])
  return hop > 0 && hops.words[hop * Hop.Count + Hop.Root] !== state.root.index
}

/** Hands a playback of the focused entity to the fast path. Its `span` must be set. */
export function makeLead(store: Store, row: number): void {
  const { Animator, Playback, focus } = store
  const { eid } = focus
  const hop = focus.binding.firstHop + Playback.cursor[row]
  Animator.lead[eid] = row
  Animator.tally[eid * Tally.Count + Tally.Serial] = Playback.serial[row]
  Animator.tally[eid * Tally.Count + Tally.Laps] = Playback.laps[row]
  Animator.hop[eid] = Animator.span[eid] === -Infinity ? hop : -hop
  Animator.pace[eid] = 1 / (Playback.rate[row] * Math.abs(Animator.speed[eid]))
  if (Playback.flags[row] & Flag.Fresh) include(store.starting, eid)
  if (Animator.hop[eid] > 0 && isPlain(store, row)) Animator.flags[eid] |= AnimatorFlag.Plain
}

/** Counts the focused entity down to the first stop of a lead that is fresh, and so at time 0. */
export function startLead({ Animator, hops, focus }: Store): void {
  const { eid } = focus
  Animator.wait[eid] = hops.at[Math.abs(Animator.hop[eid])] * Animator.pace[eid]
}

/** Sets `focus.time` to the time of the focused entity's lead, and tells whether that is still as `startLead` left it. */
export function readLead(store: Store, lead: number): boolean {
  const { Animator, Playback, hops, focus } = store
  const { eid } = focus
  const hop = Math.abs(Animator.hop[eid])
  const at = hops.at[hop]
  const fresh =
    (Playback.flags[lead] & Flag.Fresh) !== 0 &&
    Animator.wait[eid] === at * Animator.pace[eid] &&
    lapsOf(store, lead) === 0 &&
    hop - focus.binding.firstHop === firstStop(nodeOf(store, lead).track, Playback.flags[lead], 0)
  focus.time = fresh ? 0 : at - Animator.wait[eid] / Animator.pace[eid]
  return fresh
}

/** The flags that the focused entity's lead has by now. Sets `focus.time` to its time. */
export function leadFlags(store: Store, lead: number): number {
  const { Animator, Playback, focus } = store
  if (readLead(store, lead)) return Playback.flags[lead]
  const left = Animator.span[focus.eid] === -Infinity && (lapsOf(store, lead) > 0 || focus.time > EPSILON)
  return Playback.flags[lead] & (left ? ~(Flag.Fresh | Flag.AtRest) : ~Flag.Fresh)
}
