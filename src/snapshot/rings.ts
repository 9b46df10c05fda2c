// A world's rollback rings, as far as anything else must know of them: a tick needs the libraries that were in use then.
import { extension, type Store } from '../../components/store'

export interface Ring {
  /** What `Store.ticksSaved` was before the oldest tick that it holds; infinite while it holds none. */
  oldest: number
}

/** Held weakly, since a ring has no end but to be dropped. */
const createRings = () => new Set<WeakRef<Ring>>()

export function addRing(store: Store): Ring {
  const ring = { oldest: Infinity }
  extension(store, createRings).add(new WeakRef(ring))
  return ring
}

/** Whether any ring holds one of the world's first so many saved ticks. */
export function isInRing(store: Store, ticks: number): boolean {
  const rings = extension(store, createRings)
  for (const held of rings) {
    const ring = held.deref()
    if (!ring) rings.delete(held)
    else if (ring.oldest < ticks) return true
  }
  return false
}
