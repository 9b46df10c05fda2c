import type { World } from 'bitecs'
import { include } from '../../components/entity-set'
import { AnimationError } from '../../components/error'
import { ValueType, type Parameter } from '../../components/library'
import { visit, type Entity, type Store } from '../../components/store'
import { show } from '../../components/suggest'
import { animatedStore } from '../../components/world'
import { Amount, assignParameter } from '../../systems/tree/parameters'
import { expectedValue } from '../library/compile'
import type { ParameterType } from '../library/definition'
import { findParameter, type ParameterHandle } from '../library/handles'
import type { Registered } from '../library/register'
import { PARAMETER_TYPES } from '../library/schema'
import { checkOptions } from './arguments'

/** The values of a type of parameter. */
export type ParameterValue<Type extends ParameterType = ParameterType> = Type extends 'float' | 'int' ? number : boolean

/** How `setParameter` applies a value. */
export interface SetParameterOptions {
  /** Jumps to the value, although the parameter has a `smoothTime`. */
  readonly immediate?: boolean
}

const SET_OPTIONS = ['immediate']
const change = /* @__PURE__ */ new Amount()

export function checkValue(parameter: Parameter, value: unknown): void {
  const expected = expectedValue(parameter.type, value)
  if (!expected) return
  const subject = `the ${PARAMETER_TYPES[parameter.type]} ${show(parameter.name)}`
  throw new AnimationError('wrong-type', `Found ${show(value)} for ${subject}, expected ${expected}.`)
}

function toValue({ type }: Parameter, value: number): number | boolean {
  return type >= ValueType.Bool ? value !== 0 : value
}

/**
 * Sets a parameter, or the target that it is smoothed towards. Mixers and controllers respond in the next update.
 * A trigger is set with `true`, and stays set until a transition takes it.
 */
export function setParameter<Type extends ParameterType>(
  world: World,
  eid: number,
  parameter: Registered<'parameter'> | ParameterHandle<string, Type>,
  value: ParameterValue<NoInfer<Type>>,
  options?: SetParameterOptions,
): void {
  const store = animatedStore(world, eid)
  const { library, parameters } = store.bindings[store.Animator.library[eid]]
  const found = findParameter(library, parameter)
  const columns = parameters[found.index]
  const held = columns.target[eid]
  // What it holds has passed the checks, unless the game writes to the column.
  const same = found.type >= ValueType.Bool ? value === (held !== 0) : value === held
  if (same && options === undefined && columns.driven === false && store.tracer === undefined) return
  changeParameter(store, eid, found, value, options)
}

function changeParameter(
  store: Store,
  eid: number,
  parameter: Parameter,
  value: unknown,
  options?: SetParameterOptions,
) {
  const entity = visit(store, eid)
  const { locked } = entity.binding.parameters[parameter.index]
  checkValue(parameter, value)
  checkOptions(options, SET_OPTIONS)
  if (locked.length > 0 && locked[eid]) store.tracer?.parameter(eid, parameter, 'refused', Number(value))
  else writeParameter(entity, parameter, Number(value), options?.immediate === true)
}

/** Aims a parameter at a value. */
export function writeParameter(entity: Entity, parameter: Parameter, value: number, immediate: boolean): void {
  const { store, eid } = entity
  const { target, velocity } = entity.binding.parameters[parameter.index]
  if (target[eid] !== value) {
    store.tracer?.command(eid, 'setParameter', parameter.name, toValue(parameter, value))
    include(store.steered, eid)
  }
  target[eid] = value
  if (parameter.smoothTime > 0) {
    if (!immediate) return
    velocity[eid] = 0
  }
  change.value = value
  assignParameter(entity, parameter, change)
}

/** A parameter's present value; for a smoothed one, how far it has come. */
export function getParameter<Type extends ParameterType>(
  world: World,
  eid: number,
  parameter: Registered<'parameter'> | ParameterHandle<string, Type>,
): ParameterValue<Type> {
  const store = animatedStore(world, eid)
  const { library, parameters } = store.bindings[store.Animator.library[eid]]
  const found = findParameter(library, parameter)
  const value = parameters[found.index].value[eid]
  store.tracer?.parameter(eid, found, 'read', value)
  return toValue(found, value) as ParameterValue<Type>
}
