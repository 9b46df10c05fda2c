import type { Curve } from '../components/curves'
import { EPSILON, limits } from '../components/limits'
import type { Store } from '../components/store'
import { ease } from './easing'

const MOST_LANES = 3 * (limits.channels + 7)

/** By lane: the result of the layers so far, the present layer's weighted sum, and how much of that result it covers. */
export const lanes = {
  value: new Float64Array(MOST_LANES),
  sum: new Float64Array(MOST_LANES),
  cover: new Float64Array(MOST_LANES),
  /** How the result and the sum change with the entity's `wait`. */
  slope: new Float64Array(MOST_LANES),
  sumSlope: new Float64Array(MOST_LANES),
}

/** Lays the present layer over the first `count` lanes. */
export function commitLayer(count: number): void {
  const { value, slope, sum, sumSlope, cover } = lanes
  for (let lane = 0; lane < count; lane++) {
    value[lane] = sum[lane] + (1 - cover[lane]) * value[lane]
    slope[lane] = sumSlope[lane] + (1 - cover[lane]) * slope[lane]
    sum[lane] = sumSlope[lane] = cover[lane] = 0
  }
}

/** Sets `focus.value` to a curve's value at `focus.seconds`. */
export function sample(store: Store, { times, values, easings }: Curve): void {
  const { focus } = store
  const { seconds } = focus
  let low = 0
  let high = times.length
  while (high - low > 1) {
    const middle = (low + high) >> 1
    if (times[middle] <= seconds + EPSILON) low = middle
    else high = middle
  }
  if (high === times.length || seconds <= times[low]) {
    focus.value = values[low]
    return
  }
  focus.value = (seconds - times[low]) / (times[high] - times[low])
  if (easings) ease(store, easings[low])
  focus.value = values[low] + (values[high] - values[low]) * focus.value
}
