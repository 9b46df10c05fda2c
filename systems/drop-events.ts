import { Type } from '../components/event-queue'
import type { Node, State } from '../components/library'
import { Flag } from '../components/playback'
import type { Store } from '../components/store'
import { layerRow, nodeOf } from './rows'

/** Whether a node is of a state, or inside one that is. */
export function isWithin(node: Node | undefined, state: State): boolean {
  while (node && node.state !== state) node = node.parent
  return node !== undefined
}

/**
 * For a command from a listener that is about to replace or stop states of the focused entity: takes back what those
 * did later in this update. It covers one layer, or all for −1; one state, or all; and not the play numbered `spared`.
 * Returns the layer on which it took back the end of a state that may have handed over, or −1.
 */
export function dropUnheard(store: Store, layer: number, state: State | undefined, spared: number): number {
  const { EventQueue, recorded, delivery, focus } = store
  let handedOver = -1
  for (let index = firstUnheard(store); index >= 0; index = delivery.spare[index]) {
    const row = delivery.order[index]
    const type = EventQueue.type[index]
    if (type !== Type.Marker && type !== Type.Open && type !== Type.Loop && type !== Type.End) continue
    if ((layer >= 0 && recorded.layer[row] !== layer) || recorded.serial[row] === spared) continue
    if (recorded.library[row] !== focus.binding.index) continue
    if (state && !isWithin(focus.library.nodes[recorded.node[row]], state)) continue

    EventQueue.type[index] = Type.Dropped
    delivery.holes = true
    if (type === Type.Open) dropClose(store, index)
    if (type !== Type.End) continue
    takeBackEnd(store, index)
    if (!focus.library.nodes[recorded.node[row]].parent) handedOver = recorded.layer[row]
  }
  return handedOver
}

/** Whether the focused entity's play of this number was begun by a hand-over that listeners have yet to hear of. */
export function startsUnheard(store: Store, serial: number): boolean {
  const { EventQueue, recorded, delivery, focus } = store
  for (let index = firstUnheard(store); index >= 0; index = delivery.spare[index]) {
    const row = delivery.order[index]
    if (EventQueue.type[index] !== Type.Start || recorded.serial[row] !== serial || recorded.commanded[row]) continue
    if (!focus.library.nodes[recorded.node[row]].parent) return true
  }
  return false
}

/** The focused entity's first row of `EventQueue` after the one being heard, or −1. `delivery.spare` has the rest. */
function firstUnheard(store: Store): number {
  const { EventQueue, delivery } = store
  const { count, eid: eids } = EventQueue
  const { eid } = store.focus
  if (delivery.index < 0) return -1
  if (!delivery.linked) {
    if (store.firstEvent.length < store.Animator.capacity) store.firstEvent = new Int32Array(store.Animator.capacity)
    for (let i = 0; i < count; i++) store.firstEvent[eids[i]] = -1
    for (let i = count - 1; i >= 0; i--) {
      delivery.spare[i] = store.firstEvent[eids[i]]
      store.firstEvent[eids[i]] = i
    }
    delivery.linked = true
  }
  // The entry of an entity without events is left over from another update.
  let index = eid < store.firstEvent.length ? store.firstEvent[eid] : -1
  if (index < 0 || index >= count || eids[index] !== eid) return -1
  while (index >= 0 && index <= delivery.index) index = delivery.spare[index]
  return index
}

/** A window whose `open` is dropped must not close: later in this update, by an earlier command, or in future. */
function dropClose(store: Store, opened: number): void {
  // The very same window if there is one; after a turn it may be another direction's of the same name.
  if (dropQueuedClose(store, opened, true) || dropQueuedClose(store, opened, false)) return
  // The search among commands' events is long, so it goes last, unless the window may have been opened anew since.
  if (store.delivery.reopened && dropCommandedClose(store, opened)) return
  if (!forgetWindow(store, opened, true) && !forgetWindow(store, opened, false)) dropCommandedClose(store, opened)
}

/** Whether a cue of the play `serial` is the window that a row of `EventQueue` opens, or unless `exact`, of its name. */
function isSameWindow(store: Store, opened: number, serial: number, cue: number, exact: boolean): boolean {
  const { recorded, focus } = store
  const row = store.delivery.order[opened]
  if (serial !== recorded.serial[row]) return false
  return exact ? cue === recorded.cue[row] : focus.binding.cueNames[cue] === store.EventQueue.name[opened]
}

function dropQueuedClose(store: Store, opened: number, exact: boolean): boolean {
  const { EventQueue, recorded, delivery } = store
  for (let index = delivery.spare[opened]; index >= 0; index = delivery.spare[index]) {
    const row = delivery.order[index]
    if (EventQueue.type[index] !== Type.Close) continue
    if (!isSameWindow(store, opened, recorded.serial[row], recorded.cue[row], exact)) continue
    EventQueue.type[index] = Type.Dropped
    return true
  }
  return false
}

function dropCommandedClose(store: Store, opened: number): boolean {
  const { recorded, focus } = store
  for (let row = store.delivery.fired; row < recorded.count; row++) {
    if (recorded.eid[row] !== focus.eid || recorded.type[row] !== Type.Close) continue
    if (!isSameWindow(store, opened, recorded.serial[row], recorded.cue[row], false)) continue
    recorded.type[row] = Type.Dropped
    return true
  }
  return false
}

function forgetWindow(store: Store, opened: number, exact: boolean): boolean {
  const { Playback } = store
  for (let row = store.Animator.first[store.focus.eid]; row; row = Playback.after[row]) {
    const { windows } = nodeOf(store, row).track
    for (let bit = 0; bit < windows.length; bit++) {
      if (!(Playback.windows[row] & (1 << bit))) continue
      if (!isSameWindow(store, opened, Playback.serial[row], windows[bit].cue, exact)) continue
      Playback.windows[row] &= ~(1 << bit)
      return true
    }
  }
  return false
}

/** A state whose `end` is dropped reports `interrupt`: through the command if it still plays, otherwise in its place. */
function takeBackEnd(store: Store, index: number): void {
  const { Playback, Group, recorded, focus } = store
  const record = store.delivery.order[index]
  const layer = layerRow(store, focus.eid, recorded.layer[record])
  if (Group.ended[layer] === focus.library.nodes[recorded.node[record]].state.index + 1) Group.ended[layer] = 0

  for (let row = store.Animator.first[focus.eid]; row; row = Playback.after[row]) {
    const same = Playback.serial[row] === recorded.serial[record] && Playback.node[row] === recorded.node[record]
    if (!same || (Playback.flags[row] & (Flag.Ended | Flag.Unheard | Flag.Interrupted)) !== Flag.Ended) continue
    Playback.flags[row] |= Flag.Unheard
    return
  }
  store.EventQueue.type[index] = Type.Interrupt
}
