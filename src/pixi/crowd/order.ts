import type { CrowdOptions } from './options'

const BITS = 11
const BUCKETS = 1 << BITS
const MASK = BUCKETS - 1

/** The working memory of `sortMembers`. */
export class Sorter {
  keys = new Int32Array(0)
  /** The bytes of `keys`. */
  values = new Float32Array(0)
  spareKeys = new Int32Array(0)
  /** The entities go from one of these to the other. */
  front = new Int32Array(0)
  back = new Int32Array(0)
  /** A run of buckets for each of the three digits of a key. */
  readonly counts = new Int32Array(BUCKETS * 3)
}

/** Turns each value into an integer of the same order, and counts the digits. */
function makeKeys({ keys, values, counts }: Sorter, order: Int32Array, count: number, column: ArrayLike<number>): void {
  counts.fill(0)
  // −0 and a missing entry count as 0.
  for (let i = 0; i < count; i++) values[i] = column[order[i]] || 0
  for (let i = 0; i < count; i++) {
    const key = keys[i] ^ ((keys[i] >> 31) | (1 << 31))
    keys[i] = key
    counts[key & MASK]++
    counts[BUCKETS + ((key >>> BITS) & MASK)]++
    counts[2 * BUCKETS + (key >>> (2 * BITS))]++
  }
}

/** Deals keys and entities out by one digit. */
function deal(
  counts: Int32Array,
  digit: number,
  count: number,
  keys: Int32Array,
  entities: Int32Array,
  keysOut: Int32Array,
  entitiesOut: Int32Array,
): void {
  const first = digit * BUCKETS
  const shift = digit * BITS
  for (let bucket = first, place = 0; bucket < first + BUCKETS; bucket++) {
    const size = counts[bucket]
    counts[bucket] = place
    place += size
  }
  for (let i = 0; i < count; i++) {
    const key = keys[i]
    const place = counts[first + ((key >>> shift) & MASK)]++
    keysOut[place] = key
    entitiesOut[place] = entities[i]
  }
}

/**
 * The first `count` of `order`, by a column as 32-bit floats. It is a radix sort, so ties keep their order and the time
 * does not depend on how far the entities have moved.
 */
function sortBy(sorter: Sorter, order: Int32Array, count: number, column: ArrayLike<number>): Int32Array {
  const { counts, front, back } = sorter
  let { keys, spareKeys } = sorter
  makeKeys(sorter, order, count, column)
  for (let digit = 0; digit < 3; digit++) {
    // All may have the same digit, as a few whole depths do in all but one.
    if (counts[digit * BUCKETS + ((keys[0] >>> (digit * BITS)) & MASK)] === count) continue
    const sorted = order === front ? back : front
    const sortedKeys = spareKeys
    deal(counts, digit, count, keys, order, sortedKeys, sorted)
    order = sorted
    spareKeys = keys
    keys = sortedKeys
  }
  return order
}

/** The first `count` of `eids`, from back to front. That is `eids` itself if they need no sorting. */
export function sortMembers(sorter: Sorter, eids: Int32Array, count: number, options: CrowdOptions): Int32Array {
  const { sortByY, depth } = options
  if (count === 0 || (!sortByY && !depth)) return eids
  if (sorter.keys.length < count) {
    sorter.keys = new Int32Array(eids.length)
    sorter.values = new Float32Array(sorter.keys.buffer)
    sorter.spareKeys = new Int32Array(eids.length)
    sorter.front = new Int32Array(eids.length)
    sorter.back = new Int32Array(eids.length)
  }
  const byY = sortByY ? sortBy(sorter, eids, count, options.position.y) : eids
  return depth ? sortBy(sorter, byY, count, depth) : byY
}
