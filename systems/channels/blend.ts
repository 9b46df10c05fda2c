// The curves of a batch's clips are blended layer by layer over the channels' defaults.
import type { Layer } from '../../components/library'
import type { Entity } from '../../components/store'
import { blendAngles } from './angles'
import { clips, usedLayers } from './clips'
import { Progress } from './easing'
import { closeLayer, laneCovers, laneSums, laneValues } from './lanes'
import { findSegment } from './sample'

const progress = /* @__PURE__ */ new Progress()

/** Writes the channels of the first `size` entities from their listed clips, and empties the list. `entity` is any of them. */
export function blendBatch(entity: Entity, eids: Int32Array, size: number): void {
  const { layers, restingLanes, angles } = entity.library
  const width = restingLanes.length
  for (let lane = 0; lane < width; lane++) {
    const resting = restingLanes[lane]
    for (let at = lane; at < size * width; at += width) laneValues[at] = resting
  }
  for (let i = 0; i < layers.length; i++) {
    if (usedLayers[i] === 0) continue
    usedLayers[i] = 0
    addCurves(entity, layers[i])
    if (angles > 0 && !layers[i].additive) blendAngles(entity, layers[i], eids)
    closeLayer(size * width)
  }
  clips.count = 0
  writeLanes(entity, eids, size)
}

/** Adds up the curves of the clips on a layer. Angles are plain numbers only on an additive one. */
function addCurves(entity: Entity, { index, additive, mask, lanes }: Layer): void {
  const { nodes, restingLanes } = entity.library
  const { count, slot, node, layer, weight: shares, seconds } = clips
  const sums = laneSums
  const covers = laneCovers
  const place = progress
  const width = restingLanes.length
  for (let i = 0; i < count; i++) {
    const share = shares[i]
    if (layer[i] !== index || share === 0) continue
    const first = slot[i] * width
    for (let { sampler } = nodes[node[i]]; sampler !== undefined; sampler = sampler.next) {
      const { curves, table } = sampler
      if (sampler.angle >= 0 && additive === false) continue
      place.value = seconds[i]
      let at = findSegment(entity, sampler, place)
      const eased = place.value
      for (let k = 0; k < curves.length; k++, at += 2) {
        const { lane } = curves[k]
        const weight = mask === undefined ? share : share * lanes[lane]
        const value = table[at] + table[at + 1] * eased
        if (additive === true) sums[first + lane] += weight * (value - curves[k].values[0])
        else {
          sums[first + lane] += weight * value
          covers[first + lane] += weight
        }
      }
    }
  }
}

function toByte(lane: number): number {
  const value = laneValues[lane]
  return value > 255 ? 255 : value > 0 ? (value + 0.5) | 0 : 0
}

function writeLanes({ library, binding }: Entity, eids: Int32Array, size: number): void {
  const { channels, restingLanes } = library
  const width = restingLanes.length
  for (let i = 0; i < channels.length; i++) {
    const { lane, color } = channels[i]
    const { values } = binding.channels[i]
    for (let slot = 0, at = lane; slot < size; slot++, at += width) {
      values[eids[slot]] = color === true ? (toByte(at) << 16) | (toByte(at + 1) << 8) | toByte(at + 2) : laneValues[at]
    }
  }
}
