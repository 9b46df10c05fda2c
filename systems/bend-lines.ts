// When a steady blend reaches a key, only the segments of its straight curves change. This gives the very bits that
// `blendCurves` would, two channels at a time and from one flat table.
import type { Binding } from '../components/binding'
import { Head, type LineTable } from '../components/curves'
import { EPSILON } from '../components/limits'
import type { Store } from '../components/store'
import { MARGIN, ROUNDED_UP } from './blend-curves'
import { batch } from './prefetch'

/**
 * Renews the lines of the channel `a` and the next, if there is one, for the entities in `batch` from `from` up to `to`.
 * One that needs more than that has, or is given, an infinite `lineEnd`.
 */
export function bendLines(
  store: Store,
  { lined }: Binding,
  table: LineTable,
  a: number,
  from: number,
  to: number,
): void {
  const { first, wait, lineEnd } = store.Animator
  const { node, share, origin: origins, velocity: velocities, after } = store.Playback
  const { numbers, grid, headSize, segmentSize, resting } = table
  const b = Math.min(a + 1, lined.length - 1)
  const { values: valuesA, line: lineA } = lined[a]
  const { values: valuesB, line: lineB } = lined[b]
  const restingA = resting[a]
  const restingB = resting[b]

  for (let i = from; i < to; i++) {
    const eid = batch[i]
    if (lineEnd[eid] === Infinity) continue
    const left = wait[eid]
    let sumA = 0
    let slopeA = 0
    let coverA = 0
    let sumB = 0
    let slopeB = 0
    let coverB = 0
    let end = 0
    for (let row = first[eid]; row; row = after[row]) {
      const head = (node[row] * headSize) | 0
      const weight = share[row]
      const length = numbers[head + Head.Length]
      if (weight === 0 || length < 0) continue
      const origin = origins[row]
      const velocity = velocities[row]
      const seconds = origin - velocity * left
      if (!(seconds >= 0 && seconds <= length)) {
        end = Infinity
        break
      }

      let segment = grid[(numbers[head + Head.FirstCell] | 0) + ((seconds * numbers[head + Head.CellsPerSecond]) | 0)]
      while (seconds >= numbers[segment + 1]) segment += segmentSize
      const start = numbers[segment]
      const edge = velocity < 0 ? start - EPSILON : numbers[segment + 1]
      const bound = edge < 0 ? 0 : edge > length ? length : edge
      if (velocity !== 0) end = Math.max(end, (origin - bound) / velocity)

      const atA = (segment + 2 + 2 * a) | 0
      const atB = (segment + 2 + 2 * b) | 0
      sumA += weight * (numbers[atA] + numbers[atA + 1] * (origin - start))
      sumB += weight * (numbers[atB] + numbers[atB + 1] * (origin - start))
      slopeA -= weight * numbers[atA + 1] * velocity
      slopeB -= weight * numbers[atB + 1] * velocity
      coverA += weight * numbers[head + Head.Covers + a]
      coverB += weight * numbers[head + Head.Covers + b]
    }
    valuesA[eid] = (lineA[2 * eid] = sumA + (1 - coverA) * restingA) + (lineA[2 * eid + 1] = slopeA) * left
    valuesB[eid] = (lineB[2 * eid] = sumB + (1 - coverB) * restingB) + (lineB[2 * eid + 1] = slopeB) * left
    lineEnd[eid] = end * ROUNDED_UP + MARGIN
  }
}
