// Taking solo rows, giving them back, and finding one's way among them. A layer is given by its index.
import { AnimatorFlag } from '../../components/animator'
import { exclude, include } from '../../components/entity-set'
import type { Node, State, Stop } from '../../components/library'
import { EPSILON } from '../../components/limits'
import { Flag } from '../../components/playback'
import { SoloFlag } from '../../components/solo'
import type { Entity } from '../../components/store'
import { freeRow, takeRow } from '../../components/table'
import { copyAngles, forgetAngles } from '../channels/angles'
import { isWithin } from '../events/fired'
import { dropFade } from '../tree/fades'
import { cursorAt, FASTEST, Position } from '../tree/track'

/** A row's pace is at most this, so that it does not count down from too far to be exact. */
export const SLOWEST_PACE = 1e6

export function clipOf({ store, Solo }: Entity, row: number): Node {
  return store.stops.node[Solo.stop[row]]
}

export function stopOf({ store, Solo }: Entity, row: number): Stop {
  return store.stops.stop[Solo.stop[row]]
}

/** The node on a row's path that its weight and its fade are of. */
export function memberOf(entity: Entity, row: number): Node {
  return clipOf(entity, row).path[entity.Solo.level[row]]
}

/** Writes where a row's clock is into `position`. After its last stop a row's clock stands. */
export function readPosition({ store, Solo, late }: Entity, row: number, position: Position): Position {
  const wait = Solo.wait[row]
  position.time = store.stops.at[Solo.stop[row]] - (wait < Infinity ? (wait + late) / Solo.pace[row] : 0)
  position.laps = Solo.laps[row]
  return position
}

const position = /* @__PURE__ */ new Position()

/** Seconds into its lap, in the direction of play. */
export function timeOf(entity: Entity, row: number): number {
  return readPosition(entity, row, position).time
}

/** Puts a row, whose flags and pace are set, at a position of a clip. */
export function placeRow(entity: Entity, row: number, clip: Node, position: Position): void {
  aimRow(entity, row, cursorAt(entity.library.stops, clip.track, entity.Solo.flags[row], position), position)
}

/** As `placeRow`, where the next stop is known by its index in the library. */
export function aimRow(
  { Solo, library, binding, late }: Entity,
  row: number,
  cursor: number,
  position: Position,
): void {
  const { at } = library.stops[cursor]
  Solo.stop[row] = binding.firstStop + cursor
  Solo.wait[row] = (at - position.time) * Solo.pace[row] - late
  Solo.laps[row] = position.laps
}

/** A position, with the speed of the state at the top of a clip's path and the clip's pace at that. */
export class Motion extends Position {
  speed = NaN
  pace = NaN
}

/** Works out `motion.pace` by a clip's own speeds. */
export function findPace({ Animator, eid }: Entity, clip: Node, motion: Motion): Motion {
  motion.pace = 1 / (Math.min(Math.abs(motion.speed * clip.factor), FASTEST) * Math.abs(Animator.speed[eid]))
  return motion
}

const motion = /* @__PURE__ */ new Motion()

export function paceOf(entity: Entity, clip: Node, speed: number): number {
  motion.speed = speed
  return findPace(entity, clip, motion).pace
}

/** Changes a row's pace where its clock is. */
export function setPace({ Solo, late }: Entity, row: number, pace: number): void {
  if (pace !== Solo.pace[row]) Solo.wait[row] = (Solo.wait[row] + late) * (pace / Solo.pace[row]) - late
  Solo.pace[row] = pace
}

/** Whether a node runs backwards, when the state at the top of its path has this speed. */
export function runsBackward({ Animator, eid }: Entity, node: Node, speed: number): boolean {
  return speed * node.factor < 0 !== ((Animator.flags[eid] & AnimatorFlag.Backward) !== 0)
}

/** A layer's oldest row, or 0. */
export function firstIn({ Animator, Solo, eid }: Entity, layer: number): number {
  let row = Animator.first[eid]
  while (row !== 0 && Solo.layer[row] !== layer) row = Solo.next[row]
  return row
}

/** The next newer row on the same layer, or 0. */
export function nextIn({ Solo }: Entity, row: number): number {
  const next = Solo.next[row]
  return next !== 0 && Solo.layer[next] === Solo.layer[row] ? next : 0
}

export function currentIn(entity: Entity, layer: number): number {
  let row = firstIn(entity, layer)
  while (row && !(entity.Solo.flags[row] & SoloFlag.Current)) row = nextIn(entity, row)
  return row
}

/** The first row whose clip is a state or is inside it, or 0. */
export function rowWithin(entity: Entity, state: State): number {
  let row = entity.Animator.first[entity.eid]
  while (row !== 0 && !isWithin(clipOf(entity, row), state)) row = entity.Solo.next[row]
  return row
}

/** Whether the frames of a row with these flags can be the ones that its layer shows. */
export function mayShow(flags: number): boolean {
  return (flags & (SoloFlag.Current | Flag.Outgoing)) !== Flag.Outgoing
}

/** The row that a layer shows: its current one, or else its heaviest. Without a current one, none of them is fading. */
export function shownRow(entity: Entity, layer: number): number {
  const { weight, flags } = entity.Solo
  let heaviest = 0
  for (let row = firstIn(entity, layer); row; row = nextIn(entity, row)) {
    if (flags[row] & SoloFlag.Current) return row
    if (!heaviest || weight[row] > weight[heaviest] + EPSILON) heaviest = row
  }
  return heaviest
}

/** The entity's own row, which must be free, or else one from the pool. */
function takeSolo({ store, Solo, eid }: Entity, own: boolean): number {
  const row = own ? eid : takeRow(store.solos)
  if (own) include(store.ticking, eid)
  Solo.eid[row] = eid
  forgetAngles(store.angles.solo, row, Solo.capacity)
  return row
}

/** Adds the newest row of a layer, which is to be the one that it `shows` or not. Its clock is for the caller to set. */
export function addRow(entity: Entity, layer: number, shows: boolean): number {
  const { Animator, Solo, eid } = entity
  const row = takeSolo(entity, shows && layer === 0)
  let before = 0
  let after = Animator.first[eid]
  for (; after && Solo.layer[after] <= layer; after = Solo.next[after]) before = after
  Solo.layer[row] = layer
  Solo.fade[row] = Solo.windows[row] = 0
  Solo.next[row] = after
  if (before) Solo.next[before] = row
  else Animator.first[eid] = row
  return row
}

/** Moves a row from the entity's own to the pool, or the other way, and returns where it is now. */
export function moveRow(entity: Entity, from: number): number {
  const { store, Solo } = entity
  const to = takeSolo(entity, from !== entity.eid)
  const { stop, wait, pace, laps, rounds, windows, flags, serial, speed, weight, fade, layer, level, next } = Solo
  stop[to] = stop[from]
  wait[to] = wait[from]
  pace[to] = pace[from]
  laps[to] = laps[from]
  rounds[to] = rounds[from]
  windows[to] = windows[from]
  flags[to] = flags[from]
  serial[to] = serial[from]
  speed[to] = speed[from]
  weight[to] = weight[from]
  fade[to] = fade[from]
  layer[to] = layer[from]
  level[to] = level[from]
  next[to] = next[from]
  copyAngles(store.angles.solo, from, store.angles.solo, to)
  replaceRow(entity, from, to)
  return to
}

/** Takes a row out of its entity's list, and gives it back in silence. */
export function removeRow(entity: Entity, row: number): void {
  dropFade(entity, entity.Solo.fade[row])
  replaceRow(entity, row, entity.Solo.next[row])
}

/** Frees a row, and has what led to it in the list lead to another. */
function replaceRow({ store, Animator, Solo, eid }: Entity, row: number, heir: number): void {
  let before = Animator.first[eid]
  if (before === row) Animator.first[eid] = heir
  else {
    while (Solo.next[before] !== row) before = Solo.next[before]
    Solo.next[before] = heir
  }
  Solo.stop[row] = 0
  Solo.wait[row] = Infinity
  if (row === eid) exclude(store.ticking, eid)
  else freeRow(store.solos, row)
}
