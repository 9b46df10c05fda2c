// Decides which entity gets which part of a save, and from which library. All that can be refused is refused here.
import { AnimationError } from '../../components/error'
import type { CompiledMachine } from '../../components/logic'
import type { Store } from '../../components/store'
import { isInWorld } from '../../components/world'
import { checkEntity } from '../commands/animator'
import { badArgument } from '../commands/arguments'
import { compiledMachine, type Machine } from '../fsm/define-machine'
import { compiledOf, type Library } from '../library/handles'
import { chooseAll } from './choose'
import { identifyLibrary, identifyMachine } from './digests'
import type { Save, SavedEntity } from './saved'

/** How `restoreAnimation` ties a save to a world. */
export interface RestoreOptions {
  /** Libraries that this world has not used yet, or that replace those of the same name. */
  readonly libraries?: readonly Library[]
  /** The same for state machines. */
  readonly machines?: readonly Machine[]
  /**
   * From an id in the save to the entity that is to get its state; a saved entity that it has no answer for is skipped.
   * A function is also told the library's name, and may add the entity. Left out: every id stays the same.
   */
  readonly entityMap?:
    ReadonlyMap<number, number> | ((saved: number, library: string | undefined) => number | undefined)
}

export interface Plan {
  /** By the id that each is restored onto. */
  readonly entities: Map<number, SavedEntity>
  readonly skipped: number[]
  /** By their numbers in the save. */
  readonly libraries: (Library | undefined)[]
  readonly machines: (CompiledMachine | undefined)[]
}

export function planRestore(store: Store, save: Save, options: RestoreOptions): Plan {
  const { Animator, bindings } = store
  const { libraries = [], machines = [], entityMap } = options
  if (!Array.isArray(libraries)) throw badArgument('libraries', libraries, 'a list of libraries')
  if (!Array.isArray(machines)) throw badArgument('machines', machines, 'a list of machines')
  libraries.forEach(compiledOf)
  const givenMachines = machines.map(compiledMachine)
  const { entities, skipped } = mapEntities(store, save, entityMap)

  // What the first entity to need each of them has now.
  const presentLibraries = new Map<number, Library | undefined>()
  const presentMachines = new Map<number, CompiledMachine | undefined>()
  for (const [eid, { animator, logic }] of entities) {
    if (animator && !presentLibraries.get(animator.library)) {
      presentLibraries.set(animator.library, bindings[Animator.library[eid]]?.source as Library | undefined)
    }
    if (logic && !presentMachines.get(logic.machine)) {
      presentMachines.set(logic.machine, store.logic?.machines[store.logic.table.machine[eid]])
    }
  }
  return {
    entities,
    skipped,
    libraries: chooseAll(save.index.libraries, presentLibraries, {
      kind: 'library',
      given: libraries,
      inWorld: Array.from(store.bindingOf.values(), ({ source }) => source as Library),
      identify: identifyLibrary,
    }),
    machines: chooseAll(save.index.machines, presentMachines, {
      kind: 'machine',
      given: givenMachines,
      inWorld: store.logic?.machines.slice(1) ?? [],
      identify: identifyMachine,
    }),
  }
}

function mapEntities({ world }: Store, { entities: all, index }: Save, entityMap: RestoreOptions['entityMap']) {
  if (entityMap !== undefined && typeof entityMap !== 'function' && typeof entityMap?.get !== 'function') {
    throw badArgument('entityMap', entityMap, 'a Map or a function')
  }
  const ids = all.map(({ eid, animator }) => {
    if (typeof entityMap !== 'function') return entityMap ? entityMap.get(eid) : eid
    return entityMap(eid, (animator && index.libraries[animator.library].name) ?? undefined)
  })

  const entities = new Map<number, SavedEntity>()
  const skipped: number[] = []
  all.forEach((saved, i) => {
    const eid = ids[i]
    if (eid === undefined || (Number.isInteger(eid) && !isInWorld(world, eid))) return skipped.push(saved.eid)
    checkEntity(world, eid)
    const other = entities.get(eid)
    if (!other) return entities.set(eid, saved)
    const message = `entityMap sends both of the saved entities ${other.eid} and ${saved.eid} to entity ${eid}.`
    throw new AnimationError('invalid-argument', message)
  })
  return { entities, skipped }
}
