// The clips with curves that a batch of entities plays. Either form lists its own, lowest layer first.
import type { Node } from '../../components/library'
import { limits } from '../../components/limits'
import type { Store } from '../../components/store'
import { resizeTable } from '../../components/table'
import { layerRow, layerWeight } from '../tree/layers'

const ROOM = 512

class Clips {
  capacity = ROOM
  count = 0
  /** Its entity's place in the batch. */
  slot = new Int32Array(ROOM)
  /** Its row, of `Solo` or of `Playback`, and the indices of its node and its layer. */
  row = new Int32Array(ROOM)
  node = new Int32Array(ROOM)
  layer = new Int32Array(ROOM)
  /** Its share of the pose. Until `scaleLayer`, its weight within its layer. */
  weight = new Float64Array(ROOM)
  /** The time that its curves are sampled at. */
  seconds = new Float64Array(ROOM)
  /** For `scaleLayer`: the sum of all weights on a layer, with curves or not. */
  total = NaN
}

export const clips = /* @__PURE__ */ new Clips()
/** By index: 1 if any of the clips is on that layer. */
export const usedLayers = /* @__PURE__ */ new Uint8Array(limits.layers)

/** Returns the index of a new clip, whose weight and time are for the caller to set. */
export function addClip(slot: number, row: number, node: Node, layer: number): number {
  if (clips.count === clips.capacity) resizeTable(clips, clips.capacity * 2)
  const index = clips.count++
  clips.slot[index] = slot
  clips.row[index] = row
  clips.node[index] = node.index
  clips.layer[index] = layer
  usedLayers[layer] = 1
  return index
}

/**
 * Turns the weights of an entity's clips on a layer, from the `first` on, into shares: a `total` above 1 is scaled to 1, and
 * all by the layer's own weight.
 */
export function scaleLayer(store: Store, eid: number, layer: number, first: number): void {
  const scale = layerWeight(store, layerRow(store, eid, layer)) / Math.max(1, clips.total)
  for (let i = first; i < clips.count; i++) clips.weight[i] *= scale
}

/** The index after the last clip that is of the same entity and layer as this one. */
export function endOfLayer(first: number): number {
  let end = first + 1
  while (end < clips.count && clips.slot[end] === clips.slot[first] && clips.layer[end] === clips.layer[first]) end++
  return end
}
