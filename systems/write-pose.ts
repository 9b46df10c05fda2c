import { includes, nextMember } from '../components/entity-set'
import type { Store } from '../components/store'
import { resizeTable } from '../components/table'
import { focusOn } from './catch-up'
import { shownIn } from './rows'
import { showFrame } from './show-frame'
import { weighEntity } from './update-weights'
import { writeChannels } from './write-channels'

/** Writes the poses that have changed, and lists their entities for the adapters. */
export function writePose(store: Store): void {
  const { dirty, moving, changes } = store
  changes.version++
  writeCrossings(store)
  for (let eid = nextMember(moving, 0); eid >= 0; eid = nextMember(moving, eid + 1)) {
    if (includes(dirty, eid)) continue
    focusOn(store, eid)
    writeChannels(store)
    listChange(store, eid)
  }
  for (let eid = nextMember(dirty, 0); eid >= 0; eid = nextMember(dirty, eid + 1)) writeEntity(store, eid)
  dirty.fill(0)
}

function writeCrossings(store: Store): void {
  const { crossings, changes, Animator, Group } = store
  const { count, eid: eids, frame: frames } = crossings
  const { frame } = store.PoseTable
  if (changes.capacity < count) resizeTable(changes, crossings.capacity)
  const changed = changes.eid
  for (let i = 0; i < count; i++) {
    const eid = eids[i]
    changed[i] = eid
    frame[eid] = frames[i]
  }
  for (let i = 0; store.layered && i < count; i++) {
    if (Animator.layers[eids[i]]) Group.frame[Animator.layers[eids[i]]] = frames[i]
  }
  changes.count = count
  crossings.count = 0
}

function writeEntity(store: Store, eid: number): void {
  const { Animator, Group, focus } = store
  focusOn(store, eid)
  for (let layer = Animator.layers[eid]; layer; layer = Group.next[layer]) {
    if (Group.first[layer]) showFrame(store, shownIn(store, layer))
  }
  if (focus.library.channels.length > 0) {
    // A listener may have changed the entity since `updateWeights`.
    weighEntity(store)
    writeChannels(store)
  }
  listChange(store, eid)
}

function listChange({ changes }: Store, eid: number): void {
  if (changes.count === changes.capacity) resizeTable(changes, Math.ceil(changes.capacity * 1.25))
  changes.eid[changes.count++] = eid
}
