// What has happened to entities and has yet to reach the game: events, changes of parameters, and frames.
import { includes, type EntitySet } from '../../components/entity-set'
import { Types, Word, wordOf, type Events } from '../../components/events'
import type { Store } from '../../components/store'
import type { Column } from '../../components/table'
import { openQueue } from '../../systems/events/queue'
import { isVoid } from '../../systems/events/fired'
import { attend } from '../../systems/events/sort'
import type { List } from './state-columns'

/** A row of `Store.recorded`, or of `Store.fired` if its update is firing it at this moment. */
export interface PendingEvent {
  readonly events: Events
  readonly row: number
  readonly order: number
}

/** By entity. */
export interface Pending {
  readonly events: Map<number, PendingEvent[]>
  /** Rows of `Store.parameterChanges`. */
  readonly changes: Map<number, number[]>
  /** Frames that the next `writePose` is to show. */
  readonly frames: Map<number, number>
}

function append<T>(lists: Map<number, T[]>, eid: number, item: T): void {
  if (!lists.get(eid)?.push(item)) lists.set(eid, [item])
}

export function findPending(store: Store): Pending {
  const { recorded, fired, delivery, parameterChanges, crossings, delivering } = store
  const { generation } = store.Animator
  const pending: Pending = { events: new Map(), changes: new Map(), frames: new Map() }
  let order = 0
  const note = (events: Events, row: number) => {
    if (!isVoid(store, events, row))
      append(pending.events, wordOf(events, row, Word.Eid), { events, row, order: order++ })
  }
  // Between events, game code runs either before all of them, to hear of errors, or after.
  if (delivering && (delivery.index >= 0 || store.errors.length > 0)) {
    attend(store, Types.All)
    for (let i = delivery.index + 1; i < delivery.count; i++) note(fired, delivery.order[i])
  }
  for (let row = 0; row < recorded.count; row++) note(recorded, row)
  for (let row = 0; row < parameterChanges.count; row++) {
    const eid = parameterChanges.eid[row]
    const isOwn = parameterChanges.library[row] === store.Animator.library[eid]
    if (isOwn && parameterChanges.serial[row] >= generation[eid]) append(pending.changes, eid, row)
  }
  for (let i = 0; i < crossings.count; i++) {
    if (crossings.frame[i] >= 0) pending.frames.set(crossings.eid[i], crossings.frame[i])
  }
  return pending
}

/** Takes back all that is pending for some entities, and their rows of `EventQueue`. */
export function forgetPending(store: Store, eids: EntitySet): void {
  const { recorded } = store
  keepRows(recorded, (row) => !includes(eids, wordOf(recorded, row, Word.Eid)))
  for (const table of [store.parameterChanges, store.crossings, openQueue(store)]) {
    keepRows(table, (row) => !includes(eids, table.eid[row]))
  }
}

function keepRows(list: List, keeps: (row: number) => boolean): void {
  const kept = Array.from({ length: list.count }, (_, row) => row).filter(keeps)
  for (const column of Object.values(list).filter(ArrayBuffer.isView) as Column[]) {
    const width = column.length / list.capacity
    kept.forEach((row, i) => column.copyWithin(i * width, row * width, (row + 1) * width))
  }
  list.count = kept.length
}
