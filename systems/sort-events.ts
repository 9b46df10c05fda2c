import type { Store } from '../components/store'

/** Events are ordered to about 2 ns, or to a billionth of an update that lasts more than 2 s. */
const TICKS_PER_SECOND = 2 ** 29
const MOST_TICKS = 2 ** 30
/** Keeps round times, which rounding scatters, off the border of a tick. */
const OFFSET = 0.371
const MOST_BITS = 12
const counts = new Int32Array(2 ** MOST_BITS)

/**
 * Fills `delivery.order` with the first `count` recorded events in order of time, so that the events of different
 * entities interleave as they would with shorter steps. It is a radix sort: stable, so ties stay as recorded.
 */
export function sortEvents(store: Store, count: number): void {
  const { delivery } = store
  const { at } = store.recorded
  // The column of names is free until the events are published.
  const ticks = store.EventQueue.name
  let { order, spare } = delivery
  const scale = Math.min(TICKS_PER_SECOND, MOST_TICKS / store.elapsed)
  let descents = 0
  let used = 0
  for (let i = 0, before = 0; i < count; i++) {
    const tick = (at[i] * scale + OFFSET) & 0x7fffffff
    ticks[i] = tick
    order[i] = i
    descents |= tick - before
    used |= before = tick
  }
  if (descents >= 0) return

  const width = 32 - Math.clz32(used)
  const bits = Math.ceil(width / Math.ceil(width / Math.max(4, Math.min(MOST_BITS, 33 - Math.clz32(count))))) | 0
  const mask = (1 << bits) - 1
  const starts = counts
  for (let shift = 0; shift < width; shift += bits) {
    starts.fill(0, 0, mask + 1)
    for (let i = 0; i < count; i++) starts[(ticks[i] >> shift) & mask]++
    for (let digit = 0, start = 0; digit <= mask; digit++) {
      const size = starts[digit]
      starts[digit] = start
      start = (start + size) | 0
    }
    for (let i = 0; i < count; i++) spare[starts[(ticks[order[i]] >> shift) & mask]++] = order[i]
    const sorted = spare
    spare = order
    order = sorted
  }
  delivery.order = order
  delivery.spare = spare
}
