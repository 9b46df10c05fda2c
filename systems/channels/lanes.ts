// Channels are blended as lanes: one for a number or an angle, and three for a colour. Those of a batch's entities lie end to end.

/** Enough for an entity with all the channels that a library may have. */
export const MOST_LANES = 1024

/** By lane: the result of the layers so far, the present layer's weighted sum, and how much of that result it covers. */
export const laneValues = /* @__PURE__ */ new Float64Array(MOST_LANES)
export const laneSums = /* @__PURE__ */ new Float64Array(MOST_LANES)
export const laneCovers = /* @__PURE__ */ new Float64Array(MOST_LANES)

/** Lays the present layer over the first `count` lanes. */
export function closeLayer(count: number): void {
  for (let lane = 0; lane < count; lane++) {
    laneValues[lane] = laneSums[lane] + (1 - laneCovers[lane]) * laneValues[lane]
    laneSums[lane] = laneCovers[lane] = 0
  }
}
