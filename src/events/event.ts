import type { World } from 'bitecs'
import type { EventType } from '../../components/event-queue'
import type { Node } from '../../components/library'
import { intern, type Store } from '../../components/store'
import { storeOf } from '../../components/world'
import { badArgument } from '../commands/arguments'

/** What a listener is told. One record is reused for every event, so copy whatever you keep. */
export interface AnimatorEvent {
  readonly eid: number
  readonly type: EventType
  /** The name of the marker or window; empty for other types. */
  readonly name: string
  /** The state that defines the event. */
  readonly state: string
  readonly layer: string
  /** How many seconds of `dt` ago it happened. 0 for what a command caused. */
  readonly late: number
  /** The marker's or window's `value`; for a `loop`, how many laps it stands for. */
  readonly value: unknown
}

export type EventRecord = { -readonly [Key in keyof AnimatorEvent]: AnimatorEvent[Key] }

export function createEventRecord(): EventRecord {
  return { eid: 0, type: 'start', name: '', state: '', layer: '', late: NaN, value: undefined }
}

/** Writes a row of `EventQueue` into a record. */
export function readEvent(store: Store, index: number, event: EventRecord): EventRecord {
  const { EventQueue, names } = store
  const value = EventQueue.value[index]
  event.eid = EventQueue.eid[index]
  event.type = names[EventQueue.type[index]] as EventType
  event.name = names[EventQueue.name[index]]
  event.state = names[EventQueue.state[index]]
  event.layer = names[EventQueue.layer[index]]
  event.late = EventQueue.late[index]
  event.value = value < 0 ? -value : store.values[value]
  return event
}

/** The node that defines a row of `EventQueue`, while that is being delivered. */
export function nodeOfEvent({ recorded, delivery, bindings }: Store, index: number): Node {
  const row = delivery.order[index]
  return bindings[recorded.library[row]].library.nodes[recorded.node[row]]
}

/** The id that `EventQueue` uses for a type, or for the name of a marker, window, state or layer. It never changes. */
export function nameToId(world: World, name: string): number {
  const store = storeOf(world)
  if (typeof name !== 'string') throw badArgument('name', name, 'a string')
  return intern(store, name)
}

/** The name behind an id from the `type`, `name`, `state` or `layer` column of `EventQueue`. */
export function idToName(world: World, id: number): string {
  const name = typeof id === 'number' ? storeOf(world).names[id] : undefined
  if (name === undefined) throw badArgument('id', id, 'an id from EventQueue')
  return name
}

/** The value behind an entry of the `value` column of `EventQueue`. */
export function eventValue(world: World, index: number): unknown {
  const { values } = storeOf(world)
  if (!Number.isInteger(index) || index >= values.length) throw badArgument('index', index, 'a value from EventQueue')
  return index < 0 ? -index : values[index]
}
