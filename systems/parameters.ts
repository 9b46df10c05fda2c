import { include } from '../components/entity-set'
import type { Parameter } from '../components/library'
import type { Store } from '../components/store'
import { resizeTable } from '../components/table'

/** Sets a parameter of the focused entity to `focus.value`, and notes the change for listeners and for the next update. */
export function assignParameter(store: Store, parameter: Parameter): void {
  const { focus, parameterChanges: changes } = store
  const { eid } = focus
  const { value } = focus.binding.parameters[parameter.index]
  if (value[eid] === focus.value) return

  if (changes.listeners > 0) {
    if (changes.count === changes.capacity) resizeTable(changes, changes.capacity * 2)
    const i = changes.count++
    changes.eid[i] = eid
    changes.serial[i] = store.Animator.serial[eid]
    changes.library[i] = focus.binding.index
    changes.parameter[i] = parameter.index
    changes.value[i] = focus.value
    changes.previous[i] = value[eid]
  }
  value[eid] = focus.value
  include(store.steered, eid)
  store.tracer?.parameter(eid, parameter, 'write', focus.value)
}
