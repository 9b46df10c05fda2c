import { FIRST_CAPACITY } from './table'

/** The columns of one parameter, by entity id, shared by all libraries of a world that use its name. */
export function createParameterColumns(name: string, n: number) {
  return {
    capacity: n,
    name,
    /** Bools and triggers are 0 or 1. */
    value: new Float64Array(n),
    /** What was asked for. It differs from the value while that is smoothed, and after a game has written it in bulk. */
    target: new Float64Array(n),
    /** Enabled by `smoothTime`. */
    velocity: new Float64Array(0),
    /** 1 where game code may not change it. Enabled by the first lock. */
    locked: new Uint8Array(0),
    /** Whether a game has been given `target`, so that each update must look for its writes. */
    driven: false,
  }
}

export type ParameterColumns = ReturnType<typeof createParameterColumns>

/** Changes that listeners have yet to hear, in order. */
export function createParameterChanges(n = FIRST_CAPACITY) {
  return {
    capacity: n,
    count: 0,
    /** How many listeners there are. With none, nothing is recorded. */
    listeners: 0,
    eid: new Int32Array(n),
    serial: new Int32Array(n),
    /** Index into `Store.bindings`, and into that library's parameters. */
    library: new Uint16Array(n),
    parameter: new Uint16Array(n),
    value: new Float64Array(n),
    previous: new Float64Array(n),
  }
}
