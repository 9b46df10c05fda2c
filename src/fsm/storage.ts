// Where a world keeps its entities' logic states. Nothing here runs a state's callbacks.
import { addComponent, removeComponent } from 'bitecs'
import { include } from '../../components/entity-set'
import { AnimationError } from '../../components/error'
import { limits } from '../../components/limits'
import { createLogicTable, type CompiledMachine, type Logic } from '../../components/logic'
import { intern, reserveEntities, type Store } from '../../components/store'
import { grownCapacity, resized } from '../../components/table'
import { isInWorld, isIntact } from '../../components/world'
import { observeRemoval } from '../commands/removal'
import { countDownBuffers, retryBuffers } from './update-buffers'

/** A world's logic, made on first use. */
export function openLogic(store: Store): Logic {
  if (store.logic) return store.logic
  const { world } = store
  const logic: Logic = {
    tag: {},
    table: createLogicTable(store.Animator.capacity),
    machines: [undefined as never],
    waiting: new Int32Array(0),
    depth: 0,
    overflowed: false,
    countDown: () => countDownBuffers(store, logic),
    retry: () => retryBuffers(store, logic),
  }
  const observers = observeRemoval(world, logic.tag, (eid) => releaseLogic(logic, eid))
  store.entityTables.push(logic.table)
  store.observers.push({
    // A machine outlives the entity's animator.
    release() {},
    dispose() {
      observers.forEach((stop) => stop())
      logic.table.machine.forEach((machine, eid) => machine && dropLogic(store, logic, eid))
    },
  })
  return (store.logic = logic)
}

/** A machine's index in `Logic.machines`. From then on its states' names have ids. */
export function bindMachine(store: Store, machine: CompiledMachine): number {
  const { machines } = openLogic(store)
  const known = machines.indexOf(machine)
  if (known > 0) return known
  if (machines.length > limits.libraries) {
    const message = `This world has reached the limit "libraries" of ${limits.libraries} machines. Define a machine once, and share it.`
    throw new AnimationError('limit-exceeded', message)
  }
  for (const name of machine.states.keys()) intern(store, name)
  return machines.push(machine) - 1
}

/** Puts an existing entity in a state of the machine with that index, and empties its buffer. */
export function placeLogic(store: Store, logic: Logic, eid: number, machine: number, state: number): void {
  if (eid >= store.Animator.capacity) reserveEntities(store, grownCapacity(eid))
  const tagged = logic.table.machine[eid] !== 0
  releaseLogic(logic, eid)
  logic.table.machine[eid] = machine
  logic.table.state[eid] = state
  if (!tagged) addComponent(store.world, eid, logic.tag)
}

/** Fills an entity's buffer. Its `timeout` is for the caller to set. */
export function placeBuffer(logic: Logic, eid: number, state: number): void {
  const words = logic.table.capacity / 32
  if (logic.waiting.length < words) logic.waiting = resized(logic.waiting, words)
  logic.table.buffered[eid] = state
  include(logic.waiting, eid)
}

/** Takes away the machine of an entity that has one. */
export function dropLogic(store: Store, logic: Logic, eid: number): void {
  const { world } = store
  releaseLogic(logic, eid)
  if (isIntact(store) && isInWorld(world, eid)) removeComponent(world, eid, logic.tag)
}

function releaseLogic({ table }: Logic, eid: number): void {
  table.machine[eid] = table.state[eid] = table.buffered[eid] = table.timeout[eid] = table.leaving[eid] = 0
  table.serial[eid]++
}

export function hasMachine({ logic }: Store, eid: number): boolean {
  return logic !== undefined && typeof eid === 'number' && logic.table.machine[eid] > 0
}
