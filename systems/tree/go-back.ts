// A listener hears of an event after the step that went past it. To pause at the event, the tree goes back to its time.
import { isCommanded, layerOfEvent, setType, Type, typeOf, Word, wordOf } from '../../components/events'
import { hasClock, Kind, StopKind, type Node, type State, type Stop } from '../../components/library'
import { EPSILON } from '../../components/limits'
import { Flag } from '../../components/playback'
import { Cause, resetRequest } from '../../components/request'
import type { Entity } from '../../components/store'
import { emitterAt, firstUnheard, isShowing, isWithin } from '../events/fired'
import { placeClock, positionOf } from './clock'
import { childEnd } from './ends'
import { AT_ONCE, dropFade, fadeRow } from './fades'
import { closeAllWindows, stopPlayback } from './lifecycle'
import { enqueue } from './queue'
import { refresh } from './refresh'
import { currentChild, nodeOf, ownsClock } from './rows'
import { adopt } from './seek'
import { speedOf } from './sleep'
import { release, spawn, unlink } from './spawn'
import { endOn } from './track'
import { namesake, windowsAround } from './windows'

/** What happened to an entity after the event that is being heard, as rows of `Store.fired`. */
interface Aftermath {
  /** The last event up to that very time, on its layer, that tells what was shown; or −1. */
  anchor: number
  later: number[]
}

function aftermathOf({ store, binding, eid }: Entity, heard: number): Aftermath {
  const { fired, delivery } = store
  const found: Aftermath = { anchor: isShowing(fired, heard) ? heard : -1, later: [] }
  for (let index = firstUnheard(store, eid); index >= 0; index = delivery.spare[index]) {
    const row = delivery.order[index]
    if (
      typeOf(fired, row) === Type.Dropped ||
      isCommanded(fired, row) ||
      emitterAt(store, fired, row).binding !== binding
    )
      continue
    if (fired.at[row] > fired.at[heard] + EPSILON) found.later.push(row)
    else if (layerOfEvent(fired, row) === layerOfEvent(fired, heard) && isShowing(fired, row)) found.anchor = row
  }
  return found
}

/**
 * Takes a tree that is awake, or one state in it, back to the time of an event in `Store.fired`, and drops what came later.
 * A layer that has changed its state since stays as it is, unless the event tells what it showed.
 */
export function goBack(entity: Entity, heard: number, state: State | undefined): void {
  const { store, Animator, Playback, Group, Fade, eid } = entity
  const { fired, recorded } = store
  const seconds = (store.delivery.elapsed - fired.at[heard]) * speedOf(entity)
  if (!(seconds > EPSILON)) return
  // What a listener has started or stopped since comes after all of this update.
  if (recorded.count > 0 && wordOf(recorded, recorded.count - 1, Word.Eid) === eid) return
  const { anchor, later } = aftermathOf(entity, heard)

  for (let layer = Animator.layers[eid]; layer; layer = Group.next[layer]) {
    const index = Group.layer[layer]
    const isHeard = index === layerOfEvent(fired, heard)
    const events = later.filter((row) => layerOfEvent(fired, row) === index)
    const changed = events.some((row) => changesState(entity, row))
    if (isHeard ? changed && anchor < 0 : changed || state) continue
    const undone =
      state && !changed ? events.filter((row) => isWithin(emitterAt(store, fired, row).node, state)) : events
    const closes = undoOpenings(entity, undone)
    const mark = isHeard ? anchor : -1
    if (changed) rebuild(entity, layer, mark, events)

    for (let row = Animator.first[eid]; row; row = Playback.after[row]) {
      if (Group.layer[Playback.group[row]] !== index || (state && !changed && !isWithin(nodeOf(entity, row), state)))
        continue
      const fade = Playback.fade[row]
      if (fade && !state) Fade.progress[fade] = Math.max(0, Fade.progress[fade] - Fade.rate[fade] * seconds)
      if (ownsClock(entity, row)) turnBack(entity, row, seconds, mark, events)
    }
    for (const row of closes) reopen(entity, row)
    for (const row of undone) undo(entity, layer, row)
  }
  store.delivery.holes = true
  refresh(entity)
}

/** Whether an event is the start of a state, or the end of one that no longer plays. */
function changesState(entity: Entity, event: number): boolean {
  const type = typeOf(entity.store.fired, event)
  const row = type === Type.End ? playbackOf(entity, event) : -1
  return type === Type.Start || row === 0 || (row > 0 && (entity.Playback.flags[row] & Flag.Quiet) !== 0)
}

/** The playback that an event is of, or 0. */
function playbackOf({ store, Animator, Playback, eid }: Entity, event: number): number {
  const { index } = emitterAt(store, store.fired, event).node
  let found = 0
  for (let row = Animator.first[eid]; row; row = Playback.after[row]) {
    if (Playback.node[row] === index && Playback.serial[row] === wordOf(store.fired, event, Word.Serial)) found = row
  }
  return found
}

/** Has a layer show the clip of an event again, in silence. */
function rebuild(entity: Entity, layer: number, anchor: number, events: number[]): void {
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

/** Moves a clock back. The shown clip goes to where the event at `anchor`, if any, says that it was. */
function turnBack(entity: Entity, row: number, seconds: number, anchor: number, events: number[]): void {
  const { store, Playback, library } = entity
  const { fired } = store
  const node = nodeOf(entity, row)
  const { track, kind } = node
  const position = positionOf(entity, row)
  const laps = events
    .filter(
      (event) =>
        emitterAt(store, fired, event).node === node.reporter &&
        wordOf(fired, event, Word.Serial) === Playback.serial[row],
    )
    .reduce((sum, event) => sum + wordOf(fired, event, Word.Laps), 0)
  // A playback that was made anew had been through all of its laps.
  const anew = position.time === 0 && Playback.flags[row] & Flag.AtRest
  position.time += (laps && laps * track.cycle) - Playback.rate[row] * seconds
  position.laps = Math.max(0, (anew && track.laps < Infinity ? track.laps - 1 : position.laps) - laps)
  for (; position.time < -EPSILON && position.laps > 0 && !anew && Playback.flags[row] & Flag.Muted; position.laps--)
    position.time += track.cycle

  let [least, most] = [0, Infinity]
  const stop = anchor < 0 ? 0 : wordOf(fired, anchor, Word.Stop)
  if (store.stops.node[stop] === node && Playback.flags[row] & Flag.Shown) {
    const before = library.stops[stop - entity.binding.firstStop - 1] as Stop | undefined
    const isFirst = before?.node !== node.index || before.kind === StopKind.Wrap || before.kind === StopKind.Never
    least =
      typeOf(fired, anchor) === Type.End
        ? Math.min(track.lastCycle, endOn(track, Playback.flags[row], position.laps))
        : isFirst
          ? 0
          : before.at
    most = anew ? least : Math.max(least, store.stops.stop[stop].at - 2 * EPSILON)
  } else if (kind === Kind.Sequence) {
    const { slot } = nodeOf(entity, currentChild(entity, row))
    most = childEnd(entity, row)
    least = most - (track.offsets[slot + 1] - track.offsets[slot])
  }
  position.time = Math.max(least, Math.min(position.time, most))
  // A controller has no backward track, and `refresh` gives it its direction again.
  Playback.flags[row] &= ~(Flag.Fresh | Flag.AtRest | (kind === Kind.Controller ? Flag.Reversed : 0))
  placeClock(entity, row, position)
}

/** The bit in a playback's windows, among those in `mask`, of the window that an event is of; or 0. */
function windowOf(entity: Entity, row: number, event: number, mask: number): number {
  const { store, Playback, library } = entity
  if (Playback.serial[row] !== wordOf(store.fired, event, Word.Serial)) return 0
  return namesake(library.cues, emitterAt(store, store.fired, event).cue.index, nodeOf(entity, row).track, mask)
}

/** Takes back the windows that opened later. Returns the `close` events that are left: of windows that were open before. */
function undoOpenings(entity: Entity, events: number[]): number[] {
  const { store, Animator, Playback, eid } = entity
  const { fired } = store
  const key = (event: number) => `${wordOf(fired, event, Word.Serial)} ${emitterAt(store, fired, event).name}`
  events.forEach((event, i) => {
    if (typeOf(fired, event) !== Type.Open) return
    const close = events.find((other, k) => k > i && typeOf(fired, other) === Type.Close && key(other) === key(event))
    let row = close === undefined ? Animator.first[eid] : 0
    while (row && !windowOf(entity, row, event, Playback.windows[row])) row = Playback.after[row]
    if (row) Playback.windows[row] &= ~windowOf(entity, row, event, Playback.windows[row])
    if (close !== undefined) setType(fired, close, Type.Dropped)
    if (row || close !== undefined) setType(fired, event, Type.Dropped)
  })
  return events.filter((event) => typeOf(fired, event) === Type.Close)
}

/** Takes back a `close`, if a clock is inside its window again. */
function reopen(entity: Entity, event: number): void {
  const { Playback } = entity
  for (let row = entity.Animator.first[entity.eid]; row; row = Playback.after[row]) {
    if (Playback.flags[row] & (Flag.Muted | Flag.Follower)) continue
    const bit = windowOf(entity, row, event, windowsAround(entity, row) & ~Playback.windows[row])
    Playback.windows[row] |= bit
    if (bit) return setType(entity.store.fired, event, Type.Dropped)
  }
}

/** Takes back a marker, a loop or an end. */
function undo(entity: Entity, layer: number, event: number): void {
  const { store, Playback, Group } = entity
  const type = typeOf(store.fired, event)
  if (type !== Type.Marker && type !== Type.Loop && type !== Type.End) return
  setType(store.fired, event, Type.Dropped)
  if (type !== Type.End) return
  const row = playbackOf(entity, event)
  if (row) Playback.flags[row] &= ~Flag.Ended
  Group.ended[layer] = 0
}
