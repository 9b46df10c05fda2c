// An entity's layers, which are the same rows of `Group` in both forms.
import { AnimatorFlag } from '../../components/animator'
import type { Node } from '../../components/library'
import { setFrame } from '../../components/pose'
import type { Entity, Store } from '../../components/store'
import { takeRow } from '../../components/table'
import { flipFor } from './sides'

/** The row in `Group` of one of an entity's layers, or 0 if nothing has touched that layer. */
export function layerRow({ Animator, Group }: Store, eid: number, index: number): number {
  let layer = Animator.layers[eid]
  // The base layer is always there, and first.
  while (index > 0 && layer && Group.layer[layer] !== index) layer = Group.next[layer]
  return layer
}

/** An empty group on the layer with this index. */
export function takeGroup({ store, Group }: Entity, index: number, host: number): number {
  const group = takeRow(store.groups)
  Group.layer[group] = index
  Group.host[group] = host
  Group.first[group] = Group.current[group] = Group.driver[group] = 0
  Group.queue[group] = Group.ended[group] = Group.factor[group] = Group.presence[group] = Group.flip[group] = 0
  Group.frame[group] = -1
  if (Group.goal.length > 0) Group.goal[group] = 0
  return group
}

/** The row of one of the entity's layers, made on first use. */
export function openLayer(entity: Entity, index: number): number {
  const { Animator, Group, eid } = entity
  let below = 0
  let layer = Animator.layers[eid]
  for (; layer && Group.layer[layer] < index; layer = Group.next[layer]) below = layer
  if (layer && Group.layer[layer] === index) return layer

  const added = takeGroup(entity, index, 0)
  Group.next[added] = layer
  if (below) Group.next[below] = added
  else Animator.layers[eid] = added
  return added
}

/** A layer's weight, as last worked out. */
export function layerWeight({ Group, Fade }: Entity | Store, layer: number): number {
  const factor = Group.factor[layer]
  const presence = Group.presence[layer]
  return (factor ? Fade.value[factor] : 1) * (presence ? Fade.value[presence] : 1)
}

/** Whether a layer has weight, or is just setting out to gain some. */
export function layerHasWeight({ Group, Fade }: Entity, layer: number): boolean {
  const factor = Group.factor[layer]
  return !factor || Fade.from[factor] > 0 || Fade.target[factor] > 0
}

/** Writes a clip's frame to the layer with this index, and to the pose if that has weight. A frame of −1 leaves both alone, but for the flips of side-on art. */
export function putFrame(entity: Entity, index: number, node: Node, frame: number): void {
  const { store, Animator, Group, eid } = entity
  if (frame < 0 && (index > 0 || entity.library.faces === 0)) return
  const flip = flipFor(entity, node)
  const busy = Animator.flags[eid] & AnimatorFlag.Layered
  const layer = store.layered === true || busy ? layerRow(store, eid, index) : 0
  if (layer !== 0) {
    if (frame >= 0) Group.frame[layer] = frame
    Group.flip[layer] = flip
  }
  if (busy && layer !== 0 && !layerHasWeight(entity, layer)) return
  setFrame(store.PoseTable, eid, frame < 0 ? store.PoseTable.frame[eid] : frame, flip)
}
