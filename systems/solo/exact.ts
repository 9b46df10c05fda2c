// An entity's rows count towards what comes next, and going on from the present would round differently. These are the raw
// numbers with which one of either form goes on bit for bit.
import { Kind, StopKind } from '../../components/library'
import type { Playing } from '../../components/playing'
import { isTree, visit, type Entity } from '../../components/store'
import { progressOf } from '../tree/fades'
import { findMoment, Step } from '../tree/find-moment'
import { keepsTime } from '../tree/read'
import { sleepForGood, speedOf } from '../tree/sleep'
import { FASTEST, firstStop } from '../tree/track'
import { findRowMoment, RowMoment } from './find-moment'
import { toSolo } from './forms'
import { wake } from './open'
import { readPlaying } from './read'
import { stopOf } from './rows'

const enum Form {
  Tree,
  Solo,
}

/** Seconds by which sums may have drifted apart. */
const SLACK = 1e-6

const step = /* @__PURE__ */ new Step()
const next = /* @__PURE__ */ new RowMoment()

function hasRow(playing: Playing): boolean {
  return playing.row !== 0 && keepsTime(playing)
}

function lapStart({ node, flags, laps }: Playing): number {
  return firstStop(node.track, flags, laps)
}

/** Calls `take` with each of an entity's rows of `Fade`, in an order that a save keeps. */
function forEachFade(entity: Entity, first: Playing | undefined, take: (fade: number) => void): void {
  const { Animator, Group } = entity
  for (let playing = first; playing; playing = playing.after) if (playing.fade) take(playing.fade)
  for (let layer = Animator.layers[entity.eid]; layer; layer = Group.next[layer]) {
    if (Group.factor[layer]) take(Group.factor[layer])
    if (Group.presence[layer]) take(Group.presence[layer])
  }
}

/** Appends an entity's raw numbers to a list. `first` is its reading. */
export function listExactly(entity: Entity, first: Playing | undefined, list: number[]): void {
  const { Animator, Playback, Solo, Fade, eid } = entity
  const tree = isTree(entity)
  list.push(tree ? Form.Tree : Form.Solo, Animator.wait[eid])
  for (let playing = first; playing; playing = playing.after) {
    if (!hasRow(playing)) continue
    const { row } = playing
    list.push(tree ? Playback.time[row] : Solo.wait[row], tree ? playing.rate : Solo.pace[row])
    list.push(playing.cursor - lapStart(playing), playing.windows)
  }
  forEachFade(entity, first, (fade) => list.push(Fade.progress[fade]))
}

/**
 * Puts raw numbers, from `from` on in a list, back into a tree that has been built from the same save. If they do not hold up
 * it returns `false`, and the entity must be built again.
 */
export function resumeExactly(entity: Entity, list: readonly number[], from: number): boolean {
  const form: Form = list[from]
  const wait = list[from + 1]
  if (!(wait >= 0) || (form !== Form.Tree && !toSolo(entity))) return false
  if (!putNumbers(entity, list, from + 1) || !holdsUp(entity)) return false
  putNumbers(entity, list, from + 1)
  if (wait === Infinity) sleepForGood(entity)
  return true
}

function putNumbers(entity: Entity, list: readonly number[], at: number): boolean {
  const { Animator, Playback, Solo, Fade, library, binding } = entity
  const tree = isTree(entity)
  const table = tree ? Playback : Solo
  const first = readPlaying(entity)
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
    if (!known || !isOnLap(entity, lapStart(playing), stop)) return false
    if (tree) Playback.cursor[row] = lapStart(playing) + stop
    else Solo.stop[row] = binding.firstStop + lapStart(playing) + stop
    const clocks = tree ? Playback.time : Solo.wait
    clocks[row] = list[at]
    const rates = tree ? Playback.rate : Solo.pace
    rates[row] = rate
    table.windows[row] = list[at + 3] & (2 ** playing.node.track.windows.length - 1)
    if (!tree && !(list[at] > -SLACK && list[at] < Infinity === stopOf(entity, row).kind < StopKind.Never)) return false
    at += 4
  }
  forEachFade(entity, first, (fade) => (Fade.progress[fade] = list[at++]))
  return at === list.length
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
function holdsUp({ store, eid }: Entity): boolean {
  const entity = visit(store, eid)
  const wait = store.Animator.wait[eid]
  const speed = speedOf(entity)
  if (speed === 0 && wait > 0 && wait < Infinity) return false
  wake(entity)
  const first = readPlaying(entity)
  let inRange = true
  forEachFade(
    entity,
    first,
    (fade) => (inRange &&= Math.abs(store.Fade.progress[fade] - progressOf(entity, fade)) < 0.01),
  )
  for (let playing = first; playing; playing = playing.after) if (hasRow(playing) && !isOnTrack(playing)) return false

  if (isTree(entity)) findMoment(entity, step)
  else findRowMoment(entity, next)
  return inRange && !(isTree(entity) ? wait * speed > step.until + SLACK : wait > next.later + SLACK)
}

/** A clip that stood many laps past its stops would have to cross them all, one by one. */
function isOnTrack({ node, time, laps }: Playing): boolean {
  const wraps = node.kind === Kind.Clip && laps < node.track.laps - 1
  return time >= -0.01 && time < (wraps ? 2 * node.track.cycle + 0.01 : 1e100)
}
