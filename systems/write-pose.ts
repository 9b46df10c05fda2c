import { exclude, nextMember } from '../components/entity-set'
import { Hop } from '../components/hops'
import { setFrame } from '../components/pose'
import type { Store } from '../components/store'
import { resizeTable } from '../components/table'
import { pointAt } from './catch-up'
import { fetchMembers, members } from './prefetch'
import { showFrames } from './show-frame'
import { weighEntity } from './update-weights'
import { writeChannels } from './write-channels'

/** Writes the poses that have changed, and lists their entities for the adapters. */
export function writePose(store: Store): void {
  const { changes } = store
  changes.version++
  writeCrossings(store)
  writeLeads(store)
  writeFrames(store)
  if (store.Playback.share.length === 0) return
  const from = changes.count
  listBlended(store)
  writeChannels(store, changes.eid, from, changes.count)
}

/** The frames that the fast path has reached. */
function writeCrossings(store: Store): void {
  const { crossings, changes, Animator, Group } = store
  const { count, eid: eids, frame: frames } = crossings
  const { frame } = store.PoseTable
  if (changes.capacity < count) resizeTable(changes, crossings.capacity)
  const changed = changes.eid
  let i = 0
  for (; i + 4 <= count; i += 4) {
    frame[(changed[i] = eids[i])] = frames[i]
    frame[(changed[i | 1] = eids[i | 1])] = frames[i | 1]
    frame[(changed[i | 2] = eids[i | 2])] = frames[i | 2]
    frame[(changed[i | 3] = eids[i | 3])] = frames[i | 3]
  }
  for (; i < count; i++) frame[(changed[i] = eids[i])] = frames[i]
  for (i = 0; store.layered && i < count; i++) {
    if (Animator.layers[eids[i]]) Group.frame[Animator.layers[eids[i]]] = frames[i]
  }
  changes.count = changes.crossed = count
  crossings.count = 0
}

/** The frames of changed entities that show nothing but their lead. Those need no look at their rows. */
function writeLeads(store: Store): void {
  const { Animator, PoseTable, dirty, changes, bindings } = store
  const { words } = store.hops
  for (let eid = nextMember(dirty, 0); eid >= 0; eid = nextMember(dirty, eid + 1)) {
    const { layers, channels, nodes } = bindings[Animator.library[eid]].library
    const first = Math.abs(Animator.hop[eid]) * Hop.Count
    if (first === 0 || layers.length > 1 || channels.length > 0 || words[first + Hop.Shown] < 0) continue
    setFrame(PoseTable, eid, words[first + Hop.Shown], nodes[words[first + Hop.Node]].flip)
    exclude(dirty, eid)
    makeRoom(store, 1)
    changes.eid[changes.count++] = eid
  }
}

/** The frames of entities that were stepped or commanded. Those that have channels stay dirty. */
function writeFrames(store: Store): void {
  const { Animator, dirty, changes, focus } = store
  for (let size, from = 0; (size = fetchMembers(store, dirty, from)) > 0; from = members[size - 1] + 1) {
    makeRoom(store, size)
    for (let i = 0; i < size; i++) {
      const eid = members[i]
      pointAt(store, eid)
      const blends = focus.library.channels.length > 0
      // An entity without a span has had a command since its step, and that may have come after `updateWeights`.
      if (blends && Animator.span[eid] === 0) weighEntity(store)
      showFrames(store)
      if (blends) continue
      exclude(dirty, eid)
      changes.eid[changes.count++] = eid
    }
  }
}

/** Lists the entities whose channels are to be written: those that are moving, or still dirty. */
function listBlended(store: Store): void {
  const { dirty, moving, changes } = store
  for (let word = 0; word < dirty.length; word++) {
    let bits = dirty[word] | moving[word]
    if (bits === 0) continue
    makeRoom(store, 32)
    const { eid } = changes
    let { count } = changes
    if (bits === -1) for (let bit = 0; bit < 32; bit++) eid[count++] = (word << 5) | bit
    else for (; bits !== 0; bits &= bits - 1) eid[count++] = (word << 5) + 31 - Math.clz32(bits & -bits)
    changes.count = count
    dirty[word] = 0
  }
}

function makeRoom({ changes }: Store, more: number): void {
  if (changes.count + more > changes.capacity) resizeTable(changes, Math.ceil(changes.capacity * 1.25) + more)
}
