import type { World } from 'bitecs'
import { EVENT_TYPES, Tag, Types, Word, wordOf, type Emitter, type EventType } from '../../components/events'
import { extension, intern, type Store } from '../../components/store'
import { suggest } from '../../components/suggest'
import { animatedStore, storeOf } from '../../components/world'
import { isLive, isWithin, reportError } from '../../systems/events/fired'
import { attend } from '../../systems/events/sort'
import { badArgument, checkFunction, checkOptions, libraryIn } from '../commands/arguments'
import { checkEventName } from '../commands/warnings'
import { findLayer, findState, nameIn, ownerOf, type LayerRef, type StateRef } from '../library/handles'
import type { Registered } from '../library/register'
import { createEventRecord, fillRecord, type AnimatorEvent } from './event'
import { createFilteredSubscriptions, subscribe, walk, type Filtered } from './subscriptions'

/** Which events a listener hears. All that is given must match. */
export interface EventFilter {
  /** The listener goes when this entity does, and costs other entities nothing. */
  readonly eid?: number
  readonly type?: EventType
  /** The name of a marker or window. */
  readonly name?: Registered<'event'>
  /** Also matches the events of its children. A handle matches its own library only. */
  readonly state?: StateRef
  readonly layer?: LayerRef
}

interface Listener extends Filtered {
  readonly call: (event: AnimatorEvent) => void
  /** One bit for each type that it hears. */
  readonly types: number
  /** Ids, which are 0 where anything matches. */
  readonly name: number
  readonly layer: number
  readonly state: string | undefined
}

function createListeners(store: Store) {
  const all = createFilteredSubscriptions<Listener>(store)
  const { fired } = store
  const event = createEventRecord()
  const hear = (listener: Listener, row: number) => {
    const { words } = fired
    const first = row * Word.Count
    const tag = words[first + Word.Tag]
    const emitter = store.emitters[words[first + Word.Emitter]]
    if (!matches(listener, tag, emitter) || !isLive(store, row)) return
    const { call } = listener
    store.tracer?.heard(call.name)
    fillRecord(store, row, tag, emitter, event)
    try {
      call(event)
    } catch (error) {
      reportError(store, error)
    }
  }
  store.audience.listeners = (row) => walk(all, wordOf(fired, row, Word.Eid), hear, row)
  return all
}

function matches(listener: Listener, tag: number, emitter: Emitter): boolean {
  if (!(listener.types & (1 << (tag & Tag.Type)))) return false
  if (listener.name !== 0 && listener.name !== emitter.nameId) return false
  if (listener.layer !== 0 && listener.layer !== emitter.binding.layerIds[tag >> Tag.LayerShift]) return false
  if (listener.state === undefined) return true
  const { binding, node } = emitter
  const { library } = binding
  const state = listener.libraries?.has(library) !== false && library.stateByName.get(listener.state)
  return state ? isWithin(node, state) : false
}

/**
 * Calls a listener for each event that passes the filter, after the systems' loops and in the order added. It may do
 * anything but run an update. Returns the function that removes it.
 */
export function onEvent(world: World, listener: (event: AnimatorEvent) => void, filter?: EventFilter): () => void {
  checkFunction('listener', listener)
  checkOptions(filter, ['eid', 'type', 'name', 'state', 'layer'])
  const { eid, type, name, state, layer } = filter ?? {}
  const store = eid === undefined ? storeOf(world) : animatedStore(world, eid)
  if (type !== undefined && !EVENT_TYPES.includes(type)) {
    throw badArgument('type', type, `one of ${EVENT_TYPES.join(', ')}${suggest(String(type), EVENT_TYPES)}`)
  }
  if (name !== undefined && typeof name !== 'string') throw badArgument('name', name, 'a string')
  if (eid !== undefined && state !== undefined) findState(libraryIn(store, eid), state)
  if (eid !== undefined && layer !== undefined) findLayer(libraryIn(store, eid), layer)
  if (eid !== undefined && name !== undefined) checkEventName(libraryIn(store, eid), name)

  const idOf = (text: string | undefined) => (text === undefined ? 0 : intern(store, text))
  const owner = ownerOf(state)
  const item = {
    call: listener,
    types: type ? 1 << idOf(type) : name === undefined ? Types.All : Types.Named,
    name: idOf(name),
    layer: layer === undefined ? 0 : idOf(nameIn(layer, 'layer')),
    state: state === undefined ? undefined : nameIn(state, 'state'),
    libraries: owner && new WeakSet([owner]),
  }
  attend(store, item.types)
  return subscribe(extension(store, createListeners), eid, item)
}
