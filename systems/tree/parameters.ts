import { include } from '../../components/entity-set'
import type { Parameter } from '../../components/library'
import type { Entity } from '../../components/store'
import { resizeTable } from '../../components/table'

/** A number on its way into a parameter. */
export class Amount {
  value = 0
}

/** Sets a parameter, and notes the change for listeners and for the next update. */
export function assignParameter(entity: Entity, parameter: Parameter, { value }: Amount): void {
  const column = entity.binding.parameters[parameter.index].value
  const previous = column[entity.eid]
  if (previous === value) return
  column[entity.eid] = value
  const row = noteChange(entity, parameter)
  if (row >= 0) entity.store.parameterChanges.previous[row] = previous
}

/** Returns the change's row in `Store.parameterChanges`, or −1 if nothing listens. */
function noteChange({ store, binding, eid }: Entity, parameter: Parameter): number {
  const { parameterChanges: changes } = store
  const value = binding.parameters[parameter.index].value[eid]
  include(store.steered, eid)
  store.tracer?.parameter(eid, parameter, 'write', value)
  if (changes.listeners === 0) return -1

  if (changes.count === changes.capacity) resizeTable(changes, changes.capacity * 2)
  const row = changes.count++
  changes.eid[row] = eid
  changes.serial[row] = store.Animator.serial[eid]
  changes.library[row] = binding.index
  changes.parameter[row] = parameter.index
  changes.value[row] = value
  return row
}
