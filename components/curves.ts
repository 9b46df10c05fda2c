/** One number over time, as it is defined. A colour is three curves. */
export interface Curve {
  readonly lane: number
  /** Its index among the library's angles, or −1. */
  readonly angle: number
  /** By key. */
  readonly times: readonly number[]
  readonly values: readonly number[]
  readonly easings: readonly number[]
}

/** The numbers of a key in `Sampler.table`. They describe the segment that leaves it. */
export const enum Key {
  Time,
  /** 1 over the seconds to the next key; 0 where the curves are flat. */
  PerSecond,
  Easing,
  /** From here on, for each curve: its value, and its change up to the next key. */
  Values,
}

/** Curves whose keys have the same times and easings, so that one look-up serves them all. An angle is by itself. */
export interface Sampler {
  readonly curves: readonly Curve[]
  readonly angle: number
  /** The next of the same clip. */
  readonly next: Sampler | undefined
  /** The numbers in a key. */
  readonly stride: number
  /**
   * Time is cut into equal cells. First come the cells per second, their number, and for each the place of the last key
   * before it. Then come the keys, from one at time 0 to one at infinity.
   */
  readonly table: Float64Array
}
