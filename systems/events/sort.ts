import { Tag, Word } from '../../components/events'
import type { Store } from '../../components/store'

/** Events are ordered to about 2 ns, or to a billionth of an update that lasts more than 2 s. */
const TICKS_PER_SECOND = 2 ** 29
const MOST_TICKS = 2 ** 30
/** Keeps round times, which rounding scatters, off the border of a tick. */
const OFFSET = 0.371
const MOST_BITS = 12
/** By digit: how many events have it, and where the next of them goes. */
const digits = { counts: new Int32Array(2 ** MOST_BITS), places: new Int32Array(2 ** MOST_BITS) }

/** Has events of these types sorted and delivered from now on, those of the last `fireEvents` included. */
export function attend(store: Store, types: number): void {
  const { delivery } = store
  if ((delivery.types & types) === types) return
  delivery.types |= types
  sortAgain(store)
}

/** Sorts the fired events anew, also while they are being delivered. */
export function sortAgain(store: Store): void {
  const { delivery } = store
  delivery.linked = false
  const heard = delivery.order[delivery.index]
  sortEvents(store)
  if (delivery.index >= 0) delivery.index = delivery.order.indexOf(heard)
}

/**
 * Fills `delivery.order`, so that the events of different entities interleave as they would with shorter steps. It is a
 * radix sort: stable, so ties stay as recorded.
 */
export function sortEvents(store: Store): void {
  const { delivery } = store
  delivery.count = 0
  if (delivery.types === 0 || store.fired.count === 0) return
  const width = 32 - Math.clz32(pickEvents(store))
  const { count, spare: pairs, order } = delivery
  const passes = Math.max(1, Math.ceil(width / Math.max(4, Math.min(MOST_BITS, 33 - Math.clz32(count))))) | 0
  const bits = Math.ceil(width / passes) | 0
  const mask = (1 << bits) - 1
  const end = 2 * count
  const { counts, places } = digits

  counts.fill(0, 0, mask + 1)
  for (let i = 0; i < end; i += 2) counts[pairs[i] & mask]++
  let from = 0
  let shift = 0
  for (let pass = 1; pass < passes; pass++) {
    const to = end - from
    placeDigits(mask)
    for (let i = from, last = from + end; i < last; i += 2) {
      const tick = pairs[i]
      const place = to + (places[(tick >> shift) & mask]++ << 1)
      pairs[place] = tick
      pairs[place | 1] = pairs[i | 1]
      counts[(tick >> (shift + bits)) & mask]++
    }
    from = to
    shift += bits
  }
  placeDigits(mask)
  for (let i = from, last = from + end; i < last; i += 2) {
    order[places[(pairs[i] >> shift) & mask]++] = pairs[i | 1]
  }
}

/** Lists the tick and the row of each event that is wanted in `delivery.spare`. Returns all the bits of the ticks. */
function pickEvents({ fired, delivery }: Store): number {
  const { words, at } = fired
  const { spare: pairs, types } = delivery
  const scale = Math.min(TICKS_PER_SECOND, MOST_TICKS / delivery.elapsed)
  const { count } = fired
  let picked = 0
  let used = 0
  for (let row = 0; row < count; row++) {
    const tick = (at[row] * scale + OFFSET) & 0x7fffffff
    pairs[picked << 1] = tick
    pairs[(picked << 1) | 1] = row
    picked += (types >> (words[row * Word.Count + Word.Tag] & Tag.Type)) & 1
    used |= tick
  }
  delivery.count = picked
  return used
}

/** Turns the counts of the digits into their first places, and clears them for the next digit. */
function placeDigits(mask: number): void {
  const { counts, places } = digits
  for (let digit = 0, place = 0; digit <= mask; digit++) {
    places[digit] = place
    place += counts[digit]
  }
  counts.fill(0, 0, mask + 1)
}
