// One change of logic state. Any callback may change state itself or remove the entity, and then has the last word.
import { AnimationError } from '../../components/error'
import type { LogicCall } from '../../components/hooks'
import { limits } from '../../components/limits'
import type { CompiledLogicState, Logic, LogicCallback, LogicGuard } from '../../components/logic'
import { intern, type Store } from '../../components/store'
import { reportError } from '../../systems/events/fired'

/** The state of an entity's machine that an id from the `state` or `buffered` column stands for. */
export function stateWithId(store: Store, { machines, table }: Logic, eid: number, id: number): CompiledLogicState {
  return machines[table.machine[eid]].states.get(store.names[id]) as CompiledLogicState
}

/** Refuses to go deeper once callbacks keep changing state, until the outermost of them has returned. */
export function checkDepth(logic: Logic): void {
  logic.overflowed = logic.depth >= limits.logicDepth || (logic.overflowed && logic.depth > 0)
  if (!logic.overflowed) return
  const message = `Logic states keep changing state from their callbacks, past the limit "logicDepth" of ${limits.logicDepth}.`
  throw new AnimationError('limit-exceeded', message)
}

/** A callback that throws has said no. */
function runCallback(
  store: Store,
  logic: Logic,
  callback: LogicGuard | LogicCallback,
  eid: number,
  other: CompiledLogicState | undefined,
): boolean {
  logic.depth++
  try {
    return Boolean((callback as LogicCallback)(store.world, eid, other?.name))
  } catch (error) {
    reportError(store, error)
    return false
  } finally {
    logic.depth--
  }
}

/** Asks the old state and then the new, and tells whether the change may go ahead. */
export function mayChange(store: Store, logic: Logic, eid: number, to: CompiledLogicState, call: LogicCall): boolean {
  const { table } = logic
  const serial = table.serial[eid]
  const from = stateWithId(store, logic, eid, table.state[eid])
  if (!table.leaving[eid] && to.priority <= from.priority) {
    const lets = from.canExit ? runCallback(store, logic, from.canExit, eid, to) : to.priority === from.priority
    if (table.serial[eid] !== serial) return false
    if (!lets) {
      store.tracer?.logic(eid, call, from, to, from.canExit ? 'canExit' : 'priority')
      return false
    }
  }
  const takes = !to.canEnter || runCallback(store, logic, to.canEnter, eid, from)
  if (table.serial[eid] !== serial) return false
  if (!takes) store.tracer?.logic(eid, call, from, to, 'canEnter')
  return takes
}

/** Leaves the old state and enters the new, and tells whether it got that far. */
export function change(store: Store, logic: Logic, eid: number, to: CompiledLogicState, call: LogicCall): boolean {
  const { table } = logic
  const serial = table.serial[eid]
  const from = stateWithId(store, logic, eid, table.state[eid])
  if (from.onExit && !table.leaving[eid]) {
    table.leaving[eid] = 1
    runCallback(store, logic, from.onExit, eid, to)
    if (table.serial[eid] !== serial) return false
  }
  table.leaving[eid] = 0
  table.serial[eid]++
  table.state[eid] = intern(store, to.name)
  arrive(store, logic, eid, from, call)
  return true
}

/** Runs the `onEnter` of the state that an entity has just been put in. */
export function arrive(
  store: Store,
  logic: Logic,
  eid: number,
  from: CompiledLogicState | undefined,
  call: LogicCall,
): void {
  const to = stateWithId(store, logic, eid, logic.table.state[eid])
  store.tracer?.logic(eid, call, from, to, undefined)
  if (to.onEnter) runCallback(store, logic, to.onEnter, eid, from)
  store.tracer?.entered()
}
