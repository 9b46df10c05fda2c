import type { World } from 'bitecs'
import type { Store } from '../../components/store'
import { animatedStore, storeOf } from '../../components/world'
import { badArgument, checkOptions } from '../commands/arguments'
import { hasMachine } from '../fsm/storage'
import { write } from './bytes'
import { createCatalog, indexOf } from './catalog'
import { seal, startBody } from './envelope'
import { findPending } from './pending'
import { writeEntity, type Writer } from './write-entity'

/** What `saveAnimation` covers. */
export interface SaveOptions {
  /** Only these, such as the result of a query. Left out: every entity with an animator or a state machine. */
  readonly entities?: Iterable<number>
}

/** About what an entity that plays one clip takes. */
const ENTITY_BYTES = 112

/** The entities that have an animator or a state machine, in order of id. */
export function entitiesIn({ Animator, logic }: Store): number[] {
  const eids: number[] = []
  for (let eid = 0; eid < Animator.capacity; eid++) {
    if (Animator.library[eid] || logic?.table.machine[eid]) eids.push(eid)
  }
  return eids
}

function chosenEntities(world: World, store: Store, entities: Iterable<number>): number[] {
  if (typeof entities !== 'object' || !entities?.[Symbol.iterator]) {
    throw badArgument('entities', entities, 'a list of entity ids')
  }
  const eids = [...new Set(entities)]
  for (const eid of eids) if (!hasMachine(store, eid)) animatedStore(world, eid)
  return eids.sort((a, b) => a - b)
}

/**
 * All animation state of a world, or of some of its entities, as bytes for `restoreAnimation`: clocks, fades, queues,
 * windows, parameters, controllers, logic states and undelivered events. It changes nothing, and can be called anywhere.
 */
export function saveAnimation(world: World, options?: SaveOptions): Uint8Array<ArrayBuffer> {
  const store = storeOf(world)
  checkOptions(options, ['entities'])
  const eids = options?.entities === undefined ? entitiesIn(store) : chosenEntities(world, store, options.entities)
  const out = startBody(ENTITY_BYTES * (eids.length + 1))
  const catalog = createCatalog()
  const writer: Writer = {
    entity: store.entity,
    out,
    catalog,
    pending: findPending(store),
    plays: [],
    easings: new Map(),
  }
  write(out, store.elapsed)
  write(out, eids.length)
  for (const eid of eids) writeEntity(writer, eid)
  return seal(out, indexOf(catalog))
}
