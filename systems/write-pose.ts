import { AnimatorFlag } from '../components/animator'
import { include, nextMember } from '../components/entity-set'
import { SoloFlag } from '../components/solo'
import { visit, type Store } from '../components/store'
import { resizeTable } from '../components/table'
import { BATCH, writeBatch } from './channels/batch'
import { showFrames, showState } from './solo/open'
import { startBlending } from './solo/weigh'

/** The entities whose channels are yet to be written. */
const waiting = /* @__PURE__ */ new Int32Array(BATCH)

/** Writes the poses that have changed, and lists their entities for the adapters. */
export function writePose(store: Store): void {
  store.changes.version++
  writeCrossings(store)
  writeFrames(store)
  writeChannels(store)
}

/** The frames that own rows have reached. */
function writeCrossings(store: Store): void {
  const { crossings, changes, Animator, Group } = store
  const { count, eid: eids, frame: frames } = crossings
  const { frame } = store.PoseTable
  if (changes.capacity < count) resizeTable(changes, crossings.capacity)
  const changed = changes.eid
  if (!store.layered) for (let i = 0; i < count; i++) frame[(changed[i] = eids[i])] = frames[i]
  for (let i = 0; store.layered && i < count; i++) {
    const eid = (changed[i] = eids[i])
    if (Animator.layers[eid]) Group.frame[Animator.layers[eid]] = frames[i]
    if (!isCovered(store, eid)) frame[eid] = frames[i]
  }
  changes.count = changes.crossed = count
  crossings.count = 0
}

/** Whether a layer above an entity's own row is sure to show frames. If one only might, the entity is left to `writeFrames`. */
function isCovered({ Animator, Solo, stops, dirty }: Store, eid: number): boolean {
  for (let row = Solo.stop[eid] === 0 ? 0 : Solo.next[eid]; row !== 0; row = Solo.next[row]) {
    if (stops.stop[Solo.stop[row]].frame < 0) continue
    if (Solo.flags[row] & SoloFlag.Current && !(Animator.flags[eid] & AnimatorFlag.Layered)) return true
    include(dirty, eid)
  }
  return false
}

/** The frames of entities that were stepped or commanded. */
function writeFrames(store: Store): void {
  const { dirty } = store
  for (let eid = nextMember(dirty, 0); eid >= 0; eid = nextMember(dirty, eid + 1)) {
    const entity = visit(store, eid, false)
    if (entity.library.channels.length > 0) startBlending(entity)
    else listChange(store, eid)
    showFrames(entity)
    showState(entity)
  }
  dirty.fill(0)
  store.stepped.fill(0)
}

/** The channels of the entities on which they move, a batch of one library at a time. */
function writeChannels(store: Store): void {
  const { moving } = store
  let count = 0
  for (let eid = nextMember(moving, 0); eid >= 0; eid = nextMember(moving, eid + 1)) {
    waiting[count++] = eid
    listChange(store, eid)
    if (count === BATCH) count = writeBatch(store, waiting, count)
  }
  while (count > 0) count = writeBatch(store, waiting, count)
}

function listChange({ changes }: Store, eid: number): void {
  if (changes.count === changes.capacity) resizeTable(changes, Math.ceil(changes.capacity * 1.25))
  changes.eid[changes.count++] = eid
}
