import type { Members } from './members'
import type { CrowdOptions } from './options'
import { type Rows, UNSEEN } from './rows'

const BITS = 11
const BUCKETS = 1 << BITS
const MASK = BUCKETS - 1

/** The working memory of `orderRows`. */
export class Sorter {
  shown = new Int32Array(0)
  keys = new Int32Array(0)
  /** The bytes of `keys`. */
  heights = new Float32Array(0)
  spareKeys = new Int32Array(0)
  sorted = new Int32Array(0)
  spare = new Int32Array(0)
  /** A run of buckets for each of the three digits of a key. */
  readonly counts = new Int32Array(BUCKETS * 3)
}

/** Turns each height into an integer of the same order, and counts the digits. */
function makeKeys({ keys, heights, counts }: Sorter, order: Int32Array, count: number, y: ArrayLike<number>): void {
  counts.fill(0)
  // Adding 0 turns −0 into 0.
  for (let i = 0; i < count; i++) heights[i] = y[order[i]] + 0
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
 * The first `count` of `order`, by y as a 32-bit float. It is a radix sort, so ties keep their order and the time does
 * not depend on how far the entities have moved.
 */
function sortByY(sorter: Sorter, order: Int32Array, count: number, y: ArrayLike<number>): Int32Array {
  if (sorter.keys.length < count) {
    sorter.keys = new Int32Array(order.length)
    sorter.heights = new Float32Array(sorter.keys.buffer)
    sorter.spareKeys = new Int32Array(order.length)
    sorter.sorted = new Int32Array(order.length)
    sorter.spare = new Int32Array(order.length)
  }
  const { keys, spareKeys, sorted, spare, counts } = sorter
  makeKeys(sorter, order, count, y)
  deal(counts, 0, count, keys, order, spareKeys, sorted)
  deal(counts, 1, count, spareKeys, sorted, keys, spare)
  deal(counts, 2, count, keys, spare, spareKeys, sorted)
  return sorted
}

/** Lists the members that show in `sorter.shown`, and returns their number. */
function pickVisible(sorter: Sorter, { list, length, code }: Members, visible: ArrayLike<number | boolean>): number {
  if (sorter.shown.length < length) sorter.shown = new Int32Array(list.length)
  const { shown } = sorter
  let count = 0
  for (let i = 0; i < length; i++) {
    const eid = list[i]
    if (code[eid] !== UNSEEN && +visible[eid] !== 0) shown[count++] = eid
  }
  return count
}

/** Chooses the entity of each row. */
export function orderRows(rows: Rows, members: Members, sorter: Sorter, options: CrowdOptions): void {
  const { visible } = options
  const count = visible ? pickVisible(sorter, members, visible) : members.length
  const eids = visible ? sorter.shown : members.list
  rows.count = count
  rows.eid = options.sortByY ? sortByY(sorter, eids, count, options.position.y) : eids
  rows.unbroken = members.unbroken && count === members.length && !options.sortByY
}
