import type { Timeline } from './objects'

/** A value over time, straight between its points. Two points at one time make a jump. */
export type Polyline = readonly Point[]
type Point = readonly [time: number, value: number]

// `Timeline.curves` starts with one entry a key: linear, stepped, or this much more than where its Bézier points are.
const STEPPED = 1
const BEZIER = 2
/** Spine flattens a Bézier curve into ten straight pieces, and keeps the nine points between them. */
const BEZIER_POINTS = 9

/**
 * Continues a line through a curve's inner points up to, but without, the next key. Handles can reach past a key, and so
 * make the points turn back in time; each time then belongs to the first piece that gets there.
 */
function addPieces(points: Point[], inner: readonly Point[], next: Point): void {
  let from = points[points.length - 1]
  let [reached] = from
  for (const to of [...inner, next]) {
    const at = (time: number): Point => [time, from[1] + ((to[1] - from[1]) * (time - from[0])) / (to[0] - from[0])]
    if (to[0] > reached && reached < next[0]) {
      if (from[0] < reached) points.push(at(reached))
      if (to !== next) points.push(to[0] > next[0] ? at(next[0]) : to)
      reached = to[0]
    }
    from = to
  }
}

/** One of a timeline's values, exactly as Spine interpolates it. */
export function readPolyline(timeline: Timeline, part: number): Polyline {
  const { frames, curves = [] } = timeline
  const stride = timeline.getFrameEntries()
  const points: Point[] = []
  for (let i = 0; i < frames.length; i += stride) {
    const value = frames[i + 1 + part]
    points.push([frames[i], value])
    if (i + stride === frames.length) break

    const [shape, end] = [curves[i / stride], frames[i + stride]]
    if (shape === STEPPED) points.push([end, value])
    if (shape < BEZIER) continue
    const first = shape - BEZIER + 2 * part * BEZIER_POINTS
    const inner = Array.from({ length: BEZIER_POINTS }, (_, n): Point => [
      curves[first + 2 * n],
      curves[first + 2 * n + 1],
    ])
    addPieces(points, inner, [end, frames[i + stride + 1 + part]])
  }
  return points
}

/** The values just before `time` and at it. Before its first point a line is 0, as an offset without a key is. */
export function valuesAround(line: Polyline, time: number): [before: number, at: number] {
  let [low, high] = [0, line.length]
  while (low < high) {
    const middle = (low + high) >> 1
    if (line[middle][0] < time) low = middle + 1
    else high = middle
  }
  const [start, end] = [line[low - 1], line[low]]
  const share = start && end ? (time - start[0]) / (end[0] - start[0]) : 0
  const before = start ? start[1] * (1 - share) + (end?.[1] ?? 0) * share : 0
  while (line[high]?.[0] === time) high++
  return [before, high > low ? line[high - 1][1] : before]
}
