import type { EventQueueComponent } from '../../components/event-queue'
import type { Store } from '../../components/store'
import { STORE } from '../../components/world'
import { openQueue } from '../../systems/events/queue'

interface View {
  readonly [STORE]: Store
}

// All worlds share these getters, and each is a function of its own, so that V8 can inline them in a game's loops.
const GETTERS: EventQueueComponent & ThisType<View> = {
  get count() {
    return openQueue(this[STORE]).count
  },
  get eid() {
    return openQueue(this[STORE]).eid
  },
  get type() {
    return openQueue(this[STORE]).type
  },
  get name() {
    return openQueue(this[STORE]).name
  },
  get state() {
    return openQueue(this[STORE]).state
  },
  get layer() {
    return openQueue(this[STORE]).layer
  },
  get late() {
    return openQueue(this[STORE]).late
  },
  get value() {
    return openQueue(this[STORE]).value
  },
}

/** A world's public `EventQueue`. */
export function createEventQueue(store: Store): EventQueueComponent {
  const view = Object.defineProperty({}, STORE, { value: store })
  return Object.defineProperties(view, Object.getOwnPropertyDescriptors(GETTERS)) as EventQueueComponent
}
