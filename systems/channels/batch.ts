// Channels are written for a batch of entities of one library at a time. Each step is then a short loop, in which the
// processor can work on several entities at once.
import { AnimatorFlag } from '../../components/animator'
import { exclude, includes } from '../../components/entity-set'
import { visit, type Store } from '../../components/store'
import { mirrorChannels } from '../tree/sides'
import { isStill } from '../tree/sleep'
import { blendBatch } from './blend'
import { clips } from './clips'
import { MOST_LANES } from './lanes'
import { listRows } from './solo'
import { listTree } from './tree'

export const BATCH = 128

const batch = /* @__PURE__ */ new Int32Array(BATCH)

/**
 * Of the first `count` entities, writes the channels of those that have the library of the first, or of as many as fit.
 * The others move to the front. Returns how many those are.
 */
export function writeBatch(store: Store, waiting: Int32Array, count: number): number {
  const { Animator, moving, fading } = store
  const { index, library } = store.bindings[Animator.library[waiting[0]]]
  const width = library.restingLanes.length
  let size = 0
  let left = 0
  for (let i = 0; i < count; i++) {
    const eid = waiting[i]
    if (Animator.library[eid] !== index || (size + 1) * width > MOST_LANES) {
      waiting[left++] = eid
      continue
    }
    const listed = clips.count
    const tree = Animator.flags[eid] & AnimatorFlag.Tree ? visit(store, eid, false) : undefined
    const moves = tree === undefined ? listRows(store, eid, size) : listTree(tree, size, false) && !isStill(tree)
    // Without curves, its weights make no difference.
    if (clips.count === listed) exclude(fading, eid)
    if (moves === false && !includes(fading, eid)) exclude(moving, eid)
    batch[size++] = eid
  }
  blendBatch(visit(store, batch[0], false), batch, size)
  for (let i = 0; library.faces !== 0 && i < size; i++) {
    if (store.PoseTable.flipX[batch[i]]) mirrorChannels(visit(store, batch[i], false))
  }
  return left
}
