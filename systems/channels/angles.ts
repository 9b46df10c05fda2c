import type { Sampler } from '../../components/curves'
import type { Channel, Layer } from '../../components/library'
import { isTree, visit, type Entity } from '../../components/store'
import { resized } from '../../components/table'
import { clips, endOfLayer } from './clips'
import { Progress } from './easing'
import { laneValues } from './lanes'
import { sample } from './sample'

const TURN = 2 * Math.PI
/** Shares that add up to within this of 1 leave nothing to the pose beneath. */
const WHOLE = 1e-12

const progress = /* @__PURE__ */ new Progress()

/** The columns of `Store.angles` that hold an entity's rows. */
export function anglesOf(entity: Entity): Float64Array[] {
  return isTree(entity) ? entity.store.angles.tree : entity.store.angles.solo
}

/** Clears a new row of some columns of `Store.angles`, whose table has this capacity. */
export function forgetAngles(angles: Float64Array[], row: number, capacity: number): void {
  for (let i = 0; i < angles.length; i++) {
    if (angles[i].length <= row) angles[i] = resized(angles[i], capacity)
    angles[i][row] = NaN
  }
}

export function copyAngles(from: Float64Array[], fromRow: number, to: Float64Array[], toRow: number): void {
  for (let i = 0; i < from.length; i++) to[i][toRow] = from[i][fromRow]
}

/** Lays the angles of the listed clips on a layer over the lanes. `eids` are the batch's. */
export function blendAngles({ store, library }: Entity, layer: Layer, eids: Int32Array): void {
  const { channels } = library
  for (let first = 0; first < clips.count; first = endOfLayer(first)) {
    if (clips.layer[first] !== layer.index) continue
    const entity = visit(store, eids[clips.slot[first]], false)
    for (let i = 0; i < channels.length; i++) if (channels[i].angle >= 0) blendAngle(entity, layer, channels[i], first)
  }
}

function samplerOf({ library }: Entity, node: number, angle: number): Sampler | undefined {
  let { sampler } = library.nodes[node]
  while (sampler !== undefined && sampler.angle !== angle) sampler = sampler.next
  return sampler
}

/**
 * Folds an entity's clips on a layer, from the `first` on, into an angle one at a time. Each takes the short way at first,
 * and from then on stays on that side, so that two angles drifting past opposite do not flip the blend.
 */
function blendAngle(entity: Entity, layer: Layer, channel: Channel, first: number): void {
  const { angle } = channel
  const mask = layer.lanes[channel.lane]
  const lane = clips.slot[first] * entity.library.restingLanes.length + channel.lane
  const end = endOfLayer(first)
  const memory = anglesOf(entity)[angle]
  let sum = 1
  for (let i = first; i < end; i++) if (samplerOf(entity, clips.node[i], angle)) sum -= clips.weight[i] * mask
  if (Math.abs(sum) < WHOLE) sum = 0

  for (let i = first; i < end; i++) {
    const sampler = samplerOf(entity, clips.node[i], angle)
    if (!sampler) continue
    const row = clips.row[i]
    const weight = clips.weight[i] * mask
    const last = memory[row]
    memory[row] = NaN
    if (weight === 0) continue
    progress.value = clips.seconds[i]
    const { value } = sample(entity, sampler, progress)
    const apart = value - laneValues[lane]
    if (sum === 0) laneValues[lane] = value
    else {
      memory[row] = apart - TURN * Math.round((apart - (Number.isNaN(last) ? 0 : last)) / TURN)
      // A layer's weight can exceed 1, which takes the sum through 0.
      if (sum + weight !== 0) laneValues[lane] += (memory[row] * weight) / (sum + weight)
    }
    sum += weight
  }
}
