import type { World } from 'bitecs'
import { ValueType, type Parameter } from '../../components/library'
import { extension, type Entity, type Store } from '../../components/store'
import { animatedStore, storeOf } from '../../components/world'
import { reportError } from '../../systems/events/fired'
import { addChange, type Amount } from '../../systems/tree/parameters'
import { checkFunction, checkOptions, libraryIn } from '../commands/arguments'
import { findParameter, nameIn, ownerOf, type ParameterRef } from '../library/handles'
import type { Registered } from '../library/register'
import { createFilteredSubscriptions, subscribe, walk, type Filtered } from './subscriptions'

/** What a parameter's listener is told. The record is reused, so copy whatever you keep. */
export interface ParameterChange {
  readonly eid: number
  /** The parameter's. */
  readonly name: Registered<'parameter'>
  /** A number for a float or an int, and otherwise `true` or `false`. */
  readonly value: number | boolean
  readonly previous: number | boolean
}

/** Which changes a listener hears. */
export interface ParameterFilter {
  /** The listener goes when this entity does. */
  readonly eid?: number
  readonly name?: ParameterRef
}

interface Listener extends Filtered {
  readonly call: (change: ParameterChange) => void
  readonly name: string | undefined
}

// Two classes, so that V8 can update a number in place: a field that has ever held a boolean boxes each one.
class NumberChange {
  eid = 0
  name = ''
  value = NaN
  previous = NaN
}

class FlagChange {
  eid = 0
  name = ''
  value = false
  previous = false
}

function noteChange({ store, binding, eid }: Entity, parameter: Parameter, previous: Amount): void {
  const { parameterChanges: changes } = store
  if (changes.listeners === 0) return
  const row = addChange(store, eid, parameter)
  changes.value[row] = binding.parameters[parameter.index].value[eid]
  changes.previous[row] = previous.value
}

function createListeners(store: Store) {
  store.noteParameter = noteChange
  const all = createFilteredSubscriptions<Listener>(store)
  const { parameterChanges: changes, Animator } = store
  const numbers = new NumberChange()
  const flags = new FlagChange()

  const hear = ({ call, name, libraries }: Listener, i: number) => {
    const eid = changes.eid[i]
    const owner = store.bindings[changes.library[i]].library
    const parameter = owner.parameters[changes.parameter[i]]
    if (changes.serial[i] < Animator.generation[eid] || !Animator.library[eid]) return
    if ((name ?? parameter.name) !== parameter.name || libraries?.has(owner) === false) return
    numbers.eid = flags.eid = eid
    numbers.name = flags.name = parameter.name
    flags.value = (numbers.value = changes.value[i]) !== 0
    flags.previous = (numbers.previous = changes.previous[i]) !== 0
    try {
      call(parameter.type >= ValueType.Bool ? flags : numbers)
    } catch (error) {
      reportError(store, error)
    }
  }

  store.audience.parameters = () => {
    const { count } = changes
    for (let i = 0; i < count; i++) walk(all, changes.eid[i], hear, i)
    // What the listeners have changed waits for the next update, so that they cannot spiral.
    if (changes.count > count) {
      const { eid, serial, library, parameter, value, previous } = changes
      for (const column of [eid, serial, library, parameter, value, previous])
        column.copyWithin(0, count, changes.count)
    }
    changes.count -= count
    changes.listeners = all.count
  }
  return all
}

/**
 * Calls a listener for each real change of a parameter's value, in the next `fireEvents` and after its events. Returns
 * the function that removes it.
 */
export function onParameter(
  world: World,
  listener: (change: ParameterChange) => void,
  filter?: ParameterFilter,
): () => void {
  checkFunction('listener', listener)
  checkOptions(filter, ['eid', 'name'])
  const { eid, name } = filter ?? {}
  const store = eid === undefined ? storeOf(world) : animatedStore(world, eid)
  if (eid !== undefined && name !== undefined) findParameter(libraryIn(store, eid), name)
  const owner = ownerOf(name)
  const item = {
    call: listener,
    name: name === undefined ? undefined : nameIn(name, 'parameter'),
    libraries: owner && new WeakSet([owner]),
  }
  store.parameterChanges.listeners++
  return subscribe(extension(store, createListeners), eid, item)
}
