import { AnimatorFlag } from '../components/animator'
import { exclude } from '../components/entity-set'
import { Types } from '../components/events'
import type { Store } from '../components/store'
import { freeRow } from '../components/table'
import { dropFade } from './fades'
import { dropGhosts } from './ghosts'
import { dequeue } from './queue'
import { attend } from './sort-events'
import { releaseAll } from './tree'

/** Gives back all of an entity's pooled rows in silence, and takes it out of every system. */
export function clearEntity(store: Store, eid: number): void {
  const { Animator, Group, Kept } = store
  for (let layer = Animator.layers[eid]; layer;) {
    const next = Group.next[layer]
    releaseAll(store, Group.first[layer])
    dequeue(store, layer)
    dropFade(store, Group.factor[layer])
    dropFade(store, Group.presence[layer])
    freeRow(store.groups, layer)
    layer = next
  }
  while (Animator.kept.length > 0 && Animator.kept[eid]) {
    const row = Animator.kept[eid]
    Animator.kept[eid] = Kept.next[row]
    freeRow(store.kept, row)
  }
  dropGhosts(store, eid)
  Animator.layers[eid] = Animator.first[eid] = Animator.lead[eid] = Animator.hop[eid] = 0
  Animator.flags[eid] &= ~AnimatorFlag.Asleep
  Animator.wait[eid] = Infinity
  for (const columns of store.bindings[Animator.library[eid]]?.channels ?? []) {
    if (columns.motion.length > 0) columns.motion[eid] = 0
  }
  exclude(store.running, eid)
  exclude(store.steered, eid)
  exclude(store.dirty, eid)
  exclude(store.moving, eid)
  exclude(store.fading, eid)
  exclude(store.displaced, eid)
  forgetCrossing(store, eid)
}

/** A frame that the entity reached in this update must not land on whatever takes its id. They are in order of id. */
function forgetCrossing({ crossings }: Store, eid: number): void {
  for (let low = 0, high = crossings.count; low < high;) {
    const middle = (low + high) >> 1
    if (crossings.eid[middle] < eid) low = middle + 1
    else high = middle
    if (crossings.eid[middle] === eid) crossings.frame[middle] = -1
  }
}

/** Ends an entity's animator. Its undelivered events go too. Harmless for an entity that has none. */
export function releaseEntity(store: Store, eid: number): void {
  const { Animator, observers } = store
  if (!Animator.library[eid]) return
  clearEntity(store, eid)
  Animator.library[eid] = 0
  Animator.generation[eid] = ++Animator.serial[eid]
  store.delivery.holes = true
  if (store.delivering) attend(store, Types.All)
  // Backwards, because an observer may take itself off the list.
  for (let i = observers.length - 1; i >= 0; i--) observers[i]?.release(eid)
  Animator.flags[eid] = 0
}
