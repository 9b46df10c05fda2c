import { history } from '../../systems/tree/history'
import type { World } from 'bitecs'
import { AnimatorFlag } from '../../components/animator'
import { layerOfEvent, Word, wordOf } from '../../components/events'
import type { State } from '../../components/library'
import { Flag } from '../../components/playback'
import { isTree, visit, type Entity } from '../../components/store'
import { animatedStore } from '../../components/world'
import { heardEvent, isShowing, startsUnheard, unheardTypes } from '../../systems/events/fired'
import { toSolo } from '../../systems/solo/forms'
import { mayPlay, readPlaying } from '../../systems/solo/read'
import { openEntity, openTree, wake } from '../../systems/solo/open'
import { stopAlone } from '../../systems/solo/stop'
import { wakeRows } from '../../systems/solo/sleep'
import { setCopySpeeds, setSoloSpeed } from '../../systems/solo/speed'
import { busyLayers, weighTree } from '../../systems/tree/fades'
import { thawOf } from '../../systems/tree/freeze'
import { goBack } from '../../systems/tree/go-back'
import { layerRow, putFrame } from '../../systems/tree/layers'
import { stopGroup, stopPlayback } from '../../systems/tree/lifecycle'
import { dequeue } from '../../systems/tree/queue'
import { refresh } from '../../systems/tree/refresh'
import { rewindPlayback } from '../../systems/tree/rewind'
import { shownIn } from '../../systems/tree/rows'
import { fireOnTheWay, Seek, seekTo } from '../../systems/tree/seek'
import { dropUnheard } from '../../systems/tree/unheard'
import type { Time } from '../library/definition'
import { findState, type StateRef } from '../library/handles'
import { checkOptions, checkSpeed, readTime } from './arguments'
import { copyOf, mainCopy, rootOf } from './find'

/** How `seek` moves. */
export interface SeekOptions {
  /** Fires the markers on the way. Default `false`. */
  readonly events?: boolean
}

const SEEK_OPTIONS = ['events']

function stateOrAll({ library }: Entity, state: StateRef | undefined): State | undefined {
  return state === undefined ? undefined : findState(library, state)
}

/**
 * Stops one state, or all, at once, and drops what was queued behind it. The last frame stays, and channels return to
 * their defaults. Naming a child stops the state that holds it.
 */
export function stop(world: World, eid: number, state?: StateRef): void {
  const entity = visit(animatedStore(world, eid), eid)
  const stopped = stateOrAll(entity, state)
  entity.store.tracer?.command(eid, 'stop', stopped?.name)
  const heard = heardEvent(entity, stopped)
  const shows = heard >= 0 && isShowing(entity.store.fired, heard)
  if (stopped) stopState(entity, stopped)
  else stopAll(entity)
  if (shows) showHeard(entity, heard)
}

/** Leaves the frame that a layer had at an event, and not the one that the step went on to. */
function showHeard(entity: Entity, event: number): void {
  const { fired, stops } = entity.store
  const stop = wordOf(fired, event, Word.Stop)
  const layer = layerOfEvent(fired, event)
  openEntity(entity)
  // A layer above may be what the pose shows.
  const { Group, PoseTable, layered } = entity.store
  if (layered && Group.frame[layerRow(entity.store, entity.eid, layer)] !== PoseTable.frame[entity.eid]) return
  putFrame(entity, layer, stops.node[stop], stops.stop[stop].frame)
}

function stopState(entity: Entity, state: State): void {
  const { store, Playback, Group, eid } = entity
  for (let layer = busyLayers(entity); layer; layer = Group.next[layer]) {
    if (!Group.queue[layer]) continue
    wake(entity)
    dequeue(entity, layer, state)
  }
  if (!unheardTypes(store, eid)) {
    if (!isTree(entity)) stopAlone(entity, state)
    if (!mayPlay(entity, state) || !copyOf(readPlaying(entity), state)) return
  }

  openTree(entity)
  const index = dropUnheard(entity, -1, state, -1)
  // For a listener the state has not ended, so whatever followed it later in this update must not play.
  const followed = index < 0 ? 0 : layerRow(store, eid, index)
  if (followed && startsUnheard(store, eid, Playback.serial[Group.current[followed]])) stopLayer(entity, followed)
  for (let copy; (copy = copyOf(readPlaying(entity), state));) {
    const { row, layer, node } = rootOf(copy)
    dropUnheard(entity, layer, node.state, -1)
    const group = Playback.group[row]
    weighTree(entity)
    if (row === shownIn(entity, group)) dequeue(entity, group)
    stopPlayback(entity, row)
    refresh(entity)
  }
  toSolo(entity)
}

export function stopAll(entity: Entity): void {
  const { store, Animator, Group, eid } = entity
  if (!unheardTypes(store, eid) && !Animator.first[eid] && !busyLayers(entity)) return
  openTree(entity)
  for (let layer = Animator.layers[eid]; layer; layer = Group.next[layer]) stopLayer(entity, layer)
  toSolo(entity)
}

function stopLayer(entity: Entity, layer: number): void {
  dropUnheard(entity, entity.Group.layer[layer], undefined, -1)
  dequeue(entity, layer)
  stopGroup(entity, layer)
  refresh(entity)
}

/** Returns one state, or all that are not fading out, to the start. They keep playing. */
export function rewind(world: World, eid: number, state?: StateRef): void {
  const entity = visit(animatedStore(world, eid), eid)
  const { Playback, Group } = entity
  const rewound = stateOrAll(entity, state)
  entity.store.tracer?.command(eid, 'rewind', rewound?.name)
  openTree(entity)
  const main = rewound && mainCopy(readPlaying(entity), rewound)
  if (main) rewindPlayback(entity, main.row)
  for (let layer = rewound ? 0 : entity.Animator.layers[eid]; layer; layer = Group.next[layer]) {
    for (let row = Group.first[layer]; row; row = Playback.next[row]) {
      if (!(Playback.flags[row] & Flag.Outgoing)) rewindPlayback(entity, row)
    }
  }
  refresh(entity)
  toSolo(entity)
}

/** Moves a playing state's clock. It fires nothing, unless asked, but closes the windows that it leaves. */
export function seek(world: World, eid: number, state: StateRef, time: Time, options?: SeekOptions): void {
  const entity = visit(animatedStore(world, eid), eid)
  const { store } = entity
  const sought = findState(entity.library, state)
  const span = readTime('time', time, sought, store.request.startRoom)
  checkOptions(options, SEEK_OPTIONS)
  const layer = mainCopy(readPlaying(entity), sought)?.layer
  if (layer === undefined) return

  store.tracer?.command(eid, 'seek', sought.name, time)
  entity.layer = layer
  history?.noteSeek(entity)
  openTree(entity)
  const main = mainCopy(readPlaying(entity), sought)
  if (main) seekTo(entity, main.row, span, options?.events ? fireOnTheWay : Seek.Silent)
  refresh(entity)
  toSolo(entity)
}

/** Freezes the entity's clocks and fades, or the clock of one state. From a listener, it does so at the event's time. */
export function pause(world: World, eid: number, state?: StateRef): void {
  setPaused(visit(animatedStore(world, eid), eid), state, true)
}

/** Undoes `pause`, for the entity or for one state. */
export function resume(world: World, eid: number, state?: StateRef): void {
  setPaused(visit(animatedStore(world, eid), eid), state, false)
}

function setPaused(entity: Entity, state: StateRef | undefined, paused: boolean): void {
  const { store, Animator, Playback, eid } = entity
  const one = stateOrAll(entity, state)
  if (!one && paused === Boolean(Animator.flags[eid] & AnimatorFlag.Paused)) return
  store.tracer?.command(eid, paused ? 'pause' : 'resume', one?.name)
  const heard = paused ? heardEvent(entity, one) : -1
  if (heard >= 0) {
    const { elapsed } = store.delivery
    const start = Math.max(store.fired.at[heard], elapsed + thawOf(entity))
    goBack(entity, { start, end: elapsed, state: one })
  } else history?.noteSpeeds(entity)
  if (!one) {
    openTree(entity)
    Animator.flags[eid] ^= AnimatorFlag.Paused
    return void toSolo(entity)
  }

  let copy = copyOf(readPlaying(entity), one)
  while (copy && paused === Boolean(copy.flags & Flag.Paused)) copy = copyOf(copy.after, one)
  if (!copy) return
  openTree(entity)
  for (copy = copyOf(readPlaying(entity), one); copy; copy = copyOf(copy.after, one)) {
    Playback.flags[copy.row] = paused ? copy.flags | Flag.Paused : copy.flags & ~Flag.Paused
  }
  refresh(entity)
  toSolo(entity)
}

/**
 * Sets the entity's speed, which also drives its fades, or that of one playing state until it stops. Negative plays
 * backwards, from where it is.
 */
export function setSpeed(world: World, eid: number, speed: number, state?: StateRef): void {
  const store = animatedStore(world, eid)
  const { Animator } = store
  checkSpeed(speed)
  if (state === undefined && speed === Animator.speed[eid]) return
  const entity = visit(store, eid)
  const one = stateOrAll(entity, state)
  store.tracer?.command(eid, 'setSpeed', one?.name, speed)
  history?.noteSpeeds(entity)
  if (one) return setStateSpeed(entity, one, speed)

  // No frame changes, so the pose needs no look.
  if (!isTree(entity) && Animator.wait[eid] < Infinity) wakeRows(entity)
  if (!isTree(entity) && setSoloSpeed(entity, speed)) return
  openTree(entity)
  Animator.speed[eid] = speed
  if (speed < 0) Animator.flags[eid] |= AnimatorFlag.Backward
  if (speed > 0) Animator.flags[eid] &= ~AnimatorFlag.Backward
  refresh(entity)
  toSolo(entity)
}

function setStateSpeed(entity: Entity, state: State, speed: number): void {
  if (!isTree(entity) && setCopySpeeds(entity, state, speed)) return
  let copy = copyOf(readPlaying(entity), state)
  while (copy && Object.is(copy.speed, speed)) copy = copyOf(copy.after, state)
  if (!copy) return
  openTree(entity)
  for (copy = copyOf(readPlaying(entity), state); copy; copy = copyOf(copy.after, state))
    entity.Playback.speed[copy.row] = speed
  refresh(entity)
  toSolo(entity)
}
