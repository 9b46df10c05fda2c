import type { Curve, Layer } from '../components/library'
import type { Store } from '../components/store'
import { readClock } from './read'
import { nodeOf } from './rows'
import { commitLayer, lanes, sample, shifts } from './sample'

const TURN = 2 * Math.PI
/** Shares that add up to within this of 1 leave nothing to the pose beneath. */
const WHOLE = 1e-12

/** Blends the focused entity's curves, layer by layer from the channels' defaults, and writes the result. */
export function writeChannels(store: Store): void {
  const { Playback, Group, focus } = store
  const { eid, library, binding } = focus
  const { restingLanes, channels } = library
  const count = restingLanes.length
  for (let lane = 0; lane < count; lane++) lanes[lane] = restingLanes[lane]

  for (let row = store.Animator.first[eid]; row;) {
    const first = row
    const layer = library.layers[Group.layer[Playback.group[row]]]
    for (; row && Group.layer[Playback.group[row]] === layer.index; row = Playback.after[row])
      addClip(store, row, layer)
    for (let i = 0; library.angles > 0 && !layer.additive && i < channels.length; i++) {
      if (channels[i].angle >= 0) blendAngle(store, first, row, layer, channels[i].lane)
    }
    commitLayer(count)
  }

  for (let i = 0; i < channels.length; i++) {
    const { lane, color } = channels[i]
    binding.channels[i].values[eid] = color ? (byte(lane) << 16) | (byte(lane + 1) << 8) | byte(lane + 2) : lanes[lane]
  }
}

function byte(lane: number): number {
  return Math.max(0, Math.min(255, Math.round(lanes[lane]))) | 0
}

function addClip(store: Store, row: number, layer: Layer): void {
  const { focus } = store
  const { curves } = nodeOf(store, row)
  const share = store.Playback.share[row]
  if (curves.length === 0 || share === 0) return
  readClock(store, row)
  for (let i = 0; i < curves.length; i++) {
    const curve = curves[i]
    const { lane } = curve
    if (curve.angle >= 0 && !layer.additive) continue
    sample(store, curve)
    const weight = share * layer.lanes[lane]
    // A lone clip at full weight is taken as it is, without the rounding of a difference.
    if (weight === 1 && !layer.additive) lanes[lane] = focus.value
    else shifts[lane] += weight * (focus.value - (layer.additive ? curve.values[0] : lanes[lane]))
  }
}

function curveOf(store: Store, row: number, lane: number): Curve | undefined {
  const { curves } = nodeOf(store, row)
  for (let i = 0; i < curves.length; i++) if (curves[i].lane === lane) return curves[i]
  return undefined
}

/**
 * Folds the clips from `first` up to `end` into an angle one at a time. Each takes the short way at first, and from
 * then on stays on that side, so that two angles drifting past opposite do not flip the blend.
 */
function blendAngle(store: Store, first: number, end: number, layer: Layer, lane: number): void {
  const { Playback, focus } = store
  const mask = layer.lanes[lane]
  let sum = 1
  for (let row = first; row !== end; row = Playback.after[row]) {
    if (curveOf(store, row, lane)) sum -= Playback.share[row] * mask
  }
  if (Math.abs(sum) < WHOLE) sum = 0

  for (let row = first; row !== end; row = Playback.after[row]) {
    const curve = curveOf(store, row, lane)
    if (!curve) continue
    const memory = store.angles[curve.angle]
    const weight = Playback.share[row] * mask
    const last = memory[row]
    memory[row] = NaN
    if (weight === 0) continue
    readClock(store, row)
    sample(store, curve)
    const apart = focus.value - lanes[lane]
    if (sum === 0) lanes[lane] = focus.value
    else {
      memory[row] = apart - TURN * Math.round((apart - (Number.isNaN(last) ? 0 : last)) / TURN)
      // A layer's weight can exceed 1, which takes the sum through 0.
      if (sum + weight !== 0) lanes[lane] += (memory[row] * weight) / (sum + weight)
    }
    sum += weight
  }
}
