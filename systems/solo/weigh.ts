import { include } from '../../components/entity-set'
import { isTree, type Entity } from '../../components/store'
import { weighRows, weighTree } from '../tree/fades'
import { isStill } from '../tree/sleep'

/** Works out the weights of an entity of either form, and tells whether they go on changing. */
export function weighEntity(entity: Entity): boolean {
  const fades = isTree(entity) ? weighTree(entity) : weighRows(entity, entity.Solo, entity.Solo.next)
  return fades && !isStill(entity)
}

/** Has the channels of an entity that has changed written, from now on and for as long as they move. */
export function startBlending(entity: Entity): void {
  const { store, eid } = entity
  if (weighEntity(entity)) include(store.fading, eid)
  include(store.moving, eid)
}
