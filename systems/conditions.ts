// The conditions of controllers' transitions.
import { ValueType, type Comparison, type Transition } from '../components/library'
import { limits } from '../components/limits'
import type { Store } from '../components/store'
import { assignParameter } from './parameters'

/** The focused entity's parameters. A controller compares each many times, and this is far quicker to read than its column. */
const values = new Float64Array(limits.parameters)

/** Takes the focused entity's parameters, for the functions below. */
export function readParameters({ focus }: Store): void {
  const { parameters } = focus.binding
  for (let i = 0; i < parameters.length; i++) values[i] = parameters[i].value[focus.eid]
}

export function meets({ accepts, value }: Comparison, actual: number): boolean {
  return ((accepts >> (+(actual >= value) + +(actual > value))) & 1) !== 0
}

export function conditionHolds(condition: Comparison): boolean {
  return meets(condition, values[condition.parameter])
}

export function conditionsHold(edge: Transition): boolean {
  if (!conditionHolds(edge)) return false
  const { conditions } = edge
  for (let i = 1; i < conditions.length; i++) if (!conditionHolds(conditions[i])) return false
  return true
}

/** Whether a transition waits for its conditions, and is not a plain hand-over at its exit time. */
export function isConditional({ conditions, exitTime }: Transition): boolean {
  return conditions.length > 0 || !exitTime
}

export function useTriggers(store: Store, { conditions }: Transition): void {
  const { focus } = store
  for (let i = 0; i < conditions.length; i++) {
    const parameter = focus.library.parameters[conditions[i].parameter]
    if (parameter.type !== ValueType.Trigger) continue
    const { index } = parameter
    focus.value = values[index] = focus.binding.parameters[index].target[focus.eid] = 0
    assignParameter(store, parameter)
  }
}
