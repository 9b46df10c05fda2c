// Between keys, a steady blend of straight curves is itself a straight line. So each channel is kept as
// `base + slope × wait`, and an entity's curves are only looked at when one of them reaches a key.
import type { ChannelColumns } from '../components/pose'
import type { Store } from '../components/store'
import { bendLines } from './bend-lines'
import { blendCurves } from './blend-curves'
import { BATCH, batch, prefetchShares } from './prefetch'

/** Entities are taken this many at a time, so that their columns stay in the cache from one pass to the next. */
const BLOCK = 1024

/** The entities of the present block whose lines no longer hold. */
const stale = new Int32Array(BLOCK + 1)

/** Writes the channels of the entities in `eids`, from `from` up to `to`, which are in order of id. */
export function writeChannels(store: Store, eids: Int32Array, from: number, to: number): void {
  for (let start = from; start < to; start += BLOCK) {
    const end = Math.min(start + BLOCK, to)
    // Whether or not a line still holds: that is hard to predict, and a stale one is written again below.
    for (let run = start, next; run < end; run = next) {
      const { lined } = store.bindings[store.Animator.library[eids[run]]]
      next = endOfRun(store, eids, run, end)
      for (let i = 0; i < lined.length; i += 2) {
        followLines(store, lined[i], lined[Math.min(i + 1, lined.length - 1)], eids, run, next)
      }
    }
    const count = findStale(store, eids, start, end)
    for (let i = 0; i < count; i += BATCH) renewLines(store, i, Math.min(BATCH, count - i))
  }
}

/** Where the entities from `from` on stop sharing a library, or `to`. */
function endOfRun(store: Store, eids: Int32Array, from: number, to: number): number {
  const { library } = store.Animator
  if (store.bindingOf.size === 1) return to
  let next = from + 1
  while (next < to && library[eids[next]] === library[eids[from]]) next++
  return next
}

/** The ids rise, so this tells that they have no gaps, as in a crowd spawned together. Those go four to a turn. */
function isUnbroken(eids: Int32Array, from: number, to: number): boolean {
  return eids[to - 1] - eids[from] === to - 1 - from
}

/** Writes two channels from their lines. */
function followLines(
  store: Store,
  a: ChannelColumns,
  b: ChannelColumns,
  eids: Int32Array,
  from: number,
  to: number,
): void {
  const { wait } = store.Animator
  const { values: valuesA, line: lineA } = a
  const { values: valuesB, line: lineB } = b
  let i = from
  if (isUnbroken(eids, from, to)) {
    for (let eid = eids[from]; i + 4 <= to; i += 4, eid = (eid + 4) | 0) {
      const at = eid << 1
      const first = wait[eid]
      const second = wait[eid + 1]
      const third = wait[eid + 2]
      const fourth = wait[eid + 3]
      valuesA[eid] = lineA[at] + lineA[at + 1] * first
      valuesA[eid + 1] = lineA[at + 2] + lineA[at + 3] * second
      valuesA[eid + 2] = lineA[at + 4] + lineA[at + 5] * third
      valuesA[eid + 3] = lineA[at + 6] + lineA[at + 7] * fourth
      valuesB[eid] = lineB[at] + lineB[at + 1] * first
      valuesB[eid + 1] = lineB[at + 2] + lineB[at + 3] * second
      valuesB[eid + 2] = lineB[at + 4] + lineB[at + 5] * third
      valuesB[eid + 3] = lineB[at + 6] + lineB[at + 7] * fourth
    }
  }
  for (; i < to; i++) {
    const eid = eids[i]
    valuesA[eid] = lineA[2 * eid] + lineA[2 * eid + 1] * wait[eid]
    valuesB[eid] = lineB[2 * eid] + lineB[2 * eid + 1] * wait[eid]
  }
}

/** Fills `stale`, and returns how many there are. */
function findStale({ Animator }: Store, eids: Int32Array, from: number, to: number): number {
  const { wait, lineEnd } = Animator
  const list = stale
  let count = 0
  let i = from
  if (isUnbroken(eids, from, to)) {
    for (let eid = eids[from]; i + 4 <= to; i += 4, eid = (eid + 4) | 0) {
      list[count] = eid
      count = (count + +(wait[eid] <= lineEnd[eid])) | 0
      list[count] = eid + 1
      count = (count + +(wait[eid + 1] <= lineEnd[eid + 1])) | 0
      list[count] = eid + 2
      count = (count + +(wait[eid + 2] <= lineEnd[eid + 2])) | 0
      list[count] = eid + 3
      count = (count + +(wait[eid + 3] <= lineEnd[eid + 3])) | 0
    }
  }
  for (; i < to; i++) {
    list[count] = eids[i]
    count = (count + +(wait[eids[i]] <= lineEnd[eids[i]])) | 0
  }
  return count
}

/** Works out the lines of `size` entities of `stale`: from the library's table where that will do, or else in full. */
function renewLines(store: Store, from: number, size: number): void {
  const { library, lineEnd } = store.Animator
  for (let i = 0; i < size; i++) batch[i] = stale[from + i]
  prefetchShares(store, size)
  let left = 0
  for (let run = 0, next; run < size; run = next) {
    const binding = store.bindings[library[batch[run]]]
    const table = binding.library.lineTable
    next = endOfRun(store, batch, run, size)
    for (let i = 0; table && i < binding.lined.length; i += 2) bendLines(store, binding, table, i, run, next)
    for (let i = run; i < next; i++) if (!table || lineEnd[batch[i]] === Infinity) batch[left++] = batch[i]
  }
  if (left > 0) blendCurves(store, batch, left)
}
