import type { Timeline } from './runtime'

/** A value over time, straight between its points. Two points at one time make a jump. */
export type Polyline = readonly (readonly [time: number, value: number])[]

// `Timeline.curves` starts with one entry a key: linear, stepped, or this much more than where its Bézier points are.
const STEPPED = 1
const BEZIER = 2
/** Spine flattens a Bézier curve into ten straight pieces, and keeps the nine points between them. */
const BEZIER_POINTS = 9

/** One of a timeline's values, exactly as Spine interpolates it. */
export function readPolyline(timeline: Timeline, part: number): Polyline {
  const { frames, curves = [] } = timeline
  const stride = timeline.getFrameEntries()
  const points: [number, number][] = []
  for (let i = 0; i < frames.length; i += stride) {
    const value = frames[i + 1 + part]
    points.push([frames[i], value])
    if (i + stride === frames.length) break

    const [shape, end] = [curves[i / stride], frames[i + stride]]
    if (shape === STEPPED) points.push([end, value])
    for (let n = 0; shape >= BEZIER && n < BEZIER_POINTS; n++) {
      const at = shape - BEZIER + 2 * (part * BEZIER_POINTS + n)
      const before = points[points.length - 1][0]
      if (curves[at] > before && curves[at] < end) points.push([curves[at], curves[at + 1]])
    }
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
