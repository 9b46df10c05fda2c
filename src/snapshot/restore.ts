import type { World } from 'bitecs'
import type { Binding } from '../../components/binding'
import type { CompiledMachine } from '../../components/logic'
import { intern, reserveEntities, visit, type Store } from '../../components/store'
import { grownCapacity } from '../../components/table'
import { hasAnimator, storeOf } from '../../components/world'
import { clearEntity, releaseEntity } from '../../systems/solo/clear'
import { badArgument, checkOptions } from '../commands/arguments'
import { bindLibrary } from '../commands/bind'
import { bindMachine, dropLogic, openLogic, placeBuffer, placeLogic } from '../fsm/storage'
import { buildAnimator } from './build-animator'
import { identifyLibrary } from './digests'
import { createJob } from './job'
import { matchPlaces, noteMissing, type Matches, type MissingName } from './match'
import { forgetPending } from './pending'
import { planRestore, type Plan, type RestoreOptions } from './plan'
import { readSave } from './read-save'
import { restoreChanges, restoreEvents, type Targets } from './record-again'
import { entitiesIn } from './save'
import type { Save, SavedLogic } from './saved'
import { checkIdle, matchComponents, redrawAll } from './world-changes'

/** What `restoreAnimation` did. */
export interface RestoreReport {
  /** The entities of this world that now have their saved state. */
  readonly restored: readonly number[]
  /** The ids in the save that this world has no entity for. */
  readonly skipped: readonly number[]
  /** The entities with an animator or a state machine that the save has nothing for. They play on as they were. */
  readonly untouched: readonly number[]
  /** What the restored entities used, and today's libraries and machines lack. */
  readonly missing: readonly MissingName[]
}

/**
 * Puts entities back as `saveAnimation` found them, in the same world or another. It adds and removes no entity, and
 * calls no listener. Sprites and listeners stay attached, and waits settle as `'interrupted'`. A save that is damaged,
 * or needs a library that cannot be found, throws an `AnimationError` and changes nothing.
 */
export function restoreAnimation(world: World, bytes: Uint8Array, options?: RestoreOptions): RestoreReport {
  const store = storeOf(world)
  checkIdle(store, 'restore a save')
  // Not `instanceof`, which fails for bytes from a frame or a sandbox.
  if (!ArrayBuffer.isView(bytes) || bytes.BYTES_PER_ELEMENT !== 1) throw badArgument('bytes', bytes, 'a Uint8Array')
  checkOptions(options, ['libraries', 'machines', 'entityMap'])
  // A copy, since it is read again after game code has run.
  const save = readSave(new Uint8Array(bytes.buffer, bytes.byteOffset, bytes.length).slice())
  const plan = planRestore(store, save, options ?? {})
  const bindings = plan.libraries.map((library) => library && bindLibrary(store, library))
  for (const machine of plan.machines) if (machine) bindMachine(store, machine)

  const matches = matchPlaces(save.index, bindings)
  const restored: number[] = []
  const changed: number[] = []
  plan.targets.forEach((eid, i) => {
    if (eid < 0) return
    restored.push(eid)
    if (hasAnimator(store, eid) !== save.libraries[i] >= 0) changed.push(eid)
  })
  const untouched = entitiesIn(store, plan.chosen)
  if (untouched.length === 0) store.elapsed = save.elapsed
  restoreAnimators(store, save, plan, matches)
  for (let i = 0; i < plan.targets.length; i++) {
    const eid = plan.targets[i]
    if (eid < 0) continue
    const logic = save.machines[i] >= 0 && save.entityAt(i).logic
    if (logic) restoreLogic(store, matches, eid, logic, plan.machines[logic.machine] as CompiledMachine)
    else if (store.logic?.table.machine[eid]) dropLogic(store, store.logic, eid)
  }
  redrawAll(store)

  for (const eid of restored) {
    store.tracer?.command(eid, 'restoreAnimation', undefined)
    for (let i = store.observers.length - 1; i >= 0 && hasAnimator(store, eid); i--) store.observers[i]?.restore?.(eid)
  }
  for (const eid of changed) matchComponents(store, eid)
  return { restored, skipped: plan.skipped, untouched, missing: [...matches.missing.values()] }
}

function restoreAnimators(store: Store, save: Save, plan: Plan, matches: Matches): void {
  const targets: Targets = { eids: plan.targets, firstSerials: new Int32Array(plan.targets.length) }
  const { eids, firstSerials } = targets
  for (let i = 0; i < eids.length; i++) {
    if (eids[i] < 0) continue
    if (save.libraries[i] < 0) releaseEntity(store, eids[i])
    else firstSerials[i] = emptyEntity(store, eids[i], matches.bindings[save.libraries[i]] as Binding, save.plays[i])
  }
  forgetPending(store, plan.chosen)

  // Events are timed from the last `fireEvents`. Those of other entities keep their age, and so do the saved ones.
  const { recorded } = store
  const elapsed = Math.max(store.elapsed, save.elapsed)
  for (let row = 0; row < recorded.count; row++) recorded.at[row] += elapsed - store.elapsed
  store.elapsed = elapsed
  restoreEvents(store, save, matches, targets, elapsed - save.elapsed)
  restoreChanges(store, save, targets)

  const same = plan.libraries.map(
    (found, i) => found && identifyLibrary(found).digest === save.index.libraries[i].digest,
  )
  const job = createJob(store, matches)
  for (let i = 0; i < eids.length; i++) {
    const saved = eids[i] >= 0 && save.entityAt(i).animator
    if (!saved) continue
    visit(store, eids[i])
    job.firstSerial = firstSerials[i]
    buildAnimator(job, saved, same[saved.library] === true)
  }
}

/** Takes an entity's rows away, and gives it a library and fresh serials for so many plays. Returns the first of those. */
function emptyEntity(store: Store, eid: number, binding: Binding, plays: number): number {
  const { Animator } = store
  if (eid >= Animator.capacity) reserveEntities(store, grownCapacity(eid))
  if (Animator.library[eid]) clearEntity(store, eid)
  Animator.library[eid] = binding.index
  const firstSerial = Animator.serial[eid] + 1
  Animator.serial[eid] += plays
  return firstSerial
}

/** A state that is gone gives way to the default one. No callback runs: the game's own save holds their effects. */
function restoreLogic(store: Store, matches: Matches, eid: number, saved: SavedLogic, machine: CompiledMachine): void {
  const logic = openLogic(store)
  const find = (name: string) => machine.states.get(name) ?? noteMissing(matches, eid, 'logicState', name, machine.name)
  const state = find(saved.state) ?? machine.default
  placeLogic(store, logic, eid, bindMachine(store, machine), intern(store, state.name))
  if (saved.buffered === undefined || !find(saved.buffered)) return
  placeBuffer(logic, eid, intern(store, saved.buffered))
  logic.table.timeout[eid] = saved.timeout
}
