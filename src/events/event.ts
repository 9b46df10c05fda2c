import type { World } from 'bitecs'
import { Tag, Word, wordOf, type Emitter, type EventType } from '../../components/events'
import { intern, type Store } from '../../components/store'
import { storeOf } from '../../components/world'
import { emitterAt } from '../../systems/events/fired'
import { badArgument } from '../commands/arguments'
import type { Registered } from '../library/register'

/** What a listener is told. One record is reused for every event, so copy whatever you keep. */
export interface AnimatorEvent {
  readonly eid: number
  readonly type: EventType
  /** The name of the marker or window; empty for other types. */
  readonly name: Registered<'event'> | ''
  /** The state that defines the event. */
  readonly state: Registered<'state'>
  readonly layer: Registered<'layer'>
  /** How many seconds of `dt` ago it happened. 0 for what a command caused. */
  readonly late: number
  /** The marker's or window's `value`; for a `loop`, how many laps it stands for. */
  readonly value: unknown
}

export type EventRecord = { -readonly [Key in keyof AnimatorEvent]: AnimatorEvent[Key] }

export function createEventRecord(): EventRecord {
  return { eid: 0, type: 'start', name: '', state: '', layer: '', late: NaN, value: undefined }
}

/** Writes a row of `Store.fired` into a record. */
export function readEvent(store: Store, row: number, event: EventRecord): EventRecord {
  const { fired } = store
  return fillRecord(store, row, wordOf(fired, row, Word.Tag), emitterAt(store, fired, row), event)
}

/** As `readEvent`, for a caller that has the row's tag and emitter already. */
export function fillRecord(store: Store, row: number, tag: number, emitter: Emitter, event: EventRecord): EventRecord {
  const { words, at } = store.fired
  const { name, state, value, layers } = emitter
  const first = row * Word.Count
  const laps = words[first + Word.Laps]
  const ago = store.delivery.elapsed - at[row]
  event.eid = words[first + Word.Eid]
  event.type = store.names[tag & Tag.Type] as EventType
  event.name = name
  event.state = state
  event.layer = layers[tag >> Tag.LayerShift]
  event.late = ago > 0 && !(tag & Tag.Commanded) ? ago : 0
  event.value = laps || value
  return event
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
