// Decides which entity gets which part of a save, and from which library. All that can be refused is refused here.
import { include, includes, type EntitySet } from '../../components/entity-set'
import { AnimationError } from '../../components/error'
import { limits } from '../../components/limits'
import type { CompiledMachine } from '../../components/logic'
import type { Store } from '../../components/store'
import { resized } from '../../components/table'
import { isInWorld } from '../../components/world'
import { checkEntity } from '../commands/animator'
import { badArgument } from '../commands/arguments'
import { compiledMachine, type Machine } from '../fsm/define-machine'
import { compiledOf, type Library } from '../library/handles'
import { chooseAll } from './choose'
import { identifyLibrary, identifyMachine } from './digests'
import type { Save } from './saved'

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
  /** By position in the save, the entity that each is restored onto, or −1; and the set of those. */
  readonly targets: Int32Array
  readonly chosen: EntitySet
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
  const { targets, chosen, skipped } = mapEntities(store, save, entityMap)

  // What the first entity to need each of them has now.
  const presentLibraries = new Map<number, Library | undefined>()
  const presentMachines = new Map<number, CompiledMachine | undefined>()
  for (let i = 0; i < targets.length; i++) {
    const eid = targets[i]
    const library = save.libraries[i]
    const machine = save.machines[i]
    if (eid < 0) continue
    if (library >= 0 && !presentLibraries.get(library)) {
      presentLibraries.set(library, bindings[Animator.library[eid] ?? 0]?.source as Library | undefined)
    }
    if (machine >= 0 && !presentMachines.get(machine)) {
      presentMachines.set(machine, store.logic?.machines[store.logic.table.machine[eid]])
    }
  }
  return {
    targets,
    chosen,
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

function mapEntities({ world }: Store, { eids, libraries, index }: Save, entityMap: RestoreOptions['entityMap']) {
  if (entityMap !== undefined && typeof entityMap !== 'function' && typeof entityMap?.get !== 'function') {
    throw badArgument('entityMap', entityMap, 'a Map or a function')
  }
  const mapped =
    entityMap &&
    Array.from(eids, (eid, i) =>
      typeof entityMap === 'function'
        ? entityMap(eid, index.libraries[libraries[i]]?.name ?? undefined)
        : entityMap.get(eid),
    )

  const targets = new Int32Array(eids.length).fill(-1)
  let chosen = new Int32Array(0)
  const skipped: number[] = []
  for (let i = 0; i < eids.length; i++) {
    const eid = mapped ? mapped[i] : eids[i]
    if (eid === undefined || (Number.isInteger(eid) && eid <= limits.entityId && !isInWorld(world, eid))) {
      skipped.push(eids[i])
      continue
    }
    checkEntity(world, eid)
    if (eid >> 5 >= chosen.length) chosen = resized(chosen, (eid >> 4) + 1)
    if (includes(chosen, eid)) {
      const both = `${eids[targets.indexOf(eid)]} and ${eids[i]}`
      throw new AnimationError(
        'invalid-argument',
        `entityMap sends both of the saved entities ${both} to entity ${eid}.`,
      )
    }
    include(chosen, eid)
    targets[i] = eid
  }
  return { targets, chosen, skipped }
}
