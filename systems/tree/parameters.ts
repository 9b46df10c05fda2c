import { include } from '../../components/entity-set'
import type { Parameter } from '../../components/library'
import type { Entity, Store } from '../../components/store'
import { resizeTable } from '../../components/table'

/** A number on its way into a parameter. */
export class Amount {
  value = 0
}

const previous = /* @__PURE__ */ new Amount()

/** Sets a parameter, and notes the change for listeners and for the next update. */
export function assignParameter(entity: Entity, parameter: Parameter, { value }: Amount): void {
  const { store, eid } = entity
  const column = entity.binding.parameters[parameter.index].value
  previous.value = column[eid]
  if (previous.value === value) return
  column[eid] = value
  include(store.steered, eid)
  store.tracer?.parameter(eid, parameter, 'write', value)
  store.noteParameter?.(entity, parameter, previous)
}

/** Adds a row to `Store.parameterChanges` and returns it. Its two values are for the caller to set. */
export function addChange({ parameterChanges: changes, Animator }: Store, eid: number, parameter: Parameter): number {
  if (changes.count === changes.capacity) resizeTable(changes, changes.capacity * 2)
  const row = changes.count++
  changes.eid[row] = eid
  changes.serial[row] = Animator.serial[eid]
  changes.library[row] = Animator.library[eid]
  changes.parameter[row] = parameter.index
  return row
}
