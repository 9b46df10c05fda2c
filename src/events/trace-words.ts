// What the trace and the inspector say about commands, transitions and logic states.
import type { Binding } from '../../components/binding'
import type { LogicCall, LogicRefusal } from '../../components/hooks'
import {
  ValueType,
  type CompiledCondition,
  type CompiledLibrary,
  type Node,
  type Parameter,
  type Span,
  type Transition,
} from '../../components/library'
import type { CompiledLogicState } from '../../components/logic'
import { Cause } from '../../components/request'
import { show } from '../../components/suggest'
import { ownerOf } from '../library/handles'

export function describeValue({ type }: Parameter, value: number): string {
  return String(type >= ValueType.Bool ? value !== 0 : Number(value.toPrecision(6)))
}

export function describeSpan({ amount, unit }: Span): string {
  return `${amount}${'sxf'[unit]}`
}

export function describeCondition(library: CompiledLibrary, condition: CompiledCondition): string {
  const parameter = library.parameters[condition.parameter]
  if (parameter.type === ValueType.Trigger) return `${parameter.name} is set`
  return `${parameter.name} ${condition.sign} ${describeValue(parameter, condition.value)}`
}

function describeArgument(value: unknown): string {
  if (typeof value === 'number') return String(Number(value.toPrecision(6)))
  if (typeof value !== 'object' || !value) return show(value)
  if (ownerOf(value)) return show((value as { name: string }).name)
  const fields = Object.entries(value).filter(([, field]) => field !== undefined)
  return `{ ${fields.map(([key, field]) => `${key}: ${describeArgument(field)}`).join(', ')} }`
}

export function describeCommand(name: string, subject: string | undefined, detail: unknown): string {
  const values = (name === 'setSpeed' ? [detail, subject] : [subject, detail]).filter((value) => value !== undefined)
  return `${name}(${values.map(describeArgument).join(', ')})`
}

/** The conditions that held, each with the value that it found, and the exit time. */
function describeEdge(
  { library, parameters }: Binding,
  eid: number,
  { conditions, exitTime, from }: Transition,
): string {
  const reasons = conditions.map((condition) => {
    const parameter = library.parameters[condition.parameter]
    const value = parameters[parameter.index].value[eid]
    const found = parameter.type < ValueType.Bool ? ` (it is ${describeValue(parameter, value)})` : ''
    return describeCondition(library, condition) + found
  })
  if (exitTime) reasons.push(`the exit time ${describeSpan(exitTime)} is reached`)
  return (reasons.join(' and ') || 'it has no conditions') + (from < 0 ? ', from any state' : '')
}

export function describeTransition(
  binding: Binding,
  eid: number,
  from: Node | undefined,
  to: Node,
  layer: number,
  cause: Cause,
  edge: Transition | undefined,
): string {
  const { layers } = binding.library
  const before = from?.state.name ?? 'nothing'
  let reason = 'it was played'
  if (cause === Cause.Queue) reason = 'it was next in the queue'
  else if (cause === Cause.Next) reason = `${before} ended, and names it as next`
  else if (cause === Cause.Sequence) reason = `${before} ended, and it follows in the sequence`
  else if (cause === Cause.Travel) reason = 'it is on the way that travel takes'
  else if (edge) reason = describeEdge(binding, eid, edge)
  const place = (to.parent ? ` in ${to.parent.state.name}` : '') + (layer > 0 ? ` on layer ${layers[layer].name}` : '')
  return `${before} → ${to.state.name}${place}: ${reason}`
}

export function describeLogic(
  call: LogicCall,
  from: CompiledLogicState | undefined,
  to: CompiledLogicState,
  refusal: LogicRefusal | undefined,
): string {
  const change = `logic ${from?.name ?? 'nothing'} → ${to.name} by ${call}`
  if (!from) return change
  if (refusal === 'timeout') return `${change} timed out`
  if (refusal === 'priority') return `${change} refused: priority ${to.priority} is below ${from.priority}`
  if (refusal) return `${change} refused: ${refusal === 'canExit' ? from.name : to.name}.${refusal} said no`
  return call !== 'forceEnter' && to.priority > from.priority ? `${change}, with the higher priority` : change
}
