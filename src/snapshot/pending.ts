// What has happened to entities and has yet to reach the game: events, changes of parameters, and frames.
import { Type } from '../../components/event-queue'
import type { Store } from '../../components/store'
import type { Column } from '../../components/table'
import { isLive } from '../../systems/fire-events'

/** A row of `Store.recorded`. */
export interface PendingEvent {
  readonly row: number
  readonly type: Type
  readonly order: number
  /** Whether its update is firing it at this moment. */
  readonly firing: boolean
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
  const { EventQueue, recorded, delivery, parameterChanges, crossings, delivering } = store
  const { generation } = store.Animator
  const pending: Pending = { events: new Map(), changes: new Map(), frames: new Map() }
  let order = 0
  // Between events, game code runs either before all of them, to hear of errors, or after.
  const unheard = delivery.index >= 0 || store.errors.length > 0 ? delivery.index + 1 : EventQueue.count
  for (let i = unheard; delivering && i < EventQueue.count; i++) {
    const event = { row: delivery.order[i], type: EventQueue.type[i], order, firing: true }
    if (!isLive(store, i)) continue
    append(pending.events, EventQueue.eid[i], event)
    order++
  }
  for (let row = delivering ? delivery.fired : 0; row < recorded.count; row++) {
    const eid = recorded.eid[row]
    const type = recorded.type[row]
    if (type === Type.Dropped || recorded.serial[row] < generation[eid]) continue
    append(pending.events, eid, { row, type, order: order++, firing: false })
  }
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
export function forgetPending(store: Store, eids: ReadonlySet<number>): void {
  for (const table of [store.recorded, store.parameterChanges, store.crossings, store.EventQueue]) {
    const kept = Array.from({ length: table.count }, (_, row) => row).filter((row) => !eids.has(table.eid[row]))
    for (const column of Object.values(table).filter(ArrayBuffer.isView) as Column[]) {
      for (let i = 0; i < kept.length; i++) column[i] = column[kept[i]]
    }
    table.count = kept.length
  }
}
