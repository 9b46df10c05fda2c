// A listener hears of an event after the step that went past it. To pause at the event, the tree goes back to its time.
import { isCommanded, layerOfEvent, setType, Type, typeOf, Word, wordOf } from '../../components/events'
import { Kind, StopKind, type State, type Stop } from '../../components/library'
import { EPSILON } from '../../components/limits'
import { Flag } from '../../components/playback'
import type { Entity } from '../../components/store'
import { emitterAt, firstUnheard, isShowing, isWithin } from '../events/fired'
import { changesState, playbackOf, rebuild } from './bring-back'
import { placeClock, positionOf } from './clock'
import { childEnd } from './ends'
import { refresh } from './refresh'
import { currentChild, nodeOf, ownsClock } from './rows'
import { speedOf } from './sleep'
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

/** Moves a clock back. The shown clip goes to where the event at `anchor`, if any, says that it was. */
function turnBack(entity: Entity, row: number, seconds: number, anchor: number, events: number[]): void {
  const { store, Playback, library } = entity
  const { fired } = store
  const node = nodeOf(entity, row)
  const { track, kind } = node
  const position = positionOf(entity, row)
  // A playback that was made anew had been through all of its laps.
  const anew = position.time === 0 && Playback.flags[row] & Flag.AtRest
  if (anew && track.laps < Infinity) position.laps = track.laps - 1
  position.time -= Playback.rate[row] * seconds
  const reportsLaps = (Playback.flags[row] & (Flag.Muted | Flag.Decisive)) === Flag.Decisive
  const isOwn = (event: number) =>
    emitterAt(store, fired, event).node === node.reporter && wordOf(fired, event, Word.Serial) === Playback.serial[row]
  const passed = reportsLaps
    ? events.filter(isOwn).reduce((sum, event) => sum + wordOf(fired, event, Word.Laps), 0)
    : Math.ceil(-(position.time + EPSILON) / track.cycle)
  if (passed > 0 && track.cycle > 0 && track.cycle < Infinity) {
    position.time += passed * track.cycle
    position.laps = Math.max(0, position.laps - passed)
  }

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
