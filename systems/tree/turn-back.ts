// A freeze from a listener may be of any entity, and over before the update is. So it takes a tree back by any part of the time
// since the event: its clocks and fades, and the events that listeners have yet to hear, which will fire again.
import { setType, Type } from '../../components/events'
import { ancestor, Kind } from '../../components/library'
import { EPSILON } from '../../components/limits'
import { Flag } from '../../components/playback'
import type { Entity, Store } from '../../components/store'
import { gatherMotion } from '../channels/root-motion'
import { record } from '../events/record'
import { placeClock, positionOf } from './clock'
import { laterEvents, type Later } from './later'
import { refresh } from './refresh'
import { nodeOf, ownsClock, reporterOf } from './rows'
import { speedOf } from './sleep'
import { endOn } from './track'
import { findEndToUndo, startsLater, undoEnd } from './undo-end'
import { windowsAround } from './windows'

/**
 * Takes a tree that is awake back by some seconds of `dt`, no further than the event that is being heard. Returns `false`, with
 * nothing changed, if it has handed over since in a way that cannot be undone.
 */
export function turnBack(entity: Entity, seconds: number): boolean {
  const { store, Animator, Group, eid } = entity
  const since = store.delivery.elapsed - seconds
  const later = laterEvents(store, eid, since)
  const ends: Later[] = []
  for (let layer = Animator.layers[eid]; later.length > 0 && layer; layer = Group.next[layer]) {
    const end = findEndToUndo(entity, Group.layer[layer], later)
    if (end === false) return false
    if (end) ends.push(end)
  }
  const turnsOver = later.some(({ type }) => type === Type.Loop || type === Type.End)
  if (turnsOver && entity.library.hasRootMotion && hasMotion(entity)) return false

  // Nothing that is done here is news to the game.
  const recorded = store.recorded.count
  const open = windowsThen(entity, later)
  moveBack(entity, seconds * speedOf(entity))
  for (const end of ends) undoEnd(entity, end, since, later)
  refresh(entity)
  if (entity.library.hasRootMotion && !turnsOver) takeBackMotion(entity, seconds * speedOf(entity))
  store.recorded.count = recorded
  reopenWindows(entity, open)
  dropLater(entity, later, ends)
  return true
}

function hasMotion(entity: Entity): boolean {
  let row = entity.Animator.first[entity.eid]
  while (row && nodeOf(entity, row).motion.length === 0) row = entity.Playback.after[row]
  return row !== 0
}

/** Moves clocks and fades back by seconds of the entity's time. What a listener has only just started stays at its start. */
function moveBack(entity: Entity, seconds: number): void {
  const { Animator, Playback, Group, Fade, eid } = entity
  const moveFade = (fade: number) => {
    if (fade) Fade.progress[fade] = Math.max(0, Fade.progress[fade] - Fade.rate[fade] * seconds)
  }
  for (let row = Animator.first[eid]; row; row = Playback.after[row]) {
    moveFade(Playback.fade[row])
    if (!ownsClock(entity, row) || Playback.flags[row] & Flag.Fresh) continue
    const { track } = nodeOf(entity, row)
    const position = positionOf(entity, row)
    position.time -= Playback.rate[row] * seconds
    const laps = position.time < -EPSILON ? Math.ceil((-EPSILON - position.time) / track.cycle) : 0
    if (laps > 0) position.time += Math.min(laps, position.laps) * track.cycle
    position.laps = Math.max(0, position.laps - laps)
    // An end that is to be taken back is `undoEnd`'s.
    const ended = Playback.flags[row] & Flag.Decisive && Playback.flags[reporterOf(entity, row)] & Flag.Ended
    const end = ended ? Math.min(endOn(track, Playback.flags[row], position.laps), Playback.time[row]) : 0
    position.time = Math.max(0, end, position.time)
    placeClock(entity, row, position)
  }
  for (let layer = Animator.layers[eid]; layer; layer = Group.next[layer]) {
    moveFade(Group.factor[layer])
    moveFade(Group.presence[layer])
  }
}

/** A window that the game believes to be open. */
type Window = Pick<Later, 'serial' | 'layer' | 'node' | 'cue'>

function windowAt(entity: Entity, row: number, bit: number): Window {
  const { Playback, Group, library } = entity
  const node = nodeOf(entity, row)
  const { cue, up } = node.track.windows[bit]
  const layer = Group.layer[Playback.group[row]]
  return { serial: Playback.serial[row], layer, node: ancestor(node, up), cue: library.cues[cue] }
}

/** Takes a window off a list: the very same if it is there, or else its play's of that name. Tells whether there was one. */
function takeWindow(open: Window[], { serial, cue }: Window): boolean {
  const same = open.findLastIndex((other) => other.serial === serial && other.cue === cue)
  const index = same >= 0 ? same : open.findLastIndex((other) => other.serial === serial && other.cue.name === cue.name)
  return index >= 0 && open.splice(index, 1).length > 0
}

/** Drops the later openings and closings, and lists the windows that were open before them. */
function windowsThen(entity: Entity, later: readonly Later[]): Window[] {
  const { store, Playback } = entity
  const open: Window[] = []
  for (let row = entity.Animator.first[entity.eid]; row; row = Playback.after[row]) {
    for (let bit = 0; Playback.windows[row] !== 0; bit++) {
      if (Playback.windows[row] & (1 << bit)) open.push(windowAt(entity, row, bit))
      Playback.windows[row] &= ~(1 << bit)
    }
  }
  for (const event of later.toReversed()) {
    if (event.type === Type.Close) open.push(event)
    // An opening stays if a command has closed its window since.
    else if (event.type !== Type.Open || !takeWindow(open, event)) continue
    drop(store, event)
  }
  return open
}

/** Opens those windows again in silence. One that no clock is in any more closes. */
function reopenWindows(entity: Entity, open: Window[]): void {
  const { Playback } = entity
  for (let row = entity.Animator.first[entity.eid]; row && open.length > 0; row = Playback.after[row]) {
    const around = ownsClock(entity, row) && !(Playback.flags[row] & Flag.Muted) ? windowsAround(entity, row) : 0
    for (let bit = 0; bit < nodeOf(entity, row).track.windows.length; bit++) {
      if (around & (1 << bit) && takeWindow(open, windowAt(entity, row, bit))) Playback.windows[row] |= 1 << bit
    }
  }
  for (const { node, serial, layer, cue } of open) record(entity, Type.Close, node, serial, layer, cue.index, 0)
}

function drop({ fired, delivery }: Store, { row }: Later): void {
  setType(fired, row, Type.Dropped)
  delivery.holes = true
}

/** The movement that lies ahead again comes off this update's root motion. */
function takeBackMotion(entity: Entity, seconds: number): void {
  const negate = () => {
    for (const { motion } of entity.binding.channels) if (motion.length > 0) motion[entity.eid] = 0 - motion[entity.eid]
  }
  negate()
  entity.ahead = seconds
  gatherMotion(entity)
  entity.ahead = 0
  negate()
}

/** Drops the events that will come again. The end of a fade is not among them. */
function dropLater(entity: Entity, later: readonly Later[], ends: readonly Later[]): void {
  for (const event of later) {
    const { type, serial, node, layer } = event
    if (type === Type.Open || type === Type.Close) continue
    const end = ends.find((other) => other.layer === layer)
    const isBack = serial === end?.serial && (node.path.includes(end.node) || end.node.path.includes(node))
    const undone = (isBack && type !== Type.Faded) || node.path.some((above) => startsLater(later, above, serial))
    const comesAgain = type >= Type.Marker && type <= Type.End && isHeard(entity, event)
    if (undone || comesAgain) drop(entity.store, event)
  }
}

function isHeard(entity: Entity, { serial, node }: Later): boolean {
  const { Playback } = entity
  for (let row = entity.Animator.first[entity.eid]; row; row = Playback.after[row]) {
    if (Playback.serial[row] !== serial || Playback.flags[row] & Flag.Leaving) continue
    if (
      nodeOf(entity, row).kind === Kind.Sequence
        ? node.path.includes(nodeOf(entity, row))
        : Playback.node[row] === node.index
    )
      return true
  }
  return false
}
