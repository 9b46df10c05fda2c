// Which sleeping entities `cut` can work on. It is decided as they go to sleep, so that a cut need not read their rows.
import { Kind } from '../components/library'
import { Flag } from '../components/playback'
import type { Store } from '../components/store'
import { goalOf, nodeOf } from './rows'

/** A plain lead has the first of these, and none of the others. */
const STANDING = Flag.Started | Flag.Interrupted | Flag.Ended | Flag.Outgoing | Flag.Reversed

/** Whether the focused entity, in which only its lead runs, has nothing else that a change of state must see to. */
export function isPlain(store: Store, lead: number): boolean {
  const { Animator, Playback, Group, focus } = store
  const { hasSyncGroups, hasSkeleton } = focus.library
  const { parent, state } = nodeOf(store, lead)
  const first = Animator.first[focus.eid]
  const group = Playback.group[lead]
  if (hasSyncGroups || hasSkeleton || Playback.after[lead] || Playback.windows[lead]) return false
  if ((Playback.flags[lead] & STANDING) !== Flag.Started || Playback.speed[lead] !== state.speed) return false
  if (parent) return parent.kind === Kind.Controller && Playback.after[first] === lead && !goalOf(store, group)
  const current = first === lead && Group.current[group] === lead && Playback.weight[lead] === 1
  return current && !Group.queue[group] && !mayForgetEnd(store, group)
}

/** Playing the state that a layer remembers as ended makes it forget. An endless one can have ended in a sequence. */
function mayForgetEnd({ Group, focus }: Store, layer: number): boolean {
  return Group.ended[layer] > 0 && focus.library.states[Group.ended[layer] - 1].root.track.ends[0] === Infinity
}
