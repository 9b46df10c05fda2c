import type { Store } from '../components/store'

/** Events are ordered to about 2 ns. The offset keeps round times, which rounding scatters, off the border of a tick. */
const TICKS_PER_SECOND = 2 ** 29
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
  let sorted = true
  let latest = 0
  for (let i = 0; i < count; i++) {
    delivery.order[i] = i
    if (at[i] < latest) sorted = false
    latest = Math.max(latest, at[i])
  }
  if (sorted) return

  const bits = Math.max(4, Math.min(MOST_BITS, 33 - Math.clz32(count)))
  const mask = (1 << bits) - 1
  // An update of years is ordered more coarsely, so that its ticks stay whole numbers.
  let scale = Math.min(TICKS_PER_SECOND, 2 ** 52 / latest)
  let offset = OFFSET
  do {
    const { order, spare } = delivery
    counts.fill(0, 0, mask + 1)
    for (let i = 0; i < count; i++) counts[(at[i] * scale + offset) & mask]++
    for (let digit = 0, start = 0; digit <= mask; digit++) {
      const size = counts[digit]
      counts[digit] = start
      start += size
    }
    for (let i = 0; i < count; i++) spare[counts[(at[order[i]] * scale + offset) & mask]++] = order[i]
    delivery.order = spare
    delivery.spare = order
    scale /= mask + 1
    offset /= mask + 1
  } while (latest * scale + offset >= 1)
}
