import type { Polyline } from './polyline'

/**
 * Polylines packed for sampling, each into one lane of a rig. They are shared by all skeletons of one data, and sampling
 * them needs no search, call or memory of its own.
 */
export interface Tracks {
  readonly lanes: Int32Array
  /** Pieces of three numbers: start, value, slope. A track's first has the value NaN, and its last starts at infinity. */
  readonly pieces: Float64Array
  /** By bucket of time and then by track: the piece that holds the bucket's start. */
  readonly starts: Int32Array
  readonly buckets: number
  readonly bucketsPerSecond: number
}

const MOST_BUCKETS = 128

export function packTracks(lines: ReadonlyMap<number, Polyline>): Tracks {
  let [end, longest] = [0, 1]
  for (const line of lines.values()) {
    end = Math.max(end, line[line.length - 1][0])
    longest = Math.max(longest, line.length)
  }
  const buckets = Math.min(MOST_BUCKETS, longest)
  const bucketsPerSecond = end > 0 ? buckets / end : 0
  const starts = new Int32Array(buckets * lines.size)
  const pieces: number[] = []

  Array.from(lines.values()).forEach((line, track) => {
    let piece = pieces.length
    pieces.push(-1, NaN, 0)
    line.forEach(([time, value], i) => {
      const [nextTime, nextValue] = line[i + 1] ?? [Infinity, value]
      if (nextTime > time) pieces.push(time, value, (nextValue - value) / (nextTime - time))
    })
    pieces.push(Infinity, 0, 0)
    for (let bucket = 0; bucket < buckets; bucket++) {
      // The same product as in `sampleTracks`, so that rounding cannot put a time before its bucket's piece.
      while (pieces[piece + 3] * bucketsPerSecond < bucket) piece += 3
      starts[bucket * lines.size + track] = piece
    }
  })
  return { lanes: Int32Array.from(lines.keys()), pieces: Float64Array.from(pieces), starts, buckets, bucketsPerSecond }
}

/** Writes each track's value at `clock.time` from `out[offset]` on: NaN before its first key. */
export function sampleTracks(tracks: Tracks, clock: { time: number }, out: Float64Array, offset: number): void {
  const { pieces, starts } = tracks
  const { time } = clock
  const count = tracks.lanes.length
  const row = Math.min(tracks.buckets - 1, (time * tracks.bucketsPerSecond) | 0) * count
  for (let track = 0; track < count; track++) {
    let piece = starts[row + track]
    while (pieces[piece + 3] <= time) piece += 3
    out[offset + track] = pieces[piece + 1] + (time - pieces[piece]) * pieces[piece + 2]
  }
}
