import { FIRST_CAPACITY } from './table'

/**
 * This update's events, in order of time, valid until the next `fireEvents`. Rows 0 to `count − 1` are in use. `idToName`
 * and `nameToId` convert between ids and names, and `eventValue` looks up a value.
 */
export interface EventQueueComponent {
  readonly count: number
  readonly eid: Int32Array
  /** The id of the event's type. */
  readonly type: Uint8Array
  /** The id of the marker's or window's name; 0 for other events. */
  readonly name: Int32Array
  /** The id of the name of the state that defines the event. */
  readonly state: Int32Array
  /** The id of the layer's name. */
  readonly layer: Int32Array
  /** How many seconds of `dt` ago it happened. */
  readonly late: Float64Array
  /** The index of its value. */
  readonly value: Int32Array
}

/** The storage behind `EventQueue`. `value` indexes `Store.values`, or is the negated count of a `loop`. */
export function createQueueTable(n = FIRST_CAPACITY) {
  return {
    capacity: n,
    count: 0,
    /** Whether anything has read it. Until then it is not filled. */
    open: false,
    eid: new Int32Array(n),
    type: new Uint8Array(n),
    name: new Int32Array(n),
    state: new Int32Array(n),
    layer: new Int32Array(n),
    late: new Float64Array(n),
    value: new Int32Array(n),
  }
}

export type QueueTable = ReturnType<typeof createQueueTable>
