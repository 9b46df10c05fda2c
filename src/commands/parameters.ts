import type { World } from 'bitecs'
import { include } from '../../components/entity-set'
import { AnimationError } from '../../components/error'
import { ValueType, type Parameter } from '../../components/library'
import type { Store } from '../../components/store'
import { show, suggest } from '../../components/suggest'
import { animatedStore, storeOf } from '../../components/world'
import { pointAt } from '../../systems/catch-up'
import { assignParameter } from '../../systems/parameters'
import { expectedValue } from '../library/compile'
import type { ParameterType } from '../library/definition'
import { findParameter, nameIn, ownerOf, type ParameterHandle, type ParameterRef } from '../library/handles'
import { PARAMETER_TYPES } from '../library/schema'
import { checkOptions, libraryIn } from './arguments'
import { parameterColumns } from './bind'

/** The values of a type of parameter. */
export type ParameterValue<Type extends ParameterType = ParameterType> = Type extends 'float' | 'int' ? number : boolean

/** How `setParameter` applies a value. */
export interface SetParameterOptions {
  /** Jumps to the value, although the parameter has a `smoothTime`. */
  readonly immediate?: boolean
}

const SET_OPTIONS = ['immediate']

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
  parameter: string | ParameterHandle<string, Type>,
  value: ParameterValue<NoInfer<Type>>,
  options?: SetParameterOptions,
): void {
  const store = animatedStore(world, eid)
  const found = findParameter(libraryIn(store, eid), parameter)
  checkValue(found, value)
  checkOptions(options, SET_OPTIONS)
  pointAt(store, eid)
  const { locked } = store.focus.binding.parameters[found.index]
  store.focus.value = Number(value)
  if (locked.length > 0 && locked[eid]) store.tracer?.parameter(eid, found, 'refused', Number(value))
  else writeParameter(store, found, options?.immediate === true)
}

/** Aims a parameter of the focused entity at `focus.value`. */
export function writeParameter(store: Store, parameter: Parameter, immediate: boolean): void {
  const { focus } = store
  const { eid } = focus
  const { target, velocity } = focus.binding.parameters[parameter.index]
  if (target[eid] !== focus.value) {
    store.tracer?.command(eid, 'setParameter', parameter.name, toValue(parameter, focus.value))
    include(store.steered, eid)
  }
  target[eid] = focus.value
  if (parameter.smoothTime > 0) {
    if (!immediate) return
    velocity[eid] = 0
  }
  assignParameter(store, parameter)
}

/** A parameter's present value; for a smoothed one, how far it has come. */
export function getParameter<Type extends ParameterType>(
  world: World,
  eid: number,
  parameter: string | ParameterHandle<string, Type>,
): ParameterValue<Type> {
  const store = animatedStore(world, eid)
  const { library, parameters } = store.bindings[store.Animator.library[eid]]
  const found = findParameter(library, parameter)
  const value = parameters[found.index].value[eid]
  store.tracer?.parameter(eid, found, 'read', value)
  return toValue(found, value) as ParameterValue<Type>
}

/**
 * A parameter's column, by entity id, for a game system to write in one plain loop. The next update takes each change
 * as a `setParameter`. Bools and triggers are 0 or 1. Ask for it each frame, since growth replaces it.
 */
export function parameterColumn(world: World, parameter: ParameterRef): Float64Array {
  const store = storeOf(world)
  const name = nameIn(parameter, 'parameter')
  if (!ownerOf(parameter) && !store.Parameters.has(name)) {
    const hint = suggest(name, store.Parameters.keys()) || '. Before the first addAnimator, pass its handle.'
    throw new AnimationError('unknown-name', `No library in this world has the parameter ${show(name)}${hint}`)
  }
  const columns = parameterColumns(store, name)
  if (!columns.driven) store.driven.push(columns)
  columns.driven = true
  return columns.target
}
