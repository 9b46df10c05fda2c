// A layer's queue, in either form.
import { AnimatorFlag } from '../../components/animator'
import { Unit, yardstick, type Node, type State } from '../../components/library'
import { Cause, resetRequest, type Request } from '../../components/request'
import type { Entity } from '../../components/store'
import { freeRow, takeRow } from '../../components/table'
import { fadeBetween } from './start'
import { secondsOn } from './track'

/** Appends a state to a layer's queue. The request's serial is the number of its play. */
export function enqueue({ store, Animator, Group, eid }: Entity, layer: number, state: State, request: Request): void {
  const { Queued } = store
  const { fade, startTime } = request
  store.peekQueued = readFirst
  const row = takeRow(store.queued)
  Queued.state[row] = state.index
  Queued.serial[row] = request.serial
  Queued.fade[row] = fade?.amount ?? 0
  Queued.fadeUnit[row] = (fade?.unit ?? -1) + 1
  Queued.startTime[row] = startTime?.amount ?? 0
  Queued.startUnit[row] = (startTime?.unit ?? -1) + 1
  Queued.fadeMode[row] = (request.fadeMode ?? -1) + 1
  Queued.easing[row] = (request.easing ?? -1) + 1
  Queued.speed[row] = request.speed

  Animator.flags[eid] |= AnimatorFlag.Layered
  let last = Group.queue[layer]
  while (last && Queued.next[last]) last = Queued.next[last]
  if (last) Queued.next[last] = row
  else Group.queue[layer] = row
}

/** Drops a state's entries from a layer's queue, or all of them. */
export function dequeue({ store, Group }: Entity, layer: number, state?: State): void {
  const { Queued } = store
  for (let row = Group.queue[layer], before = 0, next; row; row = next) {
    next = Queued.next[row]
    if (state && Queued.state[row] !== state.index) before = row
    else {
      if (before) Queued.next[before] = next
      else Group.queue[layer] = next
      freeRow(store.queued, row)
    }
  }
}

/** The node of the first in a layer's queue. Its options are put into `request`. */
function readFirst({ store, Group, library }: Entity, layer: number, request: Request): Node {
  const { Queued } = store
  const row = Group.queue[layer]
  resetRequest(request, Cause.Queue)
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
  return library.states[Queued.state[row]].root
}

/** As `readFirst`, and takes it off the queue. */
export function takeQueued(entity: Entity, layer: number, request: Request): Node {
  const { store, Group } = entity
  const node = store.peekQueued(entity, layer, request)
  const row = Group.queue[layer]
  Group.queue[layer] = store.Queued.next[row]
  freeRow(store.queued, row)
  return node
}

/** How many seconds of the entity's time before the end of `current` the first in a layer's queue starts. */
export function headStart(entity: Entity, layer: number, current: State): number {
  const { request, peekQueued } = entity.store
  const node = peekQueued(entity, layer, request)
  const fade = fadeBetween(entity, request, current, node.state)
  // What remains of the outgoing clip is only known at its end, so that fade starts there.
  return fade && fade.unit !== Unit.Remaining ? secondsOn(fade, yardstick(node).track) : 0
}
