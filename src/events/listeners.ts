import type { World } from 'bitecs'
import { EVENT_TYPES, type EventType } from '../../components/event-queue'
import type { CompiledLibrary } from '../../components/library'
import { extension, intern, type Store } from '../../components/store'
import { suggest } from '../../components/suggest'
import { animatedStore, storeOf } from '../../components/world'
import { isWithin } from '../../systems/drop-events'
import { isLive, reportError } from '../../systems/fire-events'
import { badArgument, checkFunction, checkOptions, libraryIn } from '../commands/arguments'
import { findLayer, findState, nameIn, ownerOf, type LayerRef, type StateRef } from '../library/handles'
import { createEventRecord, nodeOfEvent, readEvent, type AnimatorEvent } from './event'
import { createSubscriptions, subscribe, walk } from './subscriptions'

/** Which events a listener hears. All that is given must match. */
export interface EventFilter {
  /** The listener goes when this entity does, and costs other entities nothing. */
  readonly eid?: number
  readonly type?: EventType
  /** The name of a marker or window. */
  readonly name?: string
  /** Also matches the events of its children. A handle matches its own library only. */
  readonly state?: StateRef
  readonly layer?: LayerRef
}

/** Ids are 0 where anything matches. */
interface Listener {
  readonly call: (event: AnimatorEvent) => void
  readonly type: number
  readonly name: number
  readonly layer: number
  readonly state: string | undefined
  readonly library: CompiledLibrary | undefined
}

function createListeners(store: Store) {
  const all = createSubscriptions<Listener>(store)
  const { EventQueue } = store
  const event = createEventRecord()
  const hear = (listener: Listener, index: number) => {
    if (listener.type && listener.type !== EventQueue.type[index]) return
    if (listener.name && listener.name !== EventQueue.name[index]) return
    if (listener.layer && listener.layer !== EventQueue.layer[index]) return
    if (
      !isLive(store, index) ||
      (listener.state !== undefined && !matchesState(store, listener, listener.state, index))
    )
      return
    const { call } = listener
    store.tracer?.heard(call.name)
    try {
      call(readEvent(store, index, event))
    } catch (error) {
      reportError(store, error)
    }
  }
  store.audience.listeners = (index) => walk(all, EventQueue.eid[index], hear, index)
  return all
}

function matchesState(store: Store, listener: Listener, name: string, index: number): boolean {
  const { library } = store.bindings[store.recorded.library[store.delivery.order[index]]]
  const state = (listener.library ?? library) === library && library.stateByName.get(name)
  return state ? isWithin(nodeOfEvent(store, index), state) : false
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

  const idOf = (text: string | undefined) => (text === undefined ? 0 : intern(store, text))
  return subscribe(extension(store, createListeners), eid, {
    call: listener,
    type: idOf(type),
    name: idOf(name),
    layer: layer === undefined ? 0 : idOf(nameIn(layer, 'layer')),
    state: state === undefined ? undefined : nameIn(state, 'state'),
    library: ownerOf(state),
  })
}
