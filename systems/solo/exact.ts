// An entity's rows count towards what comes next, and going on from the present would round differently. These are the raw
// numbers with which one of either form goes on bit for bit.
import { Kind, StopKind } from '../../components/library'
import type { Playing } from '../../components/playing'
import { isTree, visit, type Entity } from '../../components/store'
import { progressOf } from '../tree/fades'
import { findMoment, Step } from '../tree/find-moment'
import { keepsTime } from '../tree/read'
import { isHeld } from '../tree/rows'
import { sleepForGood, speedOf } from '../tree/sleep'
import { FASTEST, firstStop } from '../tree/track'
import { findRowMoment, RowMoment } from './find-moment'
import { toSolo } from './forms'
import { wake } from './open'
import { readPlaying } from './read'
import { stopOf, timeOf } from './rows'

export const enum Form {
  Tree,
  Solo,
}

/** Seconds by which sums may have drifted apart. */
const SLACK = 1e-6

/** The first `count` of some values. */
export interface NumberList {
  values: Float64Array
  count: number
}

const step = /* @__PURE__ */ new Step()
const next = /* @__PURE__ */ new RowMoment()
const fades: number[] = []

function hasRow(playing: Playing): boolean {
  return playing.row !== 0 && keepsTime(playing)
}

function lapStart({ node, flags, laps }: Playing): number {
  return firstStop(node.track, flags, laps)
}

/** Puts an entity's rows of `Fade` into `fades`, in an order that a save keeps, and returns how many there are. */
function findFades({ Animator, Group, eid }: Entity, first: Playing | undefined): number {
  let count = 0
  for (let playing = first; playing; playing = playing.after) if (playing.fade) fades[count++] = playing.fade
  for (let layer = Animator.layers[eid]; layer; layer = Group.next[layer]) {
    if (Group.factor[layer]) fades[count++] = Group.factor[layer]
    if (Group.presence[layer]) fades[count++] = Group.presence[layer]
  }
  return count
}

/** Writes an entity's raw numbers into a list from `at` on, and returns where they end. `first` is its reading. */
export function listExactly(entity: Entity, first: Playing | undefined, list: Float64Array, at: number): number {
  const { Animator, Playback, Solo, Fade, eid } = entity
  const tree = isTree(entity)
  list[at++] = tree ? Form.Tree : Form.Solo
  list[at++] = Animator.wait[eid]
  for (let playing = first; playing; playing = playing.after) {
    if (!hasRow(playing)) continue
    list[at++] = tree ? Playback.time[playing.row] : Solo.wait[playing.row]
    list[at++] = tree ? playing.rate : Solo.pace[playing.row]
    list[at++] = playing.cursor - lapStart(playing)
    list[at++] = playing.windows
  }
  for (let i = 0, count = findFades(entity, first); i < count; i++) list[at++] = Fade.progress[fades[i]]
  return at
}

/**
 * Puts raw numbers, from `from` on in a list, back into an entity that has been built from the same save. If they do not hold
 * up it returns `false`, and the entity must be built again.
 */
export function resumeExactly(entity: Entity, list: NumberList, from: number): boolean {
  const form: Form = list.values[from]
  const wait = list.values[from + 1]
  if (!(wait >= 0) || (form !== Form.Tree && !toSolo(entity))) return false
  const first = readPlaying(entity)
  if (putNumbers(entity, first, list.values, from + 1) !== list.count || !holdsUp(entity, first)) return false
  // Waking it has moved what stands at its next moment.
  if (wait === Infinity) sleepForGood(entity)
  else putNumbers(entity, first, list.values, from + 1)
  return true
}

/** Returns the index after the last number that it has used, or −1 if one is out of range. */
function putNumbers(entity: Entity, first: Playing | undefined, list: Float64Array, at: number): number {
  const { Animator, Playback, Solo, Fade, library, binding } = entity
  const tree = isTree(entity)
  const table = tree ? Playback : Solo
  Animator.wait[entity.eid] = list[at++]
  for (let playing = first; playing; playing = playing.after) {
    if (!hasRow(playing)) continue
    const { row } = playing
    const rate = list[at + 1]
    const stop = list[at + 2]
    const built = tree ? playing.rate : Solo.pace[row]
    // A sync group gives a tree's clock any rate. A row's is its pace.
    const known =
      Math.abs(rate - built) <= built * 1e-12 || (tree && library.hasSyncGroups && rate >= 0 && rate <= FASTEST)
    if (!known || !isOnLap(entity, lapStart(playing), stop)) return -1
    if (tree) Playback.cursor[row] = lapStart(playing) + stop
    else Solo.stop[row] = binding.firstStop + lapStart(playing) + stop
    const clocks = tree ? Playback.time : Solo.wait
    clocks[row] = list[at]
    const rates = tree ? Playback.rate : Solo.pace
    rates[row] = rate
    table.windows[row] = list[at + 3] & windowMask(playing)
    if (!tree && !(list[at] > -SLACK && list[at] < Infinity === stopOf(entity, row).kind < StopKind.Never)) return -1
    at += 4
  }
  for (let i = 0, count = findFades(entity, first); i < count; i++) Fade.progress[fades[i]] = list[at++]
  return at
}

function windowMask({ node }: Playing): number {
  const { length } = node.track.windows
  return length < 32 ? ~(-1 << length) : -1
}

/** Whether the lap that starts at the stop `first` has a stop so many further on. */
function isOnLap({ library }: Entity, first: number, offset: number): boolean {
  if (!Number.isInteger(offset) || offset < 0) return false
  for (let i = first; i < first + offset; i++) {
    if (library.stops[i].kind === StopKind.Wrap || library.stops[i].kind === StopKind.Never) return false
  }
  return true
}

/** Wakes the entity, and tells whether its rows are in range then and nothing falls due during the wait. */
function holdsUp({ store, eid }: Entity, first: Playing | undefined): boolean {
  const entity = visit(store, eid)
  const wait = store.Animator.wait[eid]
  const speed = speedOf(entity)
  if (speed === 0 && wait > 0 && wait < Infinity) return false
  wake(entity)
  for (let i = 0, count = findFades(entity, first); i < count; i++) {
    if (!(Math.abs(store.Fade.progress[fades[i]] - progressOf(entity, fades[i])) < 0.01)) return false
  }
  for (let playing = first; playing; playing = playing.after)
    if (hasRow(playing) && !isOnTrack(entity, playing)) return false

  if (isTree(entity)) findMoment(entity, step)
  else findRowMoment(entity, next)
  return !(isTree(entity) ? wait * speed > step.until + SLACK : wait > next.later + SLACK)
}

/** A clip that stood many laps past its stops would have to cross them all, one by one. */
function isOnTrack(entity: Entity, { node, row, laps }: Playing): boolean {
  const time = isTree(entity) ? entity.Playback.time[row] : timeOf(entity, row)
  const wraps = node.kind === Kind.Clip && laps < node.track.laps - 1 && !(isTree(entity) && isHeld(entity, row))
  return time >= -0.01 && time < (wraps ? 2 * node.track.cycle + 0.01 : 1e100)
}
