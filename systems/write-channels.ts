// Between keys, a steady blend of straight curves is itself a straight line. So each channel is kept as
// `base + slope × wait`, and an entity's curves are only looked at when one of them reaches a key.
import type { ChannelColumns } from '../components/pose'
import type { Store } from '../components/store'
import { blendCurves } from './blend-curves'
import { BATCH, batch, prefetchShares } from './prefetch'

/** Entities are taken this many at a time, so that their columns stay in the cache from one pass to the next. */
const BLOCK = 1024

/** Writes the channels of the entities in `eids`, from `from` up to `to`, which are in order of id. */
export function writeChannels(store: Store, eids: Int32Array, from: number, to: number): void {
  const { library } = store.Animator
  for (let start = from; start < to; start += BLOCK) {
    const end = Math.min(start + BLOCK, to)
    // Whether or not a line still holds: that is hard to predict, and a stale one is written again below.
    for (let run = start, next = start; run < end; run = next) {
      const binding = library[eids[run]]
      if (store.bindingOf.size === 1) next = end
      while (next < end && library[eids[next]] === binding) next++
      const { lined } = store.bindings[binding]
      for (let i = 0; i < lined.length; i++) followLines(store, lined[i], eids, run, next)
    }
    renewLines(store, eids, start, end)
  }
}

function followLines({ Animator }: Store, columns: ChannelColumns, eids: Int32Array, from: number, to: number): void {
  const { wait } = Animator
  const { values, line } = columns
  let i = from
  // The ids rise, so this tells that they have no gaps, as in a crowd spawned together. Those go four to a turn.
  if (eids[to - 1] - eids[from] === to - 1 - from) {
    for (let eid = eids[from]; i + 4 <= to; i += 4, eid = (eid + 4) | 0) {
      const at = eid << 1
      values[eid] = line[at] + line[at + 1] * wait[eid]
      values[eid + 1] = line[at + 2] + line[at + 3] * wait[eid + 1]
      values[eid + 2] = line[at + 4] + line[at + 5] * wait[eid + 2]
      values[eid + 3] = line[at + 6] + line[at + 7] * wait[eid + 3]
    }
  }
  for (; i < to; i++) values[eids[i]] = line[2 * eids[i]] + line[2 * eids[i] + 1] * wait[eids[i]]
}

function renewLines(store: Store, eids: Int32Array, from: number, to: number): void {
  const { wait, lineEnd } = store.Animator
  const stale = batch
  for (let i = from; i < to;) {
    let count = 0
    for (; i < to && count < BATCH; i++) {
      const eid = eids[i]
      stale[count] = eid
      count = (count + +(wait[eid] <= lineEnd[eid])) | 0
    }
    prefetchShares(store, count)
    blendCurves(store, stale, count)
  }
}
