import { Type } from '../components/event-queue'
import type { Store } from '../components/store'
import { resizeTable } from '../components/table'
import { sortEvents } from './sort-events'

/** Tables of up to this many events are never shrunk. */
const SMALL = 1024

/** Fills `EventQueue` with what has been recorded, and only then calls game code. */
export function fireEvents(store: Store): void {
  const { recorded, delivery } = store
  const { count } = recorded
  fitTables(store, count)
  sortEvents(store, count)
  publish(store, count)
  store.logic?.countDown()
  store.elapsed = 0

  store.delivering = true
  try {
    for (let i = 0; i < store.errors.length; i++) reportError(store, store.errors[i])
    if (store.errors.length > 0) store.errors.length = 0
    deliver(store)
    store.logic?.retry()
  } finally {
    store.delivering = delivery.linked = delivery.reopened = false
    delivery.index = -1
    closeHoles(store)
    keepLaterRecords(store, count)
  }
}

/** Passes an error to the game. Not even a handler that throws may cut an update short. */
export function reportError(store: Store, error: unknown): void {
  try {
    store.onError(error)
  } catch (another) {
    console.error(another)
  }
}

/** Whether a row of `EventQueue` is still to be heard: not dropped by a listener, and its entity not removed. */
export function isLive({ EventQueue, recorded, delivery, Animator }: Store, index: number): boolean {
  if (!delivery.holes) return true
  const current = recorded.serial[delivery.order[index]] >= Animator.generation[EventQueue.eid[index]]
  return current && EventQueue.type[index] !== Type.Dropped
}

/**
 * Spawning a crowd starts all of it at once, and that room is given back. Each time, it takes far longer to do so
 * again, so that bursts which come back cause no steady allocation.
 */
function fitTables({ EventQueue, recorded, delivery, crossings, changes }: Store, count: number): void {
  const spacious = delivery.capacity > SMALL && count * 8 < delivery.capacity
  delivery.idle = spacious ? delivery.idle + 1 : 0
  const shrinks = delivery.idle >= delivery.patience
  if (!shrinks && count <= delivery.capacity) return

  const capacity = shrinks ? Math.max(SMALL, count * 2) : Math.ceil(count * 1.125) + 32
  resizeTable(EventQueue, capacity)
  resizeTable(delivery, capacity)
  if (!shrinks) return
  resizeTable(recorded, capacity)
  resizeTable(crossings, Math.max(SMALL, crossings.count * 2))
  // The adapters lose the list of changes, and so look at all of their entities once.
  resizeTable(changes, crossings.capacity)
  changes.count = 0
  changes.version++
  delivery.patience = Math.min(delivery.patience * 64, 2 ** 29)
}

function publish(store: Store, count: number): void {
  const { EventQueue, recorded, bindings, elapsed } = store
  const { order, holes } = store.delivery
  const { generation } = store.Animator
  const { eid, type, name, state, layer, late, value } = EventQueue
  let index = 0
  for (let i = 0; i < count; i++) {
    const row = order[i]
    const kind = recorded.type[row]
    if (holes && (kind === Type.Dropped || recorded.serial[row] < generation[recorded.eid[row]])) continue
    const binding = bindings[recorded.library[row]]
    // A loop's cue is its count. Telling the two apart by a mask saves a branch that is hard to predict.
    const ifLoop = (+(kind === Type.Loop) << 31) >> 31
    const cue = recorded.cue[row] & ~ifLoop
    order[index] = row
    eid[index] = recorded.eid[row]
    type[index] = kind
    name[index] = binding.cueNames[cue]
    value[index] = binding.cueValues[cue] - (recorded.cue[row] & ifLoop)
    state[index] = binding.nodeNames[recorded.node[row]]
    layer[index] = binding.layerNames[recorded.layer[row]]
    const ago = elapsed - recorded.at[row]
    late[index] = ago > 0 && !recorded.commanded[row] ? ago : 0
    index++
  }
  EventQueue.count = index
  store.delivery.holes = false
  store.delivery.fired = count
}

function deliver(store: Store): void {
  const { EventQueue, delivery, audience } = store
  const heard = audience.actions ?? audience.listeners ?? audience.waits ?? store.tracer
  for (let index = 0; heard && index < EventQueue.count; index++) {
    if (!isLive(store, index)) {
      EventQueue.type[index] = Type.Dropped
      continue
    }
    delivery.index = index
    if (store.silent) {
      audience.actions?.(index)
      continue
    }
    store.tracer?.event(index)
    audience.waits?.(index)
    audience.actions?.(index)
    audience.listeners?.(index)
  }
  delivery.index = -1
  if (store.silent) {
    store.parameterChanges.count = 0
    return
  }
  audience.parameters?.()
  audience.settle?.()
}

/** Takes out what was dropped, so that a game system reads the same events as the listeners heard. */
function closeHoles({ EventQueue, delivery }: Store): void {
  if (!delivery.holes) return
  const { eid, type, name, state, layer, late, value } = EventQueue
  let kept = 0
  for (let i = 0; i < EventQueue.count; i++) {
    if (type[i] === Type.Dropped) continue
    eid[kept] = eid[i]
    type[kept] = type[i]
    name[kept] = name[i]
    state[kept] = state[i]
    layer[kept] = layer[i]
    late[kept] = late[i]
    value[kept++] = value[i]
  }
  EventQueue.count = kept
}

/** What listeners have caused moves to the front, to be fired next time. */
function keepLaterRecords({ recorded }: Store, fired: number): void {
  const { count } = recorded
  recorded.count = count - fired
  if (count === fired) return
  recorded.eid.copyWithin(0, fired, count)
  recorded.type.copyWithin(0, fired, count)
  recorded.serial.copyWithin(0, fired, count)
  recorded.library.copyWithin(0, fired, count)
  recorded.node.copyWithin(0, fired, count)
  recorded.layer.copyWithin(0, fired, count)
  recorded.cue.copyWithin(0, fired, count)
  recorded.at.copyWithin(0, fired, count)
  recorded.commanded.copyWithin(0, fired, count)
}
