import { exclude, nextMember } from '../components/entity-set'
import { visit, type Store } from '../components/store'
import { weighEntity } from './solo/weigh'

/**
 * Works out the weights of the fades that channels are blended by. Frames do not blend, so an entity that has nothing else
 * costs nothing here: its weights are worked out when something asks for them.
 */
export function updateWeights(store: Store): void {
  const { fading } = store
  for (let eid = nextMember(fading, 0); eid >= 0; eid = nextMember(fading, eid + 1)) {
    if (!weighEntity(visit(store, eid, false))) exclude(fading, eid)
  }
}
