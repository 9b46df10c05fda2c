// The memory of controllers that keep their state.
import type { Node } from '../../components/library'
import type { Entity } from '../../components/store'
import { takeRow } from '../../components/table'

function keptRow({ store, library, eid }: Entity, controller: Node): number {
  const { Animator, Kept } = store
  let row = Animator.kept[eid]
  while (row && library.nodes[Kept.node[row]].parent?.state !== controller.state) row = Kept.next[row]
  return row
}

/** The slot of the child that a sequence or controller starts in. */
export function entrySlot(entity: Entity, node: Node): number {
  const row = node.state.keepState ? keptRow(entity, node) : 0
  return row ? entity.library.nodes[entity.store.Kept.node[row]].slot : 0
}

export function keepSlot(entity: Entity, controller: Node, slot: number): void {
  const { store, eid } = entity
  const { Animator, Kept } = store
  let row = keptRow(entity, controller)
  if (!row) {
    row = takeRow(store.kept)
    Kept.next[row] = Animator.kept[eid]
    Animator.kept[eid] = row
  }
  Kept.node[row] = controller.children[slot].index
}
