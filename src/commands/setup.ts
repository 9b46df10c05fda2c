import { $internal, removeComponent, type World } from 'bitecs'
import type { EventQueueComponent } from '../../components/event-queue'
import { limits } from '../../components/limits'
import type { PoseComponent } from '../../components/pose'
import { extension, reserveEntities, Store } from '../../components/store'
import { reservePool, STRIDE } from '../../components/table'
import { isInWorld, isIntact, STORE, type HostWorld } from '../../components/world'
import { releaseEntity } from '../../systems/solo/clear'
import { createEventQueue } from '../events/event-queue'
import { endAnimator } from './animator'
import { badArgument, checkFunction, checkOptions } from './arguments'
import { observeRemoval } from './removal'
import { observeSetting } from './set-animator'

/** A world's public components. */
export interface AnimationComponents {
  /** A tag for queries: every entity with an animator has it. `addAnimator`, or `set(Animator, { library })`, makes an entity animate. */
  readonly Animator: Readonly<Record<never, never>>
  /** Each entity's frame, flips and channels. */
  readonly Pose: PoseComponent
  /** This update's events, for game systems to read in bulk. */
  readonly EventQueue: EventQueueComponent
}

/** Settings for one world. */
export interface SetupOptions {
  /** Makes room for entity ids up to this at once. Columns are replaced only when an id goes beyond it. */
  readonly capacity?: number
  /** Receives what listeners throw, and errors that arise within an update. Default: `console.error`. */
  readonly onError?: (error: unknown) => void
}

function componentsOf(store: Store): AnimationComponents {
  return Object.freeze({ Animator: store.tag, Pose: store.Pose, EventQueue: createEventQueue(store) })
}

/**
 * Readies a world for animation and returns its components. Calling it again returns the same ones and applies the
 * options given; after `resetWorld` it starts clean.
 */
export function setupAnimation(world: World, options?: SetupOptions): AnimationComponents {
  const host = world as HostWorld | undefined
  const context = host?.[$internal]
  if (!host || !context) throw badArgument('world', world, 'a bitECS world')
  checkOptions(options, ['capacity', 'onError'])
  const { capacity = 0, onError } = options ?? {}
  if (!Number.isInteger(capacity) || capacity < 0 || capacity > limits.entityId) {
    throw badArgument('capacity', capacity, `a whole number up to the limit "entityId" of ${limits.entityId}`)
  }
  if (onError !== undefined) checkFunction('onError', onError)

  if (host[STORE]?.registry !== context.componentMap) disposeAnimation(world)
  const store = host[STORE] ?? createStore(world, context.componentMap)
  if (onError) store.onError = onError
  const rows = Math.ceil((capacity + 1) / 32) * 32
  reserveEntities(store, rows)
  reservePool(store.groups, rows * STRIDE)
  return extension(store, componentsOf)
}

function createStore(world: World, registry: unknown): Store {
  const store = new Store()
  store.world = world
  store.registry = registry
  const observers = [
    ...observeRemoval(world, store.tag, (eid, dying) => endAnimator(store, eid, dying)),
    ...observeSetting(store),
  ]
  store.unobserve = () => observers.forEach((stop) => stop())
  Object.defineProperty(world, STORE, { value: store, configurable: true, writable: true })
  return store
}

/**
 * Removes every animator, listener and adapter attachment of a world, and settles its waits as `'removed'`. Call it
 * when you reset or delete the world. It does nothing to a world that is not set up.
 */
export function disposeAnimation(world: World): void {
  const host = world as HostWorld | undefined
  const store = host?.[STORE]
  if (!store) return
  const intact = isIntact(store)
  store.unobserve?.()
  store.Animator.library.forEach((library, eid) => {
    if (!library) return
    releaseEntity(store, eid)
    if (intact && isInWorld(world, eid)) removeComponent(world, eid, store.tag, store.Pose)
  })
  for (const observer of store.observers.splice(0)) observer.dispose()
  store.QueueTable.count = store.fired.count = store.delivery.count = 0
  host[STORE] = undefined
}
