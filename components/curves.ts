// The shape of a compiled library's curves: as keys, as straight lines, and as one flat table of those.

/** One number over time. A colour is three curves. */
export interface Curve {
  readonly lane: number
  /** Its index among the library's angles, or −1. */
  readonly angle: number
  readonly times: Float64Array
  readonly values: Float64Array
  /** By key; undefined when all are linear. */
  readonly easings: Uint16Array | undefined
}

/** The straight curves of a clip, cut at all of each other's keys, so that one look-up serves them all. */
export interface Lines {
  /** By curve: its lane and its first value. */
  readonly lanes: Int32Array
  readonly firsts: Float64Array
  /** For each segment: its start, its end less the tolerance, and then each curve's value at the start and its slope. */
  readonly segments: Float64Array
  /** Where in `segments` to start looking, for each of some equal cells of the clip's length. */
  readonly grid: Int32Array
  readonly cellsPerSecond: number
}

/** The numbers at the head of a `LineTable`, for each node. */
export const enum Head {
  /** Seconds of its clip; −1 if it has no curves, and NaN if it has one that is eased, an angle or a colour. */
  Length,
  CellsPerSecond,
  /** Where its cells start in `grid`. */
  FirstCell,
  /** From here on, by channel: 1 if it has a curve for it. */
  Covers,
}

/** All `Lines` of a library end to end, with a value and a slope in every segment for each channel that is no colour. */
export interface LineTable {
  /** The heads, and then the segments. */
  readonly numbers: Float64Array
  readonly grid: Int32Array
  readonly headSize: number
  readonly segmentSize: number
  /** By channel: its default. */
  readonly resting: Float64Array
}
