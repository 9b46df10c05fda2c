import type { World } from 'bitecs'
import { visit } from '../../components/store'
import { enableColumn } from '../../components/table'
import { animatedStore } from '../../components/world'
import type { ParameterType } from '../library/definition'
import { findParameter, type ParameterHandle, type ParameterRef } from '../library/handles'
import type { Registered } from '../library/register'
import { libraryIn } from './arguments'
import { checkValue, writeParameter, type ParameterValue } from './parameters'

function locate(world: World, eid: number, ref: ParameterRef) {
  const store = animatedStore(world, eid)
  const parameter = findParameter(libraryIn(store, eid), ref)
  return { store, parameter, columns: store.bindings[store.Animator.library[eid]].parameters[parameter.index] }
}

/**
 * For debugging: holds an entity's parameter at `value`, or else where it is. `setParameter` and writes to its column
 * are ignored until `unlockParameter`; locking again changes the value. A transition still uses up a trigger.
 */
export function lockParameter<Type extends ParameterType>(
  world: World,
  eid: number,
  parameter: Registered<'parameter'> | ParameterHandle<string, Type>,
  value?: ParameterValue<NoInfer<Type>>,
): void {
  const { store, parameter: found, columns } = locate(world, eid, parameter)
  if (value !== undefined) checkValue(found, value)
  enableColumn(columns, 'locked')
  if (!columns.locked[eid]) store.tracer?.command(eid, 'lockParameter', found.name)
  columns.locked[eid] = 1
  writeParameter(visit(store, eid), found, Number(value ?? columns.value[eid]), true)
}

/** Gives a parameter back to game code. It keeps its value until the next write. Harmless if it is not locked. */
export function unlockParameter(world: World, eid: number, parameter: ParameterRef): void {
  const { store, parameter: found, columns } = locate(world, eid, parameter)
  if (!columns.locked[eid]) return
  store.tracer?.command(eid, 'unlockParameter', found.name)
  columns.locked[eid] = 0
}

/** Whether `lockParameter` holds an entity's parameter. */
export function isParameterLocked(world: World, eid: number, parameter: ParameterRef): boolean {
  return locate(world, eid, parameter).columns.locked[eid] === 1
}
