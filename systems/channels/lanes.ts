// Channels are blended as lanes: one for a number or an angle, and three for a colour.
import { limits } from '../../components/limits'
import type { Entity } from '../../components/store'
import { busyLayers } from '../tree/fades'
import { layerRow, layerWeight } from '../tree/layers'

const MOST_LANES = 3 * (limits.channels + 9)

/** By lane: the result of the layers so far, the present layer's weighted sum, and how much of that result it covers. */
export const laneValues = /* @__PURE__ */ new Float64Array(MOST_LANES)
export const laneSums = /* @__PURE__ */ new Float64Array(MOST_LANES)
export const laneCovers = /* @__PURE__ */ new Float64Array(MOST_LANES)

/** The clip that is being added to a layer. Fields, since V8 would allocate for fractional arguments. */
export class Clip {
  /** Within its layer, through its parents. */
  weight = NaN
  /** The time that its curves are sampled at. */
  seconds = NaN
  /** The sum of the weights on its layer so far. */
  total = 0
}

/** What the weights on a layer count for: a total above 1 is scaled to 1, and all by the layer's own weight. */
export function scaleOf(entity: Entity, layer: number, { total }: Clip): number {
  const weight = busyLayers(entity) ? layerWeight(entity, layerRow(entity.store, entity.eid, layer)) : 1
  return total > 1 ? weight / total : weight
}

/** Lays the present layer, whose last clip has been added, over the lanes. */
export function closeLayer(entity: Entity, layer: number, last: Clip): void {
  const scale = scaleOf(entity, layer, last)
  for (let lane = entity.library.restingLanes.length - 1; lane >= 0; lane--) {
    laneValues[lane] = laneSums[lane] * scale + (1 - laneCovers[lane] * scale) * laneValues[lane]
    laneSums[lane] = laneCovers[lane] = 0
  }
  last.total = 0
}
