// Reading never changes what happens next, not even by a rounding error.
import type { World } from 'bitecs'
import { AnimatorFlag } from '../../components/animator'
import { Flag } from '../../components/playback'
import { isTree, visit, type Entity } from '../../components/store'
import { animatedStore } from '../../components/world'
import { mayPlay, readPlaying } from '../../systems/solo/read'
import { weighLayers } from '../../systems/tree/fades'
import { layerRow, layerWeight } from '../../systems/tree/layers'
import { locatePlaying, reporterIn, weighPlaying } from '../../systems/tree/read'
import { Position } from '../../systems/tree/track'
import { findLayer, findState, type LayerRef, type StateRef } from '../library/handles'
import type { Registered } from '../library/register'
import { clipIn, copyIn, copyOf, currentOn, endedLast, lastEnded, hasFinished, shownOn } from './find'

const position = /* @__PURE__ */ new Position()

function entityIn(world: World, eid: number): Entity {
  return visit(animatedStore(world, eid), eid)
}

function indexOf({ library }: Entity, layer: LayerRef | undefined): number {
  return layer === undefined ? 0 : findLayer(library, layer).index
}

/** The state that was last played on a layer, by default the lowest, until it stops. */
export function currentState(world: World, eid: number, layer?: LayerRef): Registered<'state'> | undefined {
  const entity = entityIn(world, eid)
  const index = indexOf(entity, layer)
  const base = index === 0 ? entity.Animator.current[eid] : 0
  return (base ? entity.library.states[base - 1] : currentOn(readPlaying(entity), index)?.node.state)?.name
}

/** The clip that a layer shows, down through its sets, mixers, sequences and controllers. */
export function currentClip(world: World, eid: number, layer?: LayerRef): Registered<'state'> | undefined {
  const entity = entityIn(world, eid)
  const first = readPlaying(entity)
  weighPlaying(entity, first)
  const shown = shownOn(first, indexOf(entity, layer))
  return shown && clipIn(shown).node.state.name
}

/** The child that a playing controller or sequence is in, that a directional set shows, or that is a mixer's heaviest. */
export function currentChild(world: World, eid: number, state?: StateRef): Registered<'state'> | undefined {
  return copyIn(entityIn(world, eid), state)?.current?.node.state.name
}

/** Whether a state, or any, has influence: also while it is paused, finished or fading out. */
export function isPlaying(world: World, eid: number, state?: StateRef): boolean {
  const entity = entityIn(world, eid)
  if (state === undefined) return entity.Animator.first[eid] !== 0
  return isTree(entity) ? copyIn(entity, state) !== undefined : mayPlay(entity, findState(entity.library, state))
}

/**
 * Whether a state, by default the lowest layer's current one, has reached its end. Each layer remembers the last state
 * that ended, so this holds after it has stopped or handed over.
 */
export function isFinished(world: World, eid: number, state?: StateRef): boolean {
  const entity = entityIn(world, eid)
  const playing = copyIn(entity, state)
  if (playing) return hasFinished(reporterIn(playing))
  if (state === undefined) return lastEnded(entity, entity.Animator.layers[eid]) !== undefined
  return endedLast(entity, findState(entity.library, state))
}

/** Whether the entity, or one playing state, is paused. */
export function isPaused(world: World, eid: number, state?: StateRef): boolean {
  const entity = entityIn(world, eid)
  if (state === undefined) return (entity.Animator.flags[eid] & AnimatorFlag.Paused) !== 0
  return ((copyIn(entity, state)?.flags ?? 0) & Flag.Paused) !== 0
}

/** Whether a `freeze` holds the entity, so that a game can hold its movement too. */
export function isFrozen(world: World, eid: number): boolean {
  return (animatedStore(world, eid).Animator.flags[eid] & AnimatorFlag.Frozen) !== 0
}

/** The entity's speed, or one state's own; 0 for a state without influence. */
export function getSpeed(world: World, eid: number, state?: StateRef): number {
  const entity = entityIn(world, eid)
  return state === undefined ? entity.Animator.speed[eid] : (copyIn(entity, state)?.speed ?? 0)
}

/**
 * A state's position within its cycle, in seconds; 0 without influence. A mixer gives that of its heaviest synced clip,
 * and a controller that of the state that it is in.
 */
export function getTime(world: World, eid: number, state?: StateRef): number {
  const playing = copyIn(entityIn(world, eid), state)
  return playing ? locatePlaying(playing, position).time : 0
}

/** A state's weight in its layer, through its parents and summed over its copies, before any scaling to a total of 1. With `layer`, only the copies there count. */
export function getWeight(world: World, eid: number, state: StateRef, layer?: LayerRef): number {
  const entity = entityIn(world, eid)
  const found = findState(entity.library, state)
  const first = readPlaying(entity)
  const index = layer === undefined ? -1 : indexOf(entity, layer)
  let total = 0
  weighPlaying(entity, first)
  for (let copy = copyOf(first, found); copy; copy = copyOf(copy.after, found)) {
    if (index < 0 || copy.layer === index) total += copy.total
  }
  return total
}

/** A layer's weight: the factor from `setLayerWeight`, times its own fade in or out. An empty layer has no fade. */
export function getLayerWeight(world: World, eid: number, layer: LayerRef): number {
  const entity = entityIn(world, eid)
  weighLayers(entity)
  return layerWeight(entity, layerRow(entity.store, eid, findLayer(entity.library, layer).index))
}
