import { Key, type Curve, type Sampler } from '../../components/curves'
import { EPSILON } from '../../components/limits'

/** With this many cells to a key, a look-up seldom has to step on to the next key. */
const CELLS_PER_KEY = 16
const MOST_CELLS = 4096

/** Groups a clip's curves by their keys, and returns the first group. */
export function compileSamplers(curves: readonly Curve[]): Sampler | undefined {
  const groups = new Map<string, Curve[]>()
  for (const curve of curves) {
    const key = `${curve.angle} ${curve.times} ${curve.easings}`
    if (!groups.get(key)?.push(curve)) groups.set(key, [curve])
  }
  let first
  for (const group of groups.values()) first = compileSampler(group, first)
  return first
}

export function compileSampler(curves: readonly Curve[], next?: Sampler): Sampler {
  const { times, easings, angle } = curves[0]
  const last = times[times.length - 1]
  const cells = Math.max(times.length, Math.min(times.length * CELLS_PER_KEY, MOST_CELLS))
  const stride = Key.Values + 2 * curves.length
  const start = cells + 3
  const table = new Float64Array(start + (times.length + 2) * stride)
  table.set([last > EPSILON ? cells / last : 0, cells])
  table.set(
    curves.flatMap(({ values }) => [values[0], 0]),
    start + Key.Values,
  )
  times.forEach((time, i) => {
    const seconds = times[i + 1] - time
    const slopes = seconds > EPSILON
    const numbers = curves.flatMap(({ values }) => [values[i], slopes ? values[i + 1] - values[i] : 0])
    table.set([time, slopes ? 1 / seconds : 0, slopes ? easings[i] : 0, ...numbers], start + (i + 1) * stride)
  })
  table[table.length - stride] = Infinity

  for (let cell = 0, key = start; cell <= cells; cell++) {
    while (table[key + stride] <= (cell * last) / cells) key += stride
    table[2 + cell] = key
  }
  return { curves, angle, next, stride, table }
}
