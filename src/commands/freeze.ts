import type { World } from 'bitecs'
import { isCommanded } from '../../components/events'
import { EPSILON } from '../../components/limits'
import { visit, type Store } from '../../components/store'
import { animatedStore } from '../../components/world'
import { heardEvent, isShowing } from '../../systems/events/fired'
import { sortAgain } from '../../systems/events/sort'
import { toSolo } from '../../systems/solo/forms'
import { openTree } from '../../systems/solo/open'
import { setThaw, thawOf } from '../../systems/tree/freeze'
import { goBack } from '../../systems/tree/go-back'
import { turnBack } from '../../systems/tree/turn-back'
import { laterEvents } from '../../systems/tree/later'
import { checkAmount } from './arguments'

/**
 * Hit-stop: the entity's clocks and fades stand for so many seconds of `dt`. From a listener they count from the event's own
 * time, so its frame is the one that stays, however long the step. Freezes do not add up: the one that ends last holds.
 */
export function freeze(world: World, eid: number, seconds: number): void {
  const store = animatedStore(world, eid)
  checkAmount('seconds', seconds)
  const entity = visit(store, eid)
  // Times here are in seconds of `dt` from the present.
  const late = lateness(store)
  const start = Math.max(-late, thawOf(entity))
  const end = seconds - late
  if (end <= start + EPSILON) return

  store.tracer?.command(eid, 'freeze', undefined, seconds)
  openTree(entity)
  const overrun = Math.min(end, 0) - start
  const heard = heardEvent(entity, undefined)
  if (overrun <= EPSILON || turnBack(entity, overrun)) {
    if (end < 0) delayEvents(store, eid, start, overrun)
    setThaw(entity, end)
  } else if (end >= 0 && start === -late && heard >= 0 && isShowing(store.fired, heard)) {
    // The event tells what was shown, as it does for a pause.
    goBack(entity, heard, undefined)
    setThaw(entity, end)
  } else {
    // It stands for as long from now, so that what follows is still on time.
    setThaw(entity, end - start)
  }
  toSolo(entity)
}

/** How many seconds of `dt` ago the event that is being heard happened; 0 outside a listener. */
function lateness({ delivery, fired }: Store): number {
  const row = delivery.index < 0 ? -1 : delivery.order[delivery.index]
  return row < 0 || isCommanded(fired, row) ? 0 : Math.max(0, delivery.elapsed - fired.at[row])
}

/** A freeze that is over within this update puts off the entity's events since its start. */
function delayEvents(store: Store, eid: number, start: number, seconds: number): void {
  const { fired, delivery } = store
  const later = laterEvents(store, eid, delivery.elapsed + start)
  for (const { row, at } of later) fired.at[row] = Math.min(at + seconds, delivery.elapsed)
  if (later.length > 0) sortAgain(store)
}
