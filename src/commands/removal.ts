// bitECS tells its queries of a removal in the order in which they were made, and has no hook for when all have heard.
import { $internal, hasComponent, observe, onAdd, onRemove, type InternalWorld, type World } from 'bitecs'

/**
 * Calls `release` when an entity is dying or has lost a new tag, after all of the game's observers. Returns the functions that
 * stop observing.
 */
export function observeRemoval(
  world: World,
  tag: object,
  release: (eid: number, dying: boolean) => void,
): (() => void)[] {
  const { queries, dirtyQueries, componentMap } = (world as InternalWorld)[$internal]
  // Naming the tag twice makes a query that no game shares, or ends with `removeQuery`.
  const observers = [observe(world, onAdd(tag, tag), moveLast), observe(world, onRemove(tag, tag), remove)]
  const watching = componentMap.get(tag)?.queries as typeof queries
  const [own] = watching

  /**
   * Puts the query behind all of the game's, and tells whether it was not. A loop over a `Set` comes again to what has been
   * moved to its end, so this also serves an entity that is already dying.
   */
  function moveLast(): boolean {
    let last = own
    for (const query of queries) if (query === own || query.allComponents[0] !== query.allComponents[1]) last = query
    if (last === own) return false
    for (const list of [queries, watching]) if (list.delete(own)) list.add(own)
    return true
  }

  function remove(eid: number): void {
    if (moveLast()) return own.toRemove.remove(eid)
    const dying = hasComponent(world, eid, tag)
    // An entity that an observer has just put into an earlier query would stay there, and pass its place on with its id.
    for (const query of queries) {
      if (!dying || !query.has(eid) || query.toRemove.has(eid)) continue
      query.toRemove.add(eid)
      dirtyQueries.add(query)
      query.removeObservable.notify(eid)
    }
    release(eid, dying)
  }
  return observers
}
