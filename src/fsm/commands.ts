import type { World } from 'bitecs'
import { AnimationError } from '../../components/error'
import type { CompiledLogicState, Logic } from '../../components/logic'
import { intern, type Store } from '../../components/store'
import { show, suggest } from '../../components/suggest'
import { storeOf } from '../../components/world'
import { checkEntity } from '../commands/animator'
import { badArgument } from '../commands/arguments'
import { arrive, change, checkDepth, mayChange } from './change'
import { compiledMachine, type Machine } from './define-machine'
import { bindMachine, dropLogic, hasMachine, openLogic, placeBuffer, placeLogic } from './storage'
import { emptyBuffer, tryBuffer } from './update-buffers'

function logicOf(store: Store, eid: number): Logic {
  if (hasMachine(store, eid)) return store.logic as Logic
  throw new AnimationError(
    'no-machine',
    `Entity ${show(eid)} has no state machine: it was removed, or addMachine(world, eid, machine) was never called for it.`,
  )
}

/** The state that a command is about to go to. */
function findTarget(logic: Logic, eid: number, name: string | undefined): CompiledLogicState {
  checkDepth(logic)
  const machine = logic.machines[logic.table.machine[eid]]
  const state = name === undefined ? machine.default : machine.states.get(name)
  if (state) return state
  if (typeof name !== 'string') throw badArgument('state', name, 'the name of a logic state')
  const place = machine.name === undefined ? "the entity's machine" : `the machine ${show(machine.name)}`
  const hint = suggest(name, machine.states.keys()) || '.'
  throw new AnimationError('unknown-name', `No state ${show(name)} in ${place}${hint}`)
}

/**
 * Gives an entity a state machine, and enters its default state. The entity needs no animator, but if that state plays
 * something, add the animator first. A machine that it had is dropped as by `removeMachine`.
 */
export function addMachine(world: World, eid: number, machine: Machine): void {
  const store = storeOf(world)
  checkEntity(world, eid)
  const compiled = compiledMachine(machine)
  const logic = openLogic(store)
  checkDepth(logic)
  placeLogic(store, logic, eid, bindMachine(store, compiled), intern(store, compiled.default.name))
  arrive(store, logic, eid, undefined, 'addMachine')
}

/** Takes away an entity's state machine, as removing the entity does: without `onExit`. Harmless if it has none. */
export function removeMachine(world: World, eid: number): void {
  const store = storeOf(world)
  if (hasMachine(store, eid)) dropLogic(store, logicOf(store, eid), eid)
}

/**
 * Enters a logic state, or the default one, if the old state and then the new agree; otherwise it changes nothing and
 * returns `false`. For the current state it does nothing and returns `true`, so it is safe on every tick.
 */
export function tryEnter(world: World, eid: number, state?: string): boolean {
  const store = storeOf(world)
  const logic = logicOf(store, eid)
  const to = findTarget(logic, eid, state)
  if (store.names[logic.table.state[eid]] === to.name && !logic.table.leaving[eid]) return true
  return mayChange(store, logic, eid, to, 'tryEnter') && change(store, logic, eid, to, 'tryEnter')
}

/** As `tryEnter`, but the current state too is asked, left and entered again. */
export function tryReenter(world: World, eid: number, state?: string): boolean {
  const store = storeOf(world)
  const logic = logicOf(store, eid)
  const to = findTarget(logic, eid, state)
  return mayChange(store, logic, eid, to, 'tryReenter') && change(store, logic, eid, to, 'tryReenter')
}

/** Enters a logic state, or the default one, without asking. The current state is left and entered again. */
export function forceEnter(world: World, eid: number, state?: string): void {
  const store = storeOf(world)
  const logic = logicOf(store, eid)
  change(store, logic, eid, findTarget(logic, eid, state), 'forceEnter')
}

/**
 * Tries a logic state as `tryReenter` does, and returns whether it got in at once. If not, each update tries again,
 * until it succeeds or `timeout` seconds of `dt` have passed. It replaces whatever the entity had buffered.
 */
export function bufferEnter(world: World, eid: number, state: string, timeout: number): boolean {
  const store = storeOf(world)
  const logic = logicOf(store, eid)
  const to = findTarget(logic, eid, state)
  if (typeof timeout !== 'number' || !(timeout >= 0)) throw badArgument('timeout', timeout, 'seconds, 0 or more')
  placeBuffer(logic, eid, intern(store, to.name))
  logic.table.timeout[eid] = timeout + store.elapsed
  return tryBuffer(store, logic, eid)
}

/** Forgets the state that `bufferEnter` is trying for an entity, if any. */
export function clearBuffer(world: World, eid: number): void {
  emptyBuffer(logicOf(storeOf(world), eid), eid)
}

/** The name of an entity's logic state; undefined if it has no machine. */
export function logicState(world: World, eid: number): string | undefined {
  const store = storeOf(world)
  return hasMachine(store, eid) ? store.names[logicOf(store, eid).table.state[eid]] : undefined
}

/** The name of the state that `bufferEnter` is trying for an entity, if any. */
export function bufferedState(world: World, eid: number): string | undefined {
  const store = storeOf(world)
  const id = hasMachine(store, eid) ? logicOf(store, eid).table.buffered[eid] : 0
  return id ? store.names[id] : undefined
}

/**
 * Every entity's logic state, by entity id, for a game system to read in one plain loop: `nameToId(world, name)`, or 0
 * without a machine. Do not write to it. Ask for it each frame, since growth replaces it.
 */
export function logicColumn(world: World): Int32Array {
  return openLogic(storeOf(world)).table.state
}
