// The memory of controllers that keep their state.
import type { Node } from '../components/library'
import type { Store } from '../components/store'
import { takeRow } from '../components/table'

function keptRow({ Animator, Kept, focus }: Store, controller: Node): number {
  let row = Animator.kept[focus.eid]
  while (row && focus.library.nodes[Kept.node[row]].parent?.state !== controller.state) row = Kept.next[row]
  return row
}

/** The slot of the child that a controller starts in. */
export function entrySlot(store: Store, controller: Node): number {
  const row = controller.state.keepState ? keptRow(store, controller) : 0
  return row ? store.focus.library.nodes[store.Kept.node[row]].slot : 0
}

export function keepSlot(store: Store, controller: Node, slot: number): void {
  const { Animator, Kept, focus } = store
  let row = keptRow(store, controller)
  if (!row) {
    row = takeRow(store.kept)
    Kept.next[row] = Animator.kept[focus.eid]
    Animator.kept[focus.eid] = row
  }
  Kept.node[row] = controller.children[slot].index
}
