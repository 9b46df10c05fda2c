// A visit to an entity waits for each line of memory in turn, and in a large world that is most of its cost. These
// functions read what the next few visits will need. No read waits for the one before it, so the waits overlap.
import { AnimatorFlag, Tally } from '../components/animator'
import { nextMember, type EntitySet } from '../components/entity-set'
import type { Store } from '../components/store'

/** How many entities are fetched together: enough to keep the memory busy, and few enough to stay in the nearest cache. */
export const BATCH = 32

/** The entities to fetch, and the playback of each that the present round has come to. */
export const batch = new Int32Array(BATCH)
const rows = new Int32Array(BATCH)
const leads = new Int32Array(BATCH)

/** Keeps the compiler from dropping the reads. */
export const sink = new Float64Array(1)

/** Most entities have no more playbacks than this. */
const ROUNDS = 2

/** Fetches the playbacks of the first `count` entities of `batch`, and the groups and fades of those that need a step. */
export function prefetch(store: Store, count: number): void {
  const { first, flags, speed, wait, span, library } = store.Animator
  const { after, time, group, share } = store.Playback
  const shared = share.length > 0
  let stepped = 0
  let bits = 0
  let sum = 0
  for (let i = 0; i < count; i++) {
    const eid = batch[i]
    rows[i] = first[eid]
    bits ^= library[eid]
    sum += speed[eid] + wait[eid] + span[eid]
    batch[stepped] = eid
    stepped += +!(flags[eid] & AnimatorFlag.Looping)
  }
  for (let round = 0; round < ROUNDS; round++) {
    for (let i = 0; i < count; i++) {
      const row = rows[i]
      rows[i] = after[row]
      bits ^= group[row]
      sum += time[row] + (shared ? share[row] : 0)
    }
  }
  sink[0] = sum + bits
  prefetchGroups(store, stepped)
}

function prefetchGroups(store: Store, count: number): void {
  const { first, layers, lead, horizon } = store.Animator
  const { inner, after, fade, group } = store.Playback
  const { first: oldest, next, layer } = store.Group
  const { from, easing } = store.Fade
  let bits = 0
  let sum = 0
  for (let i = 0; i < count; i++) {
    const eid = batch[i]
    rows[i] = first[eid]
    bits ^= layers[eid] ^ lead[eid]
    sum += horizon[eid]
  }
  for (let round = 0; round < ROUNDS; round++) {
    for (let i = 0; i < count; i++) {
      const row = rows[i]
      const holder = group[row]
      bits ^= inner[row] ^ oldest[holder] ^ next[holder] ^ layer[holder] ^ easing[fade[row]]
      sum += from[fade[row]]
      rows[i] = after[row]
    }
  }
  sink[0] = sum + bits
}

/** The entities that `fetchMembers` has listed. */
export const members = new Int32Array(BATCH)

/** Lists and fetches a batch of a set's members from `from` on, and returns how many. A plain one needs far less. */
export function fetchMembers(store: Store, set: EntitySet, from: number): number {
  const { flags, library, first, lead, hop, tally, wait, pace } = store.Animator
  const { node } = store.Playback
  let size = 0
  for (let eid = nextMember(set, from); eid >= 0 && size < BATCH; eid = nextMember(set, eid + 1)) members[size++] = eid
  let count = 0
  let bits = 0
  let sum = 0
  for (let i = 0; i < size; i++) {
    const eid = members[i]
    rows[i] = first[eid]
    leads[i] = lead[eid]
    bits ^= library[eid] ^ hop[eid] ^ tally[eid * Tally.Count]
    sum += wait[eid] + pace[eid]
  }
  for (let i = 0; i < size; i++) {
    bits ^= node[rows[i]] ^ node[leads[i]]
    batch[count] = members[i]
    count += +!(flags[members[i]] & AnimatorFlag.Plain)
  }
  sink[0] = sum + bits
  if (count > 0) prefetch(store, count)
  return size
}

/** Fetches the parameters of the first `count` of `members`, as far as they share those of the first. */
export function prefetchParameters({ Animator, bindings }: Store, count: number): void {
  const { parameters } = bindings[Animator.library[members[0]]]
  let sum = 0
  for (let k = 0; k < parameters.length; k++) {
    const { value, target } = parameters[k]
    for (let i = 0; i < count; i++) sum += value[members[i]] + target[members[i]]
  }
  sink[0] = sum
}

/** Fetches what a change of state needs of the focused entity, and the free rows that it is going to take. */
export function prefetchFocused({ Animator, Playback, Group, Fade, playbacks, fades, focus }: Store): void {
  const { eid } = focus
  const { node, laps, inner, time, speed } = Playback
  const row = Animator.first[eid]
  const layer = Animator.layers[eid]
  const { free } = playbacks
  let bits = Animator.tally[eid * Tally.Count] ^ Animator.serial[eid] ^ Fade.next[fades.free]
  let sum =
    Animator.span[eid] + Animator.pace[eid] + Animator.speed[eid] + Animator.horizon[eid] + Fade.from[fades.free]
  bits ^= node[free] ^ laps[free] ^ inner[free] ^ node[row] ^ laps[row] ^ inner[row]
  sum += time[free] + speed[free] + time[row] + speed[row]
  sink[0] = sum + (bits ^ Group.first[layer] ^ Group.next[layer] ^ Group.layer[layer])
}

/** Fetches what blending the curves needs of the first `count` entities of `batch`. */
export function prefetchShares(store: Store, count: number): void {
  const { first } = store.Animator
  const { after, share } = store.Playback
  let sum = 0
  for (let i = 0; i < count; i++) rows[i] = first[batch[i]]
  for (let round = 0; round < ROUNDS; round++) {
    for (let i = 0; i < count; i++) {
      const row = rows[i]
      sum += share[row]
      rows[i] = after[row]
    }
  }
  sink[0] = sum
}
