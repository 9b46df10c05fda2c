// Buffers are retried within `fireEvents`: after the listeners, which may have ended the state in the way, and before
// the pose is written. So the next attack of a combo shows in the very update in which the last one lets go.
import { exclude, nextMember } from '../../components/entity-set'
import { EPSILON } from '../../components/limits'
import type { Logic } from '../../components/logic'
import type { Store } from '../../components/store'
import { change, mayChange, stateWithId } from './change'

export function countDownBuffers(store: Store, { table, waiting }: Logic): void {
  for (let eid = nextMember(waiting, 0); eid >= 0; eid = nextMember(waiting, eid + 1)) {
    if (table.buffered[eid]) table.timeout[eid] -= store.elapsed
    else exclude(waiting, eid)
  }
}

export function retryBuffers(store: Store, logic: Logic): void {
  const { table } = logic
  for (let eid = nextMember(logic.waiting, 0); eid >= 0; eid = nextMember(logic.waiting, eid + 1)) {
    if (!table.buffered[eid] || tryBuffer(store, logic, eid)) continue
    if (!table.buffered[eid] || table.timeout[eid] > EPSILON) continue
    const from = stateWithId(store, logic, eid, table.state[eid])
    store.tracer?.logic(eid, 'bufferEnter', from, stateWithId(store, logic, eid, table.buffered[eid]), 'timeout')
    emptyBuffer(logic, eid)
  }
}

/** The buffer is emptied before `onExit` and `onEnter` run, so that they can fill it again. */
export function tryBuffer(store: Store, logic: Logic, eid: number): boolean {
  const id = logic.table.buffered[eid]
  const to = stateWithId(store, logic, eid, id)
  if (!mayChange(store, logic, eid, to, 'bufferEnter') || logic.table.buffered[eid] !== id) return false
  emptyBuffer(logic, eid)
  return change(store, logic, eid, to, 'bufferEnter')
}

export function emptyBuffer({ table }: Logic, eid: number): void {
  table.buffered[eid] = table.timeout[eid] = 0
}
