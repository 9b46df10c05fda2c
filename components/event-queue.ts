import { FIRST_CAPACITY } from './table'

/** What an event reports. */
export type EventType = 'start' | 'marker' | 'open' | 'close' | 'loop' | 'end' | 'interrupt' | 'faded' | 'stop'

/** The ids of the types. They are also the first ids of every world's names. */
export const enum Type {
  Dropped,
  Start,
  Marker,
  Open,
  Close,
  Loop,
  End,
  Interrupt,
  Faded,
  Stop,
}

export const EVENT_TYPES = ['start', 'marker', 'open', 'close', 'loop', 'end', 'interrupt', 'faded', 'stop'] as const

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

/** `value` indexes `Store.values`, or is the negated count of a `loop`. */
export function createEventQueue(n = FIRST_CAPACITY) {
  const queue = {
    count: 0,
    eid: new Int32Array(n),
    type: new Uint8Array(n),
    name: new Int32Array(n),
    state: new Int32Array(n),
    layer: new Int32Array(n),
    late: new Float64Array(n),
    value: new Int32Array(n),
  }
  return Object.defineProperty(queue, 'capacity', { value: n, writable: true }) as typeof queue & { capacity: number }
}

/** Events that have happened and are yet to be fired, in the order of recording. */
export function createRecorded(n = FIRST_CAPACITY) {
  return {
    capacity: n,
    count: 0,
    eid: new Int32Array(n),
    type: new Uint8Array(n),
    serial: new Int32Array(n),
    /** Index into `Store.bindings`, and into that library's nodes and layers. */
    library: new Uint16Array(n),
    node: new Int32Array(n),
    layer: new Uint8Array(n),
    /** The cue; for a `loop`, how many laps it stands for. */
    cue: new Int32Array(n),
    /** When it happened, in seconds of `dt` since the last `fireEvents`. */
    at: new Float64Array(n),
    /** 1 if a command caused it. */
    commanded: new Uint8Array(n),
  }
}

/** How far `fireEvents` has come. */
export function createDelivery(n = FIRST_CAPACITY) {
  return {
    capacity: n,
    /** For each row of `EventQueue`, its row among the recorded events. */
    order: new Int32Array(n),
    /** Room for sorting; then, for each row of `EventQueue`, the same entity's next one. */
    spare: new Int32Array(n),
    /** The row of `EventQueue` that listeners are hearing, or −1. */
    index: -1,
    /** How many recorded events are being fired. Those after them are what listeners have caused. */
    fired: 0,
    /** Whether `spare` and `Store.firstEvent` link this update's events by entity. */
    linked: false,
    /** Whether a listener's command has opened a window in this update. */
    reopened: false,
    /** Whether an entity was removed or an event dropped since the last `fireEvents`. */
    holes: false,
    /** Updates for which the tables have been far too large, and how many it takes to shrink them. */
    idle: 0,
    patience: 1,
  }
}
