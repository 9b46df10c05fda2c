// The events of the present `fireEvents`: whose they are, and which of them listeners have yet to hear.
import { isCommanded, Type, typeOf, Types, Word, wordOf, type Emitter, type Events } from '../../components/events'
import type { Node, State } from '../../components/library'
import type { Entity, Store } from '../../components/store'
import { attend } from './sort'

/** Passes an error to the game. Not even a handler that throws may cut an update short. */
export function reportError(store: Store, error: unknown): void {
  try {
    store.onError(error)
  } catch (another) {
    console.error(another)
  }
}

export function emitterAt({ emitters }: Store, events: Events, row: number): Emitter {
  return emitters[wordOf(events, row, Word.Emitter)]
}

/** Whether a node is of a state, or inside one that is. */
export function isWithin(node: Node | undefined, state: State): boolean {
  while (node !== undefined && node.state !== state) node = node.parent
  return node !== undefined
}

/** Whether an event has been dropped, or its entity removed. */
export function isVoid({ Animator }: Store, events: Events, row: number): boolean {
  const generation = Animator.generation[wordOf(events, row, Word.Eid)]
  return wordOf(events, row, Word.Serial) < generation || typeOf(events, row) === Type.Dropped
}

/** Whether a fired event is still to be heard. */
export function isLive(store: Store, row: number): boolean {
  return store.delivery.holes === false || !isVoid(store, store.fired, row)
}

/** The row in `Store.fired` of the event that listeners are hearing, if the passing of time caused it for this entity; or −1. */
export function heardEvent({ store, eid }: Entity, state: State | undefined): number {
  const { fired, delivery } = store
  const row = delivery.index < 0 ? -1 : delivery.order[delivery.index]
  if (row < 0 || wordOf(fired, row, Word.Eid) !== eid || isCommanded(fired, row) || !isLive(store, row)) return -1
  return !state || isWithin(emitterAt(store, fired, row).node, state) ? row : -1
}

/** Whether an event has a stop that tells what its layer showed once it was over. */
export function isShowing(events: Events, row: number): boolean {
  return (
    wordOf(events, row, Word.Stop) !== 0 && typeOf(events, row) !== Type.Interrupt && typeOf(events, row) !== Type.Stop
  )
}

/** An entity's first place in `delivery.order` after the one being heard, or −1. `delivery.spare` has the rest. */
export function firstUnheard(store: Store, eid: number): number {
  const { delivery } = store
  if (delivery.index < 0) return -1
  attend(store, Types.All)
  if (!delivery.linked) linkByEntity(store)
  // The entry of an entity without events is left over from another update.
  let index = eid < store.firstEvent.length ? store.firstEvent[eid] : -1
  if (index < 0 || index >= delivery.count || entityAt(store, index) !== eid) return -1
  while (index >= 0 && index <= delivery.index) index = delivery.spare[index]
  return index
}

/** The types of an entity's events that listeners have yet to hear, one bit each. */
export function unheardTypes(store: Store, eid: number): number {
  const { fired, delivery } = store
  let types = 0
  for (let index = firstUnheard(store, eid); index >= 0; index = delivery.spare[index]) {
    types |= 1 << typeOf(fired, delivery.order[index])
  }
  return types
}

/** Whether an entity's play of this number was begun by a hand-over that listeners have yet to hear of. */
export function startsUnheard(store: Store, eid: number, serial: number): boolean {
  const { fired, delivery } = store
  for (let index = firstUnheard(store, eid); index >= 0; index = delivery.spare[index]) {
    const row = delivery.order[index]
    if (typeOf(fired, row) !== Type.Start || wordOf(fired, row, Word.Serial) !== serial) continue
    if (!isCommanded(fired, row) && !emitterAt(store, fired, row).node.parent) return true
  }
  return false
}

/** The row in `Store.fired` of an entity's first `end` of a state that listeners have yet to hear, or −1. */
export function unheardEnd(store: Store, eid: number, state: State): number {
  const { fired, delivery } = store
  for (let index = firstUnheard(store, eid); index >= 0; index = delivery.spare[index]) {
    const row = delivery.order[index]
    const ends = typeOf(fired, row) === Type.End && emitterAt(store, fired, row).node.state === state
    if (ends && isLive(store, row)) return row
  }
  return -1
}

function entityAt({ fired, delivery }: Store, index: number): number {
  return wordOf(fired, delivery.order[index], Word.Eid)
}

function linkByEntity(store: Store): void {
  const { delivery, Animator } = store
  if (store.firstEvent.length < Animator.capacity) store.firstEvent = new Int32Array(Animator.capacity)
  const { firstEvent } = store
  for (let index = 0; index < delivery.count; index++) firstEvent[entityAt(store, index)] = -1
  for (let index = delivery.count - 1; index >= 0; index--) {
    const eid = entityAt(store, index)
    delivery.spare[index] = firstEvent[eid]
    firstEvent[eid] = index
  }
  delivery.linked = true
}
