// Parameters that a game writes in bulk, straight into their columns.
import type { World } from 'bitecs'
import { include } from '../../components/entity-set'
import { AnimationError } from '../../components/error'
import { ValueType, type Parameter } from '../../components/library'
import type { ParameterColumns } from '../../components/parameters'
import { extension, parameterColumns, type Store } from '../../components/store'
import { show, suggest } from '../../components/suggest'
import { storeOf } from '../../components/world'
import { nameIn, ownerOf, type ParameterRef } from '../library/handles'

const createDriven = (): ParameterColumns[] => []

function findWrites(store: Store): void {
  const driven = extension(store, createDriven)
  const { Animator, bindings, steered } = store
  for (let i = 0; i < driven.length; i++) {
    const { name, value, target } = driven[i]
    let library = 0
    let parameter: Parameter | undefined
    for (let eid = 0; eid < value.length; eid++) {
      if (value[eid] === target[eid] || Animator.library[eid] === 0) continue
      if (Animator.library[eid] !== library) {
        library = Animator.library[eid]
        parameter = bindings[library].library.parameterByName.get(name)
      }
      if (parameter === undefined) continue
      checkWrite(store, eid, parameter, driven[i])
      include(steered, eid)
    }
  }
}

/** What a game wrote straight into a column has not been through the checks of `setParameter`. */
function checkWrite(
  store: Store,
  eid: number,
  parameter: Parameter,
  { value, target, locked }: ParameterColumns,
): void {
  const written = target[eid]
  const { type } = parameter
  const fits =
    type === ValueType.Float
      ? Number.isFinite(written)
      : type === ValueType.Int
        ? Number.isInteger(written)
        : written === 0 || written === 1
  if (locked.length > 0 && locked[eid]) store.tracer?.parameter(eid, parameter, 'refused', written)
  else if (fits) return
  else if (store.errors.length === 0) {
    const message = `The column of the parameter ${show(parameter.name)} holds ${written} for entity ${eid}, which is not of its type. The write was undone.`
    store.errors.push(new AnimationError('wrong-type', message))
  }
  target[eid] = value[eid]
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
  if (!columns.driven) extension(store, createDriven).push(columns)
  columns.driven = true
  store.findWrites = findWrites
  return columns.target
}
