import { isCommanded, layerOfEvent, setType, Type, typeOf, Types, Word, wordOf } from '../components/events'
import type { Cue, Node, State } from '../components/library'
import { Flag } from '../components/playback'
import type { Store } from '../components/store'
import { emitterAt, isLive } from './fire-events'
import { layerRow, nodeOf } from './rows'
import { attend } from './sort-events'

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
  const { fired, delivery, focus } = store
  let handedOver = -1
  for (let index = firstUnheard(store); index >= 0; index = delivery.spare[index]) {
    const row = delivery.order[index]
    const type = typeOf(fired, row)
    if (type !== Type.Marker && type !== Type.Open && type !== Type.Loop && type !== Type.End) continue
    if ((layer >= 0 && layerOfEvent(fired, row) !== layer) || wordOf(fired, row, Word.Serial) === spared) continue
    const { binding, node } = emitterAt(store, fired, row)
    if (binding !== focus.binding || (state && !isWithin(node, state))) continue

    setType(fired, row, Type.Dropped)
    delivery.holes = true
    if (type === Type.Open) dropClose(store, index)
    if (type !== Type.End) continue
    takeBackEnd(store, row)
    if (!node.parent) handedOver = layerOfEvent(fired, row)
  }
  return handedOver
}

/** Whether the focused entity's play of this number was begun by a hand-over that listeners have yet to hear of. */
export function startsUnheard(store: Store, serial: number): boolean {
  const { fired, delivery } = store
  for (let index = firstUnheard(store); index >= 0; index = delivery.spare[index]) {
    const row = delivery.order[index]
    if (typeOf(fired, row) !== Type.Start || wordOf(fired, row, Word.Serial) !== serial) continue
    if (!isCommanded(fired, row) && !emitterAt(store, fired, row).node.parent) return true
  }
  return false
}

/** The row in `Store.fired` of the focused entity's first `end` of a state that listeners have yet to hear, or −1. */
export function unheardEnd(store: Store, state: State): number {
  const { fired, delivery } = store
  for (let index = firstUnheard(store); index >= 0; index = delivery.spare[index]) {
    const row = delivery.order[index]
    if (typeOf(fired, row) === Type.End && emitterAt(store, fired, row).node.state === state && isLive(store, row))
      return row
  }
  return -1
}

/** The focused entity's first place in `delivery.order` after the one being heard, or −1. `delivery.spare` has the rest. */
function firstUnheard(store: Store): number {
  const { delivery } = store
  const { eid } = store.focus
  if (delivery.index < 0) return -1
  attend(store, Types.All)
  if (!delivery.linked) linkByEntity(store)
  // The entry of an entity without events is left over from another update.
  let index = eid < store.firstEvent.length ? store.firstEvent[eid] : -1
  if (index < 0 || index >= delivery.count || entityAt(store, index) !== eid) return -1
  while (index >= 0 && index <= delivery.index) index = delivery.spare[index]
  return index
}

function entityAt({ fired, delivery }: Store, index: number): number {
  return wordOf(fired, delivery.order[index], Word.Eid)
}

function linkByEntity(store: Store): void {
  const { delivery, Animator } = store
  if (store.firstEvent.length < Animator.capacity) store.firstEvent = new Int32Array(Animator.capacity)
  const { firstEvent } = store
  for (let index = 0; index < delivery.count; index++) firstEvent[entityAt(store, index)] = -1
  for (let index = delivery.count - 1; index >= 0; index--) {
    const eid = entityAt(store, index)
    delivery.spare[index] = firstEvent[eid]
    firstEvent[eid] = index
  }
  delivery.linked = true
}

/** A window whose `open` is dropped must not close: later in this update, by an earlier command, or in future. */
function dropClose(store: Store, opened: number): void {
  // The very same window if there is one; after a turn it may be another direction's of the same name.
  if (dropQueuedClose(store, opened, true) || dropQueuedClose(store, opened, false)) return
  // The search among commands' events is long, so it goes last, unless the window may have been opened anew since.
  if (store.delivery.reopened && dropCommandedClose(store, opened)) return
  if (!forgetWindow(store, opened, true) && !forgetWindow(store, opened, false)) dropCommandedClose(store, opened)
}

/** Whether a cue of the play `serial` is the window opened at a place in `delivery.order`, or unless `exact`, of its name. */
function isSameWindow(store: Store, opened: number, serial: number, cue: Cue, exact: boolean): boolean {
  const { fired } = store
  const row = store.delivery.order[opened]
  const own = emitterAt(store, fired, row).cue
  return serial === wordOf(fired, row, Word.Serial) && (exact ? cue === own : cue.name === own.name)
}

function dropQueuedClose(store: Store, opened: number, exact: boolean): boolean {
  const { fired, delivery } = store
  for (let index = delivery.spare[opened]; index >= 0; index = delivery.spare[index]) {
    const row = delivery.order[index]
    if (typeOf(fired, row) !== Type.Close) continue
    if (!isSameWindow(store, opened, wordOf(fired, row, Word.Serial), emitterAt(store, fired, row).cue, exact)) continue
    setType(fired, row, Type.Dropped)
    return true
  }
  return false
}

function dropCommandedClose(store: Store, opened: number): boolean {
  const { recorded, focus } = store
  for (let row = 0; row < recorded.count; row++) {
    if (wordOf(recorded, row, Word.Eid) !== focus.eid || typeOf(recorded, row) !== Type.Close) continue
    const { cue } = emitterAt(store, recorded, row)
    if (!isSameWindow(store, opened, wordOf(recorded, row, Word.Serial), cue, false)) continue
    setType(recorded, row, Type.Dropped)
    return true
  }
  return false
}

function forgetWindow(store: Store, opened: number, exact: boolean): boolean {
  const { Playback, focus } = store
  for (let row = store.Animator.first[focus.eid]; row; row = Playback.after[row]) {
    const { windows } = nodeOf(store, row).track
    for (let bit = 0; bit < windows.length; bit++) {
      if (!(Playback.windows[row] & (1 << bit))) continue
      if (!isSameWindow(store, opened, Playback.serial[row], focus.library.cues[windows[bit].cue], exact)) continue
      Playback.windows[row] &= ~(1 << bit)
      return true
    }
  }
  return false
}

/** A state whose `end` is dropped reports `interrupt`: through the command if it still plays, otherwise in its place. */
function takeBackEnd(store: Store, event: number): void {
  const { Playback, Group, fired, focus } = store
  const { node } = emitterAt(store, fired, event)
  const layer = layerRow(store, focus.eid, layerOfEvent(fired, event))
  if (Group.ended[layer] === node.state.index + 1) Group.ended[layer] = 0

  for (let row = store.Animator.first[focus.eid]; row; row = Playback.after[row]) {
    const same = Playback.serial[row] === wordOf(fired, event, Word.Serial) && Playback.node[row] === node.index
    if (!same || (Playback.flags[row] & (Flag.Ended | Flag.Unheard | Flag.Interrupted)) !== Flag.Ended) continue
    Playback.flags[row] |= Flag.Unheard
    return
  }
  setType(fired, event, Type.Interrupt)
}
