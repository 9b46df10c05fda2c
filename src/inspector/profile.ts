import type { Profiler } from '../../components/hooks'
import { extension, type Store } from '../../components/store'

/** In the order that they run. A profiler is told an index into this, or its length when the game has control again. */
export const SYSTEMS = ['updateParameters', 'advanceTime', 'updateWeights', 'fireEvents', 'writePose']
export const ADVANCE_TIME = 1

const createProfilers = () => new Set<Profiler>()

/** Adds to those who hear when systems start, and returns the function that undoes it. */
export function profile(store: Store, profiler: Profiler): () => void {
  const all = extension(store, createProfilers)
  all.add(profiler)
  store.profiler = (system) => {
    for (const tell of all) tell(system)
  }
  return () => {
    all.delete(profiler)
    if (all.size === 0) store.profiler = undefined
  }
}
