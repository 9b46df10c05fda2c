import type { Curve, Lines } from '../../components/curves'
import { EPSILON } from '../../components/limits'

/** With this many cells to a segment, a look-up seldom has to step on to the next one. */
const CELLS_PER_SEGMENT = 16
const MOST_CELLS = 4096
const STEP = 1

/** The curves that `Lines` can hold: no angles, no easing but `'step'`, and not so many keys that sharing them costs dearly. */
export function straightCurves(curves: readonly Curve[]): Curve[] {
  const straight = curves.filter(({ angle, easings }) => angle < 0 && !easings?.some((easing) => easing > STEP))
  const keys = straight.flatMap(({ times }) => [...times])
  return new Set(keys).size * straight.length <= 4 * keys.length + 256 ? straight : []
}

/** Cuts curves at all of each other's keys. */
export function compileLines(curves: readonly Curve[], length: number): Lines | undefined {
  if (curves.length === 0) return undefined
  const starts = [...new Set([0, ...curves.flatMap(({ times }) => [...times])])].sort((a, b) => a - b)
  const stride = 2 + 2 * curves.length
  const segments = new Float64Array(starts.length * stride)
  starts.forEach((start, i) => segments.set([start, (starts[i + 1] ?? Infinity) - EPSILON], i * stride))

  curves.forEach(({ times, values, easings }, column) => {
    let key = 0
    starts.forEach((start, i) => {
      while (times[key + 1] <= start) key++
      const sloped = start >= times[key] && times[key + 1] - times[key] > EPSILON && easings?.[key] !== STEP
      const slope = sloped ? (values[key + 1] - values[key]) / (times[key + 1] - times[key]) : 0
      segments.set([values[key] + slope * (start - times[key]), slope], i * stride + 2 + 2 * column)
    })
  })

  const cells = Math.max(starts.length, Math.min(starts.length * CELLS_PER_SEGMENT, MOST_CELLS))
  const cellsPerSecond = length > 0 ? cells / length : 0
  let segment = 0
  const grid = Int32Array.from({ length: cells + 1 }, (_, cell) => {
    while (starts[segment + 1] <= (cell * length) / cells) segment++
    return segment * stride
  })
  const lanes = Int32Array.from(curves, ({ lane }) => lane)
  return { lanes, firsts: Float64Array.from(curves, ({ values }) => values[0]), segments, grid, cellsPerSecond }
}
