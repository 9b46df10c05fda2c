import type { World } from 'bitecs'

/** A question to a logic state. `other` is the state on the far side of the change. */
export type LogicGuard = (world: World, eid: number, other: string) => unknown
export type LogicCallback = (world: World, eid: number, other: string | undefined) => unknown

export interface CompiledLogicState {
  readonly name: string
  readonly priority: number
  readonly canEnter: LogicGuard | undefined
  readonly canExit: LogicGuard | undefined
  readonly onEnter: LogicCallback | undefined
  readonly onExit: LogicCallback | undefined
}

/** A state machine for game logic. It is immutable, and shared by any number of entities and worlds. */
export interface CompiledMachine {
  readonly name: string | undefined
  readonly default: CompiledLogicState
  readonly states: ReadonlyMap<string, CompiledLogicState>
}

/** Per entity. States are ids in `Store.names`, with 0 for "none". */
export function createLogicTable(n: number) {
  return {
    capacity: n,
    /** Index into `Logic.machines`; 0 without a machine. */
    machine: new Uint16Array(n),
    state: new Int32Array(n),
    /** The state in the input buffer, and the seconds of `dt` that it has left, counted from the last `fireEvents`. */
    buffered: new Int32Array(n),
    timeout: new Float64Array(n),
    /** Counts changes, across reuse of the id, so that a call can tell when a callback has overtaken it. Not saved. */
    serial: new Uint32Array(n),
    /** 1 while the state's `onExit` runs. Not saved. */
    leaving: new Uint8Array(n),
  }
}

/** The state machines of one world. */
export interface Logic {
  /** A bitECS component on each entity that has a machine, which is how its removal shows. */
  readonly tag: object
  readonly table: ReturnType<typeof createLogicTable>
  /** Index 0 stays empty. */
  readonly machines: CompiledMachine[]
  /** An `EntitySet` of those with a buffered state. It may also hold some whose buffer has been emptied. */
  waiting: Int32Array
  /** How many callbacks are running inside each other, and whether that has gone over the limit. */
  depth: number
  overflowed: boolean
  /** The two halves of the input buffers' update, which `fireEvents` runs before and after the listeners. */
  countDown(): void
  retry(): void
}
