// A listener's command takes back what the states that it replaces did later in the same update.
import { layerOfEvent, setType, Type, typeOf, Word, wordOf } from '../../components/events'
import type { Cue, State } from '../../components/library'
import { Flag } from '../../components/playback'
import type { Entity } from '../../components/store'
import { emitterAt, firstUnheard, isWithin } from '../events/fired'
import { layerRow } from './layers'
import { nodeOf } from './rows'

/**
 * Drops the markers, openings, loops and ends that listeners have yet to hear of. It covers one layer, or all for −1; one
 * state, or all; and not the play numbered `spared`. If an `open` or an `end` is among them, the entity must be a tree.
 * Returns the layer on which it took back the end of a state that may have handed over, or −1.
 */
export function dropUnheard(entity: Entity, layer: number, state: State | undefined, spared: number): number {
  const { store } = entity
  const { fired, delivery } = store
  let handedOver = -1
  for (let index = firstUnheard(store, entity.eid); index >= 0; index = delivery.spare[index]) {
    const row = delivery.order[index]
    const type = typeOf(fired, row)
    if (type !== Type.Marker && type !== Type.Open && type !== Type.Loop && type !== Type.End) continue
    if ((layer >= 0 && layerOfEvent(fired, row) !== layer) || wordOf(fired, row, Word.Serial) === spared) continue
    const { binding, node } = emitterAt(store, fired, row)
    if (binding !== entity.binding || (state && !isWithin(node, state))) continue

    setType(fired, row, Type.Dropped)
    delivery.holes = true
    if (type === Type.Open) dropClose(entity, index)
    if (type !== Type.End) continue
    takeBackEnd(entity, row)
    if (!node.parent) handedOver = layerOfEvent(fired, row)
  }
  return handedOver
}

/** A window whose `open` is dropped must not close: later in this update, by an earlier command, or in future. */
function dropClose(entity: Entity, opened: number): void {
  // The very same window if there is one; after a turn it may be another direction's of the same name.
  if (dropQueuedClose(entity, opened, true) || dropQueuedClose(entity, opened, false)) return
  // The search among commands' events is long, so it goes last, unless the window may have been opened anew since.
  if (entity.store.delivery.reopened && dropCommandedClose(entity, opened)) return
  if (!forgetWindow(entity, opened, true) && !forgetWindow(entity, opened, false)) dropCommandedClose(entity, opened)
}

/** Whether a cue of the play `serial` is the window opened at a place in `delivery.order`, or unless `exact`, of its name. */
function isSameWindow({ store }: Entity, opened: number, serial: number, cue: Cue, exact: boolean): boolean {
  const { fired } = store
  const row = store.delivery.order[opened]
  const own = emitterAt(store, fired, row).cue
  return serial === wordOf(fired, row, Word.Serial) && (exact ? cue === own : cue.name === own.name)
}

function dropQueuedClose(entity: Entity, opened: number, exact: boolean): boolean {
  const { store } = entity
  const { fired, delivery } = store
  for (let index = delivery.spare[opened]; index >= 0; index = delivery.spare[index]) {
    const row = delivery.order[index]
    if (typeOf(fired, row) !== Type.Close) continue
    if (!isSameWindow(entity, opened, wordOf(fired, row, Word.Serial), emitterAt(store, fired, row).cue, exact))
      continue
    setType(fired, row, Type.Dropped)
    return true
  }
  return false
}

function dropCommandedClose(entity: Entity, opened: number): boolean {
  const { store } = entity
  const { recorded } = store
  for (let row = 0; row < recorded.count; row++) {
    if (wordOf(recorded, row, Word.Eid) !== entity.eid || typeOf(recorded, row) !== Type.Close) continue
    const { cue } = emitterAt(store, recorded, row)
    if (!isSameWindow(entity, opened, wordOf(recorded, row, Word.Serial), cue, false)) continue
    setType(recorded, row, Type.Dropped)
    return true
  }
  return false
}

function forgetWindow(entity: Entity, opened: number, exact: boolean): boolean {
  const { Playback } = entity
  for (let row = entity.Animator.first[entity.eid]; row; row = Playback.after[row]) {
    const { windows } = nodeOf(entity, row).track
    for (let bit = 0; bit < windows.length; bit++) {
      if (!(Playback.windows[row] & (1 << bit))) continue
      if (!isSameWindow(entity, opened, Playback.serial[row], entity.library.cues[windows[bit].cue], exact)) continue
      Playback.windows[row] &= ~(1 << bit)
      return true
    }
  }
  return false
}

/** A state whose `end` is dropped reports `interrupt`: through the command if it still plays, otherwise in its place. */
function takeBackEnd({ store, Playback, Group, eid }: Entity, event: number): void {
  const { fired } = store
  const { node } = emitterAt(store, fired, event)
  const layer = layerRow(store, eid, layerOfEvent(fired, event))
  if (Group.ended[layer] === node.state.index + 1) Group.ended[layer] = 0

  for (let row = store.Animator.first[eid]; row; row = Playback.after[row]) {
    const same = Playback.serial[row] === wordOf(fired, event, Word.Serial) && Playback.node[row] === node.index
    if (!same || (Playback.flags[row] & (Flag.Ended | Flag.Unheard | Flag.Interrupted)) !== Flag.Ended) continue
    Playback.flags[row] |= Flag.Unheard
    return
  }
  setType(fired, event, Type.Interrupt)
}
