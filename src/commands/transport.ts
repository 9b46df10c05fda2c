import type { World } from 'bitecs'
import { AnimatorFlag } from '../../components/animator'
import type { State } from '../../components/library'
import { Flag } from '../../components/playback'
import type { Store } from '../../components/store'
import { animatedStore } from '../../components/world'
import { focusOn, openEntity } from '../../systems/catch-up'
import { dropUnheard, startsUnheard } from '../../systems/drop-events'
import { stopGroup, stopPlayback } from '../../systems/lifecycle'
import { dequeue } from '../../systems/queue'
import { refresh } from '../../systems/refresh'
import { layerRow, nodeOf } from '../../systems/rows'
import { rewindPlayback, Seek, seekTo } from '../../systems/seek'
import type { Time } from '../library/definition'
import { findState, type StateRef } from '../library/handles'
import { checkOptions, checkSpeed, libraryIn, readTime } from './arguments'
import { firstPlayback, mainPlayback, nextPlayback, rootOf } from './find'

/** How `seek` moves. */
export interface SeekOptions {
  /** Fires the markers on the way. Default `false`. */
  readonly events?: boolean
}

const SEEK_OPTIONS = ['events']

function stateOrAll(store: Store, eid: number, state: StateRef | undefined): State | undefined {
  return state === undefined ? undefined : findState(libraryIn(store, eid), state)
}

/**
 * Stops one state, or all, at once, and drops what was queued behind it. The last frame stays, and channels return to
 * their defaults. Naming a child stops the state that holds it.
 */
export function stop(world: World, eid: number, state?: StateRef): void {
  const store = animatedStore(world, eid)
  const { Playback, Group } = store
  const stopped = stateOrAll(store, eid, state)
  store.tracer?.command(eid, 'stop', stopped?.name)
  if (!stopped) return stopAll(store, eid)

  openEntity(store, eid)
  const index = dropUnheard(store, -1, stopped, -1)
  // For a listener the state has not ended, so whatever followed it later in this update must not play.
  const followed = index < 0 ? 0 : layerRow(store, eid, index)
  if (followed && startsUnheard(store, Playback.serial[Group.current[followed]])) stopLayer(store, followed)
  for (let layer = store.Animator.layers[eid]; layer; layer = Group.next[layer]) dequeue(store, layer, stopped)
  for (let row = firstPlayback(store, stopped); row; row = firstPlayback(store, stopped)) {
    const root = rootOf(store, row)
    dropUnheard(store, Group.layer[Playback.group[root]], nodeOf(store, root).state, -1)
    dequeue(store, Playback.group[root])
    stopPlayback(store, root)
    refresh(store)
  }
}

export function stopAll(store: Store, eid: number): void {
  openEntity(store, eid)
  for (let layer = store.Animator.layers[eid]; layer; layer = store.Group.next[layer]) stopLayer(store, layer)
}

function stopLayer(store: Store, layer: number): void {
  dropUnheard(store, store.Group.layer[layer], undefined, -1)
  dequeue(store, layer)
  stopGroup(store, layer)
  refresh(store)
}

/** Returns one state, or all that are not fading out, to the start. They keep playing. */
export function rewind(world: World, eid: number, state?: StateRef): void {
  const store = animatedStore(world, eid)
  const { Playback, Group } = store
  const rewound = stateOrAll(store, eid, state)
  openEntity(store, eid)
  store.tracer?.command(eid, 'rewind', rewound?.name)
  const main = rewound && mainPlayback(store, rewound)
  if (main) rewindPlayback(store, main)
  for (let layer = rewound ? 0 : store.Animator.layers[eid]; layer; layer = Group.next[layer]) {
    for (let row = Group.first[layer]; row; row = Playback.next[row]) {
      if (!(Playback.flags[row] & Flag.Outgoing)) rewindPlayback(store, row)
    }
  }
  refresh(store)
}

/** Moves a playing state's clock. It fires nothing, unless asked, but closes the windows that it leaves. */
export function seek(world: World, eid: number, state: StateRef, time: Time, options?: SeekOptions): void {
  const store = animatedStore(world, eid)
  const sought = findState(libraryIn(store, eid), state)
  const span = readTime('time', time, sought, store.request.startRoom)
  checkOptions(options, SEEK_OPTIONS)
  focusOn(store, eid)
  const row = mainPlayback(store, sought)
  if (!row) return

  openEntity(store, eid)
  store.tracer?.command(eid, 'seek', sought.name, time)
  seekTo(store, row, span, options?.events ? Seek.Loud : Seek.Silent)
  refresh(store)
}

/** Freezes the entity's clocks and fades, or the clock of one state. */
export function pause(world: World, eid: number, state?: StateRef): void {
  setPaused(animatedStore(world, eid), eid, state, true)
}

/** Undoes `pause`, for the entity or for one state. */
export function resume(world: World, eid: number, state?: StateRef): void {
  setPaused(animatedStore(world, eid), eid, state, false)
}

function setPaused(store: Store, eid: number, state: StateRef | undefined, paused: boolean): void {
  const { Animator, Playback } = store
  const one = stateOrAll(store, eid, state)
  if (!one && paused === Boolean(Animator.flags[eid] & AnimatorFlag.Paused)) return
  openEntity(store, eid)
  store.tracer?.command(eid, paused ? 'pause' : 'resume', one?.name)
  if (!one) Animator.flags[eid] ^= AnimatorFlag.Paused
  for (let row = one ? firstPlayback(store, one) : 0; row; row = nextPlayback(store, row)) {
    Playback.flags[row] = paused ? Playback.flags[row] | Flag.Paused : Playback.flags[row] & ~Flag.Paused
  }
  refresh(store)
}

/**
 * Sets the entity's speed, which also drives its fades, or that of one playing state until it stops. Negative plays
 * backwards, from where it is.
 */
export function setSpeed(world: World, eid: number, speed: number, state?: StateRef): void {
  const store = animatedStore(world, eid)
  const { Animator, Playback } = store
  checkSpeed(speed)
  const one = stateOrAll(store, eid, state)
  if (!one && speed === Animator.speed[eid]) return
  openEntity(store, eid)
  store.tracer?.command(eid, 'setSpeed', one?.name, speed)
  if (!one) {
    Animator.speed[eid] = speed
    if (speed < 0) Animator.flags[eid] |= AnimatorFlag.Backward
    if (speed > 0) Animator.flags[eid] &= ~AnimatorFlag.Backward
  }
  for (let row = one ? firstPlayback(store, one) : 0; row; row = nextPlayback(store, row)) Playback.speed[row] = speed
  refresh(store)
}
