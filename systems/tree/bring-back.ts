// Going back to an event across hand-overs: the states that have started since go, and those that they replaced return.
import { setType, Type, typeOf, Word, wordOf } from '../../components/events'
import { hasClock, Kind, type Node } from '../../components/library'
import { Flag } from '../../components/playback'
import { Cause, resetRequest } from '../../components/request'
import type { Entity } from '../../components/store'
import { emitterAt } from '../events/fired'
import { AT_ONCE, dropFade, fadeRow } from './fades'
import { closeAllWindows, stopPlayback } from './lifecycle'
import { enqueue } from './queue'
import { refresh } from './refresh'
import { currentChild, nodeOf } from './rows'
import { adopt } from './seek'
import { release, spawn, unlink } from './spawn'

/** Whether an event is the start of a state, or the end of one that no longer plays. */
export function changesState(entity: Entity, event: number): boolean {
  const type = typeOf(entity.store.fired, event)
  const row = type === Type.End ? playbackOf(entity, event) : -1
  return type === Type.Start || row === 0 || (row > 0 && (entity.Playback.flags[row] & Flag.Quiet) !== 0)
}

/** The playback that an event is of, or 0. */
export function playbackOf({ store, Animator, Playback, eid }: Entity, event: number): number {
  const { index } = emitterAt(store, store.fired, event).node
  let found = 0
  for (let row = Animator.first[eid]; row; row = Playback.after[row]) {
    if (Playback.node[row] === index && Playback.serial[row] === wordOf(store.fired, event, Word.Serial)) found = row
  }
  return found
}

/** Has a layer show the clip of an event again, in silence. */
export function rebuild(entity: Entity, layer: number, anchor: number, events: number[]): void {
  const { store, Playback, Group } = entity
  const { fired } = store
  const { path } = store.stops.node[wordOf(fired, anchor, Word.Stop)]
  const serial = wordOf(fired, anchor, Word.Serial)
  const nodeAt = (event: number) => emitterAt(store, fired, event).node
  const starts = events.filter((event) => typeOf(fired, event) === Type.Start)
  requeue(entity, layer, path[0], starts)

  let row = 0
  for (const node of path) {
    const group = row ? Playback.inner[row] : layer
    const kind = row ? nodeOf(entity, row).kind : Kind.Controller
    if (!hasClock(kind)) {
      row = currentChild(entity, row)
      if (nodeOf(entity, row) !== node) break
      continue
    }
    row = Group.current[group]
    const left =
      !row || starts.some((event) => nodeAt(event).parent === node.parent) || Playback.flags[row] & Flag.Quiet
    if (!left && nodeOf(entity, row) === node) continue
    dismiss(entity, group, node, starts)
    row = Group.current[group] = Group.driver[group] = spawn(entity, group, node, serial)
    adopt(entity, row, 0, 0)
    fadeRow(entity, Playback, row, 1, AT_ONCE)
  }
  Group.presence[layer] = dropFade(entity, Group.presence[layer])

  // What began later has never been, and what is back has not gone.
  const isUndone = (event: number) =>
    starts.some(
      (start) =>
        nodeAt(start) === nodeAt(event) && wordOf(fired, start, Word.Serial) === wordOf(fired, event, Word.Serial),
    ) ||
    (wordOf(fired, event, Word.Serial) === serial && path.includes(nodeAt(event)))
  for (const event of events.filter(isUndone)) {
    if (typeOf(fired, event) >= Type.Interrupt || typeOf(fired, event) === Type.Start)
      setType(fired, event, Type.Dropped)
  }
  refresh(entity)
}

/** Empties a group. Those that started later, and copies of the node that is coming back, go in silence. */
function dismiss(entity: Entity, group: number, node: Node, starts: number[]): void {
  const late = starts.map((event) => playbackOf(entity, event))
  for (let row; (row = entity.Group.first[group]);) {
    if (late.includes(row) || nodeOf(entity, row) === node) {
      closeAllWindows(entity, row)
      unlink(entity, row)
      release(entity, row)
    } else stopPlayback(entity, row)
  }
}

/** Puts the states that came from a layer's queue back at its front. */
function requeue(entity: Entity, layer: number, before: Node, starts: number[]): void {
  const { store, Group } = entity
  const rest = Group.queue[layer]
  Group.queue[layer] = 0
  for (const event of starts) {
    const { node } = emitterAt(store, store.fired, event)
    if (node.parent) continue
    resetRequest(store.request, Cause.Queue).serial = wordOf(store.fired, event, Word.Serial)
    if (node.state !== before.state.next) enqueue(entity, layer, node.state, store.request)
    before = node
  }
  let last = Group.queue[layer]
  while (last && store.Queued.next[last]) last = store.Queued.next[last]
  if (last) store.Queued.next[last] = rest
  else Group.queue[layer] = rest
}
