import { Cause, resetRequest } from '../components/focus'
import { Unit, yardstick, type Node, type State } from '../components/library'
import type { Store } from '../components/store'
import { freeRow, takeRow } from '../components/table'
import { fadeBetween } from './choose-fade'
import { timeToEnd } from './ends'
import { measure } from './measure'
import { nodeOf } from './rows'
import { nextSerial, switchState } from './switch-state'

/** Appends a state to a layer's queue, with the options in `store.request`. */
export function enqueue(store: Store, layer: number, state: State): void {
  const { Queued, Group, request } = store
  const { fade, startTime } = request
  const row = takeRow(store.queued)
  Queued.state[row] = state.index
  Queued.serial[row] = nextSerial(store)
  Queued.fade[row] = fade?.amount ?? 0
  Queued.fadeUnit[row] = (fade?.unit ?? -1) + 1
  Queued.startTime[row] = startTime?.amount ?? 0
  Queued.startUnit[row] = (startTime?.unit ?? -1) + 1
  Queued.fadeMode[row] = (request.fadeMode ?? -1) + 1
  Queued.easing[row] = (request.easing ?? -1) + 1
  Queued.speed[row] = request.speed

  let last = Group.queue[layer]
  while (last && Queued.next[last]) last = Queued.next[last]
  if (last) Queued.next[last] = row
  else Group.queue[layer] = row
}

/** Drops a state's entries from a layer's queue, or all of them. */
export function dequeue(store: Store, layer: number, state?: State): void {
  const { Queued, Group } = store
  for (let row = Group.queue[layer], before = 0; row;) {
    const next = Queued.next[row]
    if (state && Queued.state[row] !== state.index) before = row
    else {
      if (before) Queued.next[before] = next
      else Group.queue[layer] = next
      freeRow(store.queued, row)
    }
    row = next
  }
}

/** Puts the options of the first in a layer's queue into `store.request`, and returns its node. */
function requestFirst(store: Store, layer: number): Node {
  const { Queued } = store
  const row = store.Group.queue[layer]
  const request = resetRequest(store.request, Cause.Queue)
  request.fadeRoom.amount = Queued.fade[row]
  request.fadeRoom.unit = Queued.fadeUnit[row] - 1
  request.startRoom.amount = Queued.startTime[row]
  request.startRoom.unit = Queued.startUnit[row] - 1
  if (Queued.fadeUnit[row]) request.fade = request.fadeRoom
  if (Queued.startUnit[row]) request.startTime = request.startRoom
  if (Queued.fadeMode[row]) request.fadeMode = Queued.fadeMode[row] - 1
  if (Queued.easing[row]) request.easing = Queued.easing[row] - 1
  request.speed = Queued.speed[row]
  request.serial = Queued.serial[row]
  return store.focus.library.states[Queued.state[row]].root
}

/** Sets `focus.value` to the seconds of the entity's time until the first in a layer's queue starts. */
export function timeToQueued(store: Store, layer: number): void {
  const { focus } = store
  const current = store.Group.current[layer]
  focus.value = 0
  if (!current) return
  timeToEnd(store, current)
  const node = requestFirst(store, layer)
  const fade = fadeBetween(store, nodeOf(store, current).state, node.state)
  // What remains of the outgoing clip is only known at its end, so that fade starts there.
  if (!fade || fade.unit === Unit.Remaining) return
  measure(focus, fade, yardstick(node).track)
  focus.value = Math.max(0, focus.value - focus.seconds)
}

export function startQueued(store: Store, layer: number): void {
  const { Group } = store
  const node = requestFirst(store, layer)
  const row = Group.queue[layer]
  Group.queue[layer] = store.Queued.next[row]
  freeRow(store.queued, row)
  switchState(store, layer, node)
}
