// An entity's curves are blended layer by layer over the channels' defaults. Either form adds its clips, lowest layer first.
import type { Node } from '../../components/library'
import type { Entity } from '../../components/store'
import { blendAngles, listForAngles } from './angles'
import { Progress } from './easing'
import { closeLayer, laneCovers, laneSums, laneValues, type Clip } from './lanes'
import { findSegment } from './sample'

const progress = /* @__PURE__ */ new Progress()

export function startBlend({ library }: Entity): void {
  const { restingLanes } = library
  for (let lane = restingLanes.length - 1; lane >= 0; lane--) laneValues[lane] = restingLanes[lane]
}

/** Adds a clip to the layer with this index. Angles are plain numbers only on an additive one. */
export function addClip(entity: Entity, index: number, node: Node, row: number, clip: Clip): void {
  const { layers, angles } = entity.library
  const { additive, mask, lanes } = layers[index]
  const { samplers } = node
  clip.total += clip.weight
  if (angles > 0 && !additive && samplers.length > 0) listForAngles(node, row, clip)
  for (let i = clip.weight === 0 ? -1 : samplers.length - 1; i >= 0; i--) {
    const sampler = samplers[i]
    const { curves, table } = sampler
    if (sampler.angle >= 0 && !additive) continue
    progress.value = clip.seconds
    for (let k = 0, at = findSegment(entity, sampler, progress); k < curves.length; k++, at += 2) {
      const { lane } = curves[k]
      const weight = mask === undefined ? clip.weight : clip.weight * lanes[lane]
      const value = table[at] + table[at + 1] * progress.value
      if (additive === true) laneSums[lane] += weight * (value - curves[k].values[0])
      else {
        laneSums[lane] += weight * value
        laneCovers[lane] += weight
      }
    }
  }
}

export function finishLayer(entity: Entity, index: number, last: Clip): void {
  const { layers, angles } = entity.library
  if (angles > 0) blendAngles(entity, layers[index], last)
  closeLayer(entity, index, last)
}

function toByte(lane: number): number {
  return Math.max(0, Math.min(255, Math.round(laneValues[lane])))
}

/** Writes the lanes to the entity's channels. */
export function finishBlend({ library, binding, eid }: Entity): void {
  const { channels } = library
  for (let i = 0; i < channels.length; i++) {
    const { lane, color } = channels[i]
    binding.channels[i].values[eid] =
      color === true ? (toByte(lane) << 16) | (toByte(lane + 1) << 8) | toByte(lane + 2) : laneValues[lane]
  }
}
