// `EventQueue` is filled from the first time that the game reads it, restores a save or makes a rollback ring.
import type { QueueTable } from '../../components/event-queue'
import { Tag, Type, Types, Word } from '../../components/events'
import type { Store } from '../../components/store'
import { resizeTable } from '../../components/table'
import { attend } from './sort'

/** The columns of `EventQueue`, which hold the events of the last `fireEvents`. */
export function openQueue(store: Store): QueueTable {
  const { QueueTable } = store
  if (QueueTable.open) return QueueTable
  QueueTable.open = true
  attend(store, Types.All)
  fillQueue(store)
  return QueueTable
}

/** Copies the fired events that have not been dropped into `EventQueue`, if that is open. */
export function fillQueue({ QueueTable, fired, delivery, emitters }: Store): void {
  if (!QueueTable.open) return
  if (QueueTable.capacity !== delivery.capacity) resizeTable(QueueTable, delivery.capacity)
  const { eid, type, name, state, layer, late, value } = QueueTable
  const { order, count, elapsed } = delivery
  const { words, at } = fired
  let kept = 0
  for (let i = 0; i < count; i++) {
    const row = order[i]
    const first = row * Word.Count
    const tag = words[first + Word.Tag]
    if ((tag & Tag.Type) === Type.Dropped) continue
    const emitter = emitters[words[first + Word.Emitter]]
    const ago = elapsed - at[row]
    eid[kept] = words[first + Word.Eid]
    value[kept] = emitter.valueId - words[first + Word.Laps]
    type[kept] = tag & Tag.Type
    name[kept] = emitter.nameId
    state[kept] = emitter.stateId
    layer[kept] = emitter.binding.layerIds[tag >> Tag.LayerShift]
    late[kept++] = ago > 0 && !(tag & Tag.Commanded) ? ago : 0
  }
  QueueTable.count = kept
}
