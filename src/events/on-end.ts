import type { World } from 'bitecs'
import { Type, typeOf } from '../../components/events'
import { visit } from '../../components/store'
import { animatedStore } from '../../components/world'
import { reportError } from '../../systems/events/fired'
import { readPlaying } from '../../systems/solo/read'
import { checkFunction } from '../commands/arguments'
import { currentOn, lastEnded, mainCopy } from '../commands/find'
import { findState, type StateRef } from '../library/handles'
import { createEventRecord, readEvent, type AnimatorEvent } from './event'
import { begin, createWait } from './wait-status'
import { addWait } from './waits'

/**
 * Calls a listener once, at the end of this play of a state: by default the base layer's current one. The state may also be
 * queued. An interruption drops the listener, and if the state has ended already it is called in the next update. Returns the
 * function that removes it.
 */
export function onEnd(
  world: World,
  eid: number,
  listener: (event: AnimatorEvent) => void,
  state?: StateRef,
): () => void {
  const store = animatedStore(world, eid)
  checkFunction('listener', listener)
  const entity = visit(store, eid)
  const { library, Animator } = entity
  const first = readPlaying(entity)
  const awaited =
    state === undefined
      ? (currentOn(first, 0)?.node.state ?? lastEnded(entity, Animator.layers[eid]))
      : findState(library, state)
  if (!awaited) return () => {}

  const layer = library.layers[mainCopy(first, awaited)?.layer ?? awaited.layer].name
  const wait = createWait(entity, awaited)
  wait.outcome = begin(entity, wait)
  return addWait(store, wait, (outcome) => {
    if (outcome !== 'reached') return
    const { fired, delivery } = store
    const row = delivery.index < 0 ? -1 : delivery.order[delivery.index]
    const event = createEventRecord()
    if (row >= 0 && typeOf(fired, row) === Type.End) {
      readEvent(store, row, event)
      store.tracer?.heard(listener.name)
    } else Object.assign(event, { eid, type: 'end', state: awaited.name, layer, late: 0 })
    try {
      listener(event)
    } catch (error) {
      reportError(store, error)
    }
  })
}
