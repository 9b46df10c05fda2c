import type { Sampler } from '../../components/curves'
import type { Layer, Node } from '../../components/library'
import { isTree, type Entity } from '../../components/store'
import { FIRST_CAPACITY, resized, resizeTable } from '../../components/table'
import { Progress } from './easing'
import { laneValues, scaleOf, type Clip } from './lanes'
import { sample } from './sample'

const TURN = 2 * Math.PI
/** Shares that add up to within this of 1 leave nothing to the pose beneath. */
const WHOLE = 1e-12

const progress = /* @__PURE__ */ new Progress()

/** The clips of the present layer. Each has its row, of `Solo` or of `Playback`, and its node's index. */
const clips = {
  capacity: FIRST_CAPACITY,
  count: 0,
  row: /* @__PURE__ */ new Int32Array(FIRST_CAPACITY),
  node: /* @__PURE__ */ new Int32Array(FIRST_CAPACITY),
  weight: /* @__PURE__ */ new Float64Array(FIRST_CAPACITY),
  seconds: /* @__PURE__ */ new Float64Array(FIRST_CAPACITY),
}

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

/** Angles are blended once all of a layer's weights are known, so its clips are listed until then. */
export function listForAngles(node: Node, row: number, { weight, seconds }: Clip): void {
  if (clips.count === clips.capacity) resizeTable(clips, clips.capacity * 2)
  const index = clips.count++
  clips.row[index] = row
  clips.node[index] = node.index
  clips.weight[index] = weight
  clips.seconds[index] = seconds
}

/** Lays the angles of the listed clips over the lanes. */
export function blendAngles(entity: Entity, layer: Layer, last: Clip): void {
  const { channels } = entity.library
  const scale = scaleOf(entity, layer.index, last)
  for (let i = 0; i < clips.count; i++) clips.weight[i] *= scale
  for (let i = 0; i < channels.length; i++) {
    if (channels[i].angle >= 0) blendAngle(entity, layer, channels[i].angle, channels[i].lane)
  }
  clips.count = 0
}

function samplerOf({ library }: Entity, node: number, angle: number): Sampler | undefined {
  const { samplers } = library.nodes[node]
  for (let i = 0; i < samplers.length; i++) if (samplers[i].angle === angle) return samplers[i]
  return undefined
}

/**
 * Folds the clips into an angle one at a time. Each takes the short way at first, and from then on stays on that side,
 * so that two angles drifting past opposite do not flip the blend.
 */
function blendAngle(entity: Entity, layer: Layer, angle: number, lane: number): void {
  const mask = layer.lanes[lane]
  const memory = anglesOf(entity)[angle]
  let sum = 1
  for (let i = 0; i < clips.count; i++) if (samplerOf(entity, clips.node[i], angle)) sum -= clips.weight[i] * mask
  if (Math.abs(sum) < WHOLE) sum = 0

  for (let i = 0; i < clips.count; i++) {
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
