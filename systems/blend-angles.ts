import type { Curve } from '../components/curves'
import type { Layer } from '../components/library'
import type { Store } from '../components/store'
import { focusOn } from './catch-up'
import { readClock } from './read'
import { nodeOf } from './rows'
import { lanes, sample } from './sample'

const TURN = 2 * Math.PI
/** Shares that add up to within this of 1 leave nothing to the pose beneath. */
const WHOLE = 1e-12

/** Lays the angles of one layer's playbacks, from `first` up to `end`, over the lanes. */
export function blendAngles(store: Store, eid: number, first: number, end: number, layer: Layer): void {
  if (layer.additive) return
  focusOn(store, eid)
  const { channels } = store.focus.library
  for (let i = 0; i < channels.length; i++) {
    if (channels[i].angle >= 0) blendAngle(store, first, end, layer, channels[i].lane)
  }
}

function curveOf(store: Store, row: number, lane: number): Curve | undefined {
  const { bent } = nodeOf(store, row)
  for (let i = 0; i < bent.length; i++) if (bent[i].lane === lane) return bent[i]
  return undefined
}

/**
 * Folds the clips into an angle one at a time. Each takes the short way at first, and from then on stays on that side,
 * so that two angles drifting past opposite do not flip the blend.
 */
function blendAngle(store: Store, first: number, end: number, layer: Layer, lane: number): void {
  const { Playback, focus } = store
  const { value } = lanes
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
    const apart = focus.value - value[lane]
    if (sum === 0) value[lane] = focus.value
    else {
      memory[row] = apart - TURN * Math.round((apart - (Number.isNaN(last) ? 0 : last)) / TURN)
      // A layer's weight can exceed 1, which takes the sum through 0.
      if (sum + weight !== 0) value[lane] += (memory[row] * weight) / (sum + weight)
    }
    sum += weight
  }
}
