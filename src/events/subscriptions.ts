// Lists of listeners that may change while they are being called. Each entity's own are kept apart from the rest.
import { AnimatorFlag } from '../../components/animator'
import type { CompiledLibrary } from '../../components/library'
import { extension, type Store } from '../../components/store'

export interface Subscription<T> {
  /** Counts up in the order of adding. */
  readonly order: number
  readonly item: T
  active: boolean
  /** A removed subscription keeps its `next`, so that a walk that stands on it can go on. */
  next: Subscription<T> | undefined
  previous: Subscription<T> | undefined
}

interface List<T> {
  first: Subscription<T> | undefined
  last: Subscription<T> | undefined
}

export interface Subscriptions<T> {
  readonly store: Store
  readonly shared: List<T>
  /** Entries are emptied and never deleted, because deleting from a Map may allocate. */
  readonly byEntity: Map<number, List<T>>
  added: number
  count: number
}

export function createSubscriptions<T>(store: Store): Subscriptions<T> {
  const all: Subscriptions<T> = {
    store,
    shared: { first: undefined, last: undefined },
    byEntity: new Map(),
    added: 0,
    count: 0,
  }
  const empty = (list: List<T> | undefined) => {
    while (list?.first) remove(all, list, list.first)
  }
  store.observers.push({ release: (eid) => empty(listOf(all, eid)), dispose: () => empty(all.shared) })
  return all
}

function listOf<T>({ store, byEntity }: Subscriptions<T>, eid: number): List<T> | undefined {
  return byEntity.size > 0 && store.Animator.flags[eid] & AnimatorFlag.Watched ? byEntity.get(eid) : undefined
}

/** Visits the items of some entities, and not the shared ones. */
export function walkOwn<T>(all: Subscriptions<T>, eids: Int32Array, visit: (item: T) => void): void {
  for (let i = 0; all.byEntity.size > 0 && i < eids.length; i++) {
    for (let own = listOf(all, eids[i])?.first; own; own = own.next) visit(own.item)
  }
}

/** An item whose filter may be a handle. That matches its own library, and those that have taken that one's place. */
export interface Filtered {
  readonly libraries: WeakSet<CompiledLibrary> | undefined
}

const createFiltered = (): Subscriptions<Filtered>[] => []

export function createFilteredSubscriptions<T extends Filtered>(store: Store): Subscriptions<T> {
  const all = createSubscriptions<T>(store)
  extension(store, createFiltered).push(all)
  return all
}

/** Has the filters that match one library match another too: those of some entities, or without any the shared ones. */
export function followLibrary(store: Store, from: CompiledLibrary, to: CompiledLibrary, eids?: Int32Array): void {
  const follow = ({ libraries }: Filtered) => libraries?.has(from) && libraries.add(to)
  for (const all of extension(store, createFiltered)) {
    if (eids) walkOwn(all, eids, follow)
    else walk(all, 0, follow, 0)
  }
}

/** Adds an item for one entity or for all, and returns the function that removes it. */
export function subscribe<T>(all: Subscriptions<T>, eid: number | undefined, item: T): () => void {
  let list = all.shared
  if (eid !== undefined) {
    all.byEntity.set(eid, (list = all.byEntity.get(eid) ?? { first: undefined, last: undefined }))
    all.store.Animator.flags[eid] |= AnimatorFlag.Watched
  }
  const subscription: Subscription<T> = { order: all.added++, item, active: true, next: undefined, previous: list.last }
  if (list.last) list.last.next = subscription
  else list.first = subscription
  list.last = subscription
  all.count++
  return () => remove(all, list, subscription)
}

function remove<T>(all: Subscriptions<T>, list: List<T>, subscription: Subscription<T>): void {
  if (!subscription.active) return
  const { next, previous } = subscription
  if (previous) previous.next = next
  else list.first = next
  if (next) next.previous = previous
  else list.last = previous
  subscription.active = false
  subscription.previous = undefined
  all.count--
}

/** Visits, in the order of adding, the items that concern an entity. Those added meanwhile are left for the next walk. */
export function walk<T>(
  all: Subscriptions<T>,
  eid: number,
  visit: (item: T, index: number) => void,
  index: number,
): void {
  const { added } = all
  let shared = all.shared.first
  let own = listOf(all, eid)?.first
  for (; own !== undefined && own.order < added; own = own.next) {
    for (; shared !== undefined && shared.order < own.order; shared = shared.next) {
      if (shared.active) visit(shared.item, index)
    }
    if (own.active) visit(own.item, index)
  }
  for (; shared !== undefined && shared.order < added; shared = shared.next) {
    if (shared.active === true) visit(shared.item, index)
  }
}
