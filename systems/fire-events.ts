import { setType, Type } from '../components/events'
import type { Store } from '../components/store'
import { resizeTable } from '../components/table'
import { isLive, isVoid, reportError } from './events/fired'
import { fillQueue } from './events/queue'
import { sortEvents } from './events/sort'

/** Tables of up to this many events are never shrunk. */
const SMALL = 1024

/** Puts what has been recorded in order, fills `EventQueue`, and only then calls game code. */
export function fireEvents(store: Store): void {
  const { delivery } = store
  fitTables(store)
  takeRecorded(store)
  sortEvents(store)
  fillQueue(store)
  store.logic?.countDown()
  store.elapsed = 0

  store.delivering = true
  delivery.round = (delivery.round + 1) & 0xfffffff
  try {
    for (let i = 0; i < store.errors.length; i++) reportError(store, store.errors[i])
    if (store.errors.length > 0) store.errors.length = 0
    deliver(store)
    store.logic?.retry()
  } finally {
    store.delivering = delivery.linked = delivery.reopened = false
    delivery.index = -1
    // A game system reads the same events as the listeners heard.
    if (delivery.holes) fillQueue(store)
  }
  store.afterEvents?.()
}

/**
 * Spawning a crowd starts all of it at once, and that room is given back. Each time, it takes far longer to do so
 * again, so that bursts which come back cause no steady allocation.
 */
function fitTables({ recorded, fired, delivery, crossings, changes }: Store): void {
  const spacious = recorded.capacity > SMALL && recorded.count * 8 < recorded.capacity
  delivery.idle = spacious ? delivery.idle + 1 : 0
  if (delivery.idle >= delivery.patience) {
    resizeTable(recorded, Math.max(SMALL, Math.ceil(recorded.count * 1.5)))
    resizeTable(crossings, Math.max(SMALL, Math.ceil(crossings.count * 1.5)))
    // The adapters lose the list of changes, and so look at all of their entities once.
    resizeTable(changes, crossings.capacity)
    changes.count = changes.crossed = 0
    changes.version++
    delivery.patience = Math.min(delivery.patience * 64, 2 ** 29)
  }
  if (fired.capacity === recorded.capacity) return
  resizeTable(fired, recorded.capacity)
  resizeTable(delivery, recorded.capacity)
}

/** The recorded events become the fired ones, but for those of removed entities. What listeners cause is for next time. */
function takeRecorded(store: Store): void {
  const { recorded, fired, delivery } = store
  const { words, at } = fired
  fired.words = recorded.words
  fired.at = recorded.at
  fired.count = recorded.count
  recorded.words = words
  recorded.at = at
  recorded.count = 0
  delivery.elapsed = store.elapsed
  if (!delivery.holes) return
  for (let row = 0; row < fired.count; row++) if (isVoid(store, fired, row)) setType(fired, row, Type.Dropped)
  delivery.holes = false
}

function deliver(store: Store): void {
  const { delivery, audience } = store
  const heard = audience.actions ?? audience.listeners ?? audience.waits ?? store.tracer
  // A listener can have more events sorted in, which moves `index`.
  for (delivery.index = 0; heard !== undefined && delivery.index < delivery.count; delivery.index++) {
    const row = delivery.order[delivery.index]
    if (!isLive(store, row)) setType(store.fired, row, Type.Dropped)
    else if (store.silent === true) audience.actions?.(row)
    else {
      store.tracer?.event(row)
      audience.waits?.(row)
      audience.actions?.(row)
      audience.listeners?.(row)
    }
  }
  delivery.index = -1
  if (store.silent) {
    store.parameterChanges.count = 0
    return
  }
  audience.parameters?.()
  audience.settle?.()
}
