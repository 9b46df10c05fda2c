import type { Binding } from './binding'
import type { Node, Parameter, Transition } from './library'
import type { CompiledLogicState } from './logic'
import type { Request } from './request'

/** Anything that holds on to entities: an adapter, the listeners, the waits. */
export interface Observer {
  /** The entity or its animator is being removed. This runs inside bitECS's observer: make no structural change. */
  release(eid: number): void
  /** A snapshot has replaced all of the entity's animation state. */
  restore?(eid: number): void
  /** These entities have changed their library, and play on. */
  carry?(eids: Int32Array, from: Binding, to: Binding): void
  /** Of an adapter, for the inspector: whether it draws an entity, and `changes.version` as of its last update. */
  shows?(eid: number): unknown
  drawn?: number
  /** The world's animation is being disposed of. Every entity has been released. */
  dispose(): void
}

/** What hears the events. Each part is installed by the first call that needs it. */
export interface Audience {
  /** At the start of each `advanceTime`. */
  prepare: (() => void) | undefined
  /** For each event, in this order, with its row in `Store.fired`. */
  waits: ((row: number) => void) | undefined
  actions: ((row: number) => void) | undefined
  listeners: ((row: number) => void) | undefined
  /** Once per `fireEvents`, after all events. */
  parameters: (() => void) | undefined
  settle: (() => void) | undefined
}

/** What asked for a change of logic state, and what stood in its way. */
export type LogicCall = 'addMachine' | 'tryEnter' | 'tryReenter' | 'forceEnter' | 'bufferEnter'
export type LogicRefusal = 'priority' | 'canExit' | 'canEnter' | 'timeout'

/** Which entity something happens to, and when, in seconds of `dt` since the last `fireEvents`. */
export interface Visit {
  readonly eid: number
  readonly at: number
}

/** Records what happens, for debugging. Some calls come from inside a system's loop, so none may run game code. */
export interface Tracer {
  /** A command has passed its checks. `subject` is the state, layer or parameter that it names, if any. */
  command(eid: number, name: string, subject: string | undefined, detail?: unknown): void
  /** `to` becomes current on a layer, or in a sequence or controller. */
  transition(visit: Visit, from: Node | undefined, to: Node, layer: number, request: Request, edge?: Transition): void
  /** It turns out that an entity stood for `seconds`, from `late` seconds ago. Layers that `stay` keep their transitions. */
  wentBack(eid: number, seconds: number, late: number, stay: (layer: number) => boolean): void
  /** A row of `Store.fired` is about to be delivered, and then the name of each listener that it reaches. */
  event(row: number): void
  heard(listener: string): void
  /** A parameter is read by `getParameter`, is written, or refuses a write because it is locked. */
  parameter(eid: number, parameter: Parameter, access: 'read' | 'write' | 'refused', value: number): void
  /** An entity has changed its logic state, or with a `refusal` has not. */
  logic(
    eid: number,
    call: LogicCall,
    from: CompiledLogicState | undefined,
    to: CompiledLogicState,
    refusal: LogicRefusal | undefined,
  ): void
  /** The latest such change is complete, with its `onEnter`. */
  entered(): void
  /** `advanceTime` is about to cover `dt` seconds. */
  advanced(dt: number): void
}

/** In place of the index of a layer. */
export const ALL_LAYERS = -1
export const NO_LAYER = -2

/** Told when each system starts, by its index in their order, and with 5 when the game has control again. */
export type Profiler = (system: number) => void
