// Reading never changes what happens next, not even by a rounding error.
import type { World } from 'bitecs'
import { AnimatorFlag } from '../../components/animator'
import type { State } from '../../components/library'
import { Flag } from '../../components/playback'
import type { Store } from '../../components/store'
import { animatedStore } from '../../components/world'
import { focusOn } from '../../systems/catch-up'
import { weighFades, weighLayer } from '../../systems/fades'
import { readClock } from '../../systems/read'
import { currentChild as childOf, hostOf, layerRow, nodeOf, reporterOf, shownClip, shownIn } from '../../systems/rows'
import { findLayer, findState, type LayerRef, type StateRef } from '../library/handles'
import { endedLast, firstPlayback, hasFinished, mainPlayback, nextPlayback } from './find'

function read(world: World, eid: number): Store {
  const store = animatedStore(world, eid)
  focusOn(store, eid)
  return store
}

function stateIn(store: Store, state: StateRef): State {
  return findState(store.focus.library, state)
}

function layerIn(store: Store, layer: LayerRef | undefined): number {
  return layerRow(store, store.focus.eid, layer === undefined ? 0 : findLayer(store.focus.library, layer).index)
}

function nameOf(store: Store, row: number): string | undefined {
  return row ? nodeOf(store, row).state.name : undefined
}

/** The state that was last played on a layer, by default the lowest, until it stops. */
export function currentState(world: World, eid: number, layer?: LayerRef): string | undefined {
  const store = read(world, eid)
  return nameOf(store, store.Group.current[layerIn(store, layer)])
}

/** The clip that a layer shows, down through its sets, mixers, sequences and controllers. */
export function currentClip(world: World, eid: number, layer?: LayerRef): string | undefined {
  const store = read(world, eid)
  weighFades(store)
  return nameOf(store, shownClip(store, shownIn(store, layerIn(store, layer))))
}

/** The child that a playing controller or sequence is in, that a directional set shows, or that is a mixer's heaviest. */
export function currentChild(world: World, eid: number, state: StateRef): string | undefined {
  const store = read(world, eid)
  return nameOf(store, childOf(store, mainPlayback(store, stateIn(store, state))))
}

/** Whether a state, or any, has influence: also while it is paused, finished or fading out. */
export function isPlaying(world: World, eid: number, state?: StateRef): boolean {
  const store = read(world, eid)
  return (state === undefined ? store.Animator.first[eid] : firstPlayback(store, stateIn(store, state))) !== 0
}

/**
 * Whether a state, by default the lowest layer's current one, has reached its end. Each layer remembers the last state
 * that ended, so this holds after it has stopped or handed over.
 */
export function isFinished(world: World, eid: number, state?: StateRef): boolean {
  const store = read(world, eid)
  const layer = store.Animator.layers[eid]
  const one = state === undefined ? undefined : stateIn(store, state)
  const row = one ? mainPlayback(store, one) : store.Group.current[layer]
  if (row) return hasFinished(store, reporterOf(store, row))
  return one ? endedLast(store, one) : store.Group.ended[layer] !== 0
}

/** Whether the entity, or one playing state, is paused. */
export function isPaused(world: World, eid: number, state?: StateRef): boolean {
  const store = read(world, eid)
  if (state === undefined) return (store.Animator.flags[eid] & AnimatorFlag.Paused) !== 0
  return (store.Playback.flags[mainPlayback(store, stateIn(store, state))] & Flag.Paused) !== 0
}

/** The entity's speed, or one state's own; 0 for a state without influence. */
export function getSpeed(world: World, eid: number, state?: StateRef): number {
  const store = read(world, eid)
  return state === undefined
    ? store.Animator.speed[eid]
    : store.Playback.speed[mainPlayback(store, stateIn(store, state))]
}

/**
 * A state's position within its cycle, in seconds; 0 without influence. A mixer gives that of its heaviest synced clip,
 * and a controller that of the state that it is in.
 */
export function getTime(world: World, eid: number, state: StateRef): number {
  const store = read(world, eid)
  const row = mainPlayback(store, stateIn(store, state))
  if (!row) return 0
  readClock(store, row)
  return store.focus.time
}

/** A state's weight in its layer, through its parents and summed over its copies, before any scaling to a total of 1. */
export function getWeight(world: World, eid: number, state: StateRef): number {
  const store = read(world, eid)
  let total = 0
  weighFades(store)
  for (let row = firstPlayback(store, stateIn(store, state)); row; row = nextPlayback(store, row)) {
    let weight = 1
    for (let above = row; above; above = hostOf(store, above)) weight *= store.Playback.weight[above]
    total += weight
  }
  return total
}

/** A layer's weight: the factor from `setLayerWeight`, times its own fade in or out. An empty layer has no fade. */
export function getLayerWeight(world: World, eid: number, layer: LayerRef): number {
  const store = read(world, eid)
  weighFades(store)
  weighLayer(store, layerIn(store, layer))
  return store.focus.value
}
