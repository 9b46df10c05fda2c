import { include, nextMember } from '../components/entity-set'
import type { Store } from '../components/store'
import { resizeTable } from '../components/table'
import { BLOCK_WORDS, countDown, due, hop, hopCarefully } from './fast-path'
import { step } from './step'

/** Moves clocks and fades on by `dt`, and records the events on the way. */
export function advanceTime(store: Store, dt: number): void {
  const { crossings } = store
  // Frames that no `writePose` has taken are overtaken by this update's.
  for (let i = 0; i < crossings.count; i++)
    if (store.Animator.library[crossings.eid[i]]) include(store.dirty, crossings.eid[i])
  crossings.count = 0
  clearRootMotion(store)
  store.audience.prepare?.()
  store.elapsed += dt
  store.tracer?.advanced(dt)

  for (let word = 0; word < store.running.length; word += BLOCK_WORDS) {
    const count = countDown(store, word, dt)
    if (crossings.count + count > crossings.capacity) resizeTable(crossings, Math.ceil((crossings.count + count) * 1.5))
    for (let i = 0; i < count; i++) {
      if (store.Animator.lead[due[i]]) i = hop(store, i, count)
      if (i < count && !hopCarefully(store, due[i])) step(store, due[i])
    }
  }
}

function clearRootMotion(store: Store): void {
  const { displaced, bindings, Animator } = store
  for (let eid = nextMember(displaced, 0); eid >= 0; eid = nextMember(displaced, eid + 1)) {
    const { channels } = bindings[Animator.library[eid]]
    for (let i = 0; i < channels.length; i++) if (channels[i].motion.length) channels[i].motion[eid] = 0
  }
  displaced.fill(0)
}
