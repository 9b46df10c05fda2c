import { EPSILON, limits } from '../components/limits'
import type { Curve } from '../components/library'
import type { Store } from '../components/store'
import { ease } from './easing'

/** By lane: the result of the layers so far, and what the present layer changes about it. */
export const lanes = new Float64Array(3 * (limits.channels + 7))
export const shifts = new Float64Array(lanes.length)

/** Applies a layer's changes to the first `count` lanes. */
export function commitLayer(count: number): void {
  for (let lane = 0; lane < count; lane++) {
    lanes[lane] += shifts[lane]
    shifts[lane] = 0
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
