// `set(Animator, { library })`, on entities and on prefabs.
import { hasComponent, observe, onGet, onSet, Prefab, removeComponent } from 'bitecs'
import type { Store } from '../../components/store'
import { hasAnimator } from '../../components/world'
import { compiledOf, type Library } from '../library/handles'
import { addAnimator } from './animator'
import { checkOptions } from './arguments'

/** Returns the functions that stop observing. */
export function observeSetting(store: Store): (() => void)[] {
  const { world, tag, prefabs } = store
  const isPrefab = (eid: number) => hasComponent(world, eid, Prefab)

  function give(eid: number, data: { library?: Library }): void {
    try {
      checkOptions(data, ['library'])
      // An instance of something that has the bare tag is handed an empty object.
      if (!('library' in data)) return
      const library = data.library as Library
      compiledOf(library)
      if (isPrefab(eid)) prefabs.set(eid, library)
      else addAnimator(world, eid, library)
    } catch (error) {
      if (!hasAnimator(store, eid) && !prefabs.has(eid)) removeComponent(world, eid, tag)
      throw error
    }
  }
  // bitECS hands each instance what it gets from the prefab.
  const take = (eid: number) => isPrefab(eid) && prefabs.has(eid) && { library: prefabs.get(eid) }
  return [observe(world, onSet(tag), give), observe(world, onGet(tag), take)]
}
