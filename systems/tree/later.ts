import { isCommanded, layerOfEvent, Type, typeOf, Word, wordOf } from '../../components/events'
import type { Cue, Node } from '../../components/library'
import { EPSILON } from '../../components/limits'
import type { Store } from '../../components/store'
import { emitterAt, firstUnheard } from '../events/fired'

/** A row of `Store.fired`, read out. */
export interface Later {
  readonly row: number
  readonly type: Type
  readonly at: number
  readonly serial: number
  readonly layer: number
  readonly node: Node
  readonly cue: Cue
}

export function readFired(store: Store, row: number): Later {
  const { fired } = store
  const { node, cue } = emitterAt(store, fired, row)
  const serial = wordOf(fired, row, Word.Serial)
  return { row, type: typeOf(fired, row), at: fired.at[row], serial, layer: layerOfEvent(fired, row), node, cue }
}

/** What an entity did after some time in this update, and listeners have yet to hear of, in order. */
export function laterEvents(store: Store, eid: number, since: number): Later[] {
  const { fired, delivery } = store
  const later: Later[] = []
  for (let index = firstUnheard(store, eid); index >= 0; index = delivery.spare[index]) {
    const row = delivery.order[index]
    const counts = fired.at[row] > since + EPSILON && !isCommanded(fired, row) && typeOf(fired, row) !== Type.Dropped
    if (counts) later.push(readFired(store, row))
  }
  return later
}
