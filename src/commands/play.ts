import type { World } from 'bitecs'
import { AnimationError } from '../../components/error'
import { Mode, Unit, type State } from '../../components/library'
import { limits } from '../../components/limits'
import { Flag } from '../../components/playback'
import { visit, type Entity, type Store } from '../../components/store'
import { animatedStore } from '../../components/world'
import { fetchColumns } from '../../systems/solo/fetch'
import { toSolo, toTree } from '../../systems/solo/forms'
import { startQueuedRow } from '../../systems/solo/hand-over'
import { readPlaying, steadyState } from '../../systems/solo/read'
import { openEntity, wake } from '../../systems/solo/open'
import { changeState } from '../../systems/solo/switch-state'
import { weighEntity } from '../../systems/solo/weigh'
import { busyLayers } from '../../systems/tree/fades'
import { layerRow, openLayer } from '../../systems/tree/layers'
import { dequeue, enqueue } from '../../systems/tree/queue'
import { fadeBetween, modeOf, nextSerial } from '../../systems/tree/start'
import { findState, type StateHandle, type StateRef } from '../library/handles'
import { FASTEST_SPEED } from '../library/span'
import { adjustCurrent, hushReplaced, takeBack } from './adjust'
import { libraryIn, readPlayOptions, type PlayOptions } from './arguments'
import { currentOn, newestOn, shownOn } from './find'
import { lengthOf } from './length'
import { noteRestart } from './warnings'

/**
 * Makes a state the current one of its layer, and fades the others out. Playing the current state again does nothing,
 * so it is safe on every tick; to restart it, give `startTime` or `fadeMode: 'fromStart'`.
 */
export function play(world: World, eid: number, state: StateRef, options?: PlayOptions): void {
  const store = animatedStore(world, eid)
  const { Animator } = store
  const { library, repeatable } = store.bindings[Animator.library[eid]]
  const current = options === undefined && store.delivering === false ? repeatable[Animator.current[eid]] : undefined
  if (current !== undefined && (typeof state === 'string' ? state === current.name : state === current)) return
  const found = findState(library, state)
  // It may have been named by an alias.
  if (found.name !== current?.name) playState(store, eid, found, options)
}

/** As `play`, but for a name that the entity's library lacks it returns `false` and does not throw. */
export function tryPlay(world: World, eid: number, state: string | StateHandle, options?: PlayOptions): boolean {
  const library = libraryIn(animatedStore(world, eid), eid)
  if (typeof state === 'string' && !library.stateByName.has(state)) return false
  play(world, eid, state, options)
  return true
}

export function playState(store: Store, eid: number, state: State, options?: PlayOptions): void {
  const { request, Group } = store
  const entity = visit(store, eid)
  const index = (entity.layer = readPlayOptions(request, entity.library, state, options))
  if (options !== undefined) resolveOptions(entity, index, state, options, false)
  const restarts = (request.startTime ?? state.startTime) !== undefined || modeOf(request, state) === Mode.FromStart
  if (!restarts && isCurrent(entity, index, state)) return adjustCurrent(entity, index, request)

  fetchColumns(store, eid)
  if (state.startTime !== undefined && !request.startTime && isCurrent(entity, index, state)) noteRestart(entity, state)
  store.tracer?.command(eid, 'play', state.name, options)
  openEntity(entity)
  const layer = index > 0 ? openLayer(entity, index) : store.Animator.layers[eid]
  if (store.delivering) takeBack(entity, index, restarts ? -1 : resumedPlay(entity, index, state))
  if (busyLayers(entity) && Group.queue[layer] && currentOn(readPlaying(entity), index)?.node !== state.root)
    dequeue(entity, layer)
  const recorded = store.recorded.count
  changeState(entity, index, state.root, request)
  if (store.delivering) hushReplaced(entity, index, recorded)
  toSolo(entity)
}

/** Turns a `duration` into the request's speed, and a `minFade` into the amount of its `'remaining'` fade. */
function resolveOptions(entity: Entity, index: number, state: State, options: PlayOptions, queues: boolean): void {
  const { request, Group, Queued } = entity.store
  const { duration, minFade } = options
  const speed = duration === undefined ? 0 : Math.min(lengthOf(entity, state) / duration, FASTEST_SPEED)
  if (speed > 0) request.speed = state.speed < 0 ? -speed : speed
  if (minFade === undefined) return

  let from = currentOn(readPlaying(entity), index)?.node.state
  for (let row = queues ? Group.queue[layerRow(entity.store, entity.eid, index)] : 0; row; row = Queued.next[row]) {
    from = entity.library.states[Queued.state[row]]
  }
  if (fadeBetween(entity, request, from, state)?.unit !== Unit.Remaining) return
  request.fade = request.fadeRoom
  request.fade.unit = Unit.Remaining
  request.fade.amount = minFade
}

function isCurrent(entity: Entity, index: number, state: State): boolean {
  return index === 0 ? entity.Animator.current[entity.eid] === state.index + 1 : steadyState(entity, index) === state
}

/** The number of the play that goes on when a state that is still heard while it fades out is played again, or −1. */
function resumedPlay(entity: Entity, index: number, state: State): number {
  const copy = newestOn(readPlaying(entity), index, state)
  return copy && !(copy.flags & (Flag.Quiet | Flag.Ended)) ? copy.serial : -1
}

/**
 * Plays a state after the current one, and after those queued before it. Its fade is timed to finish as the current
 * state ends. It starts at once if nothing plays or the current state has ended; an endless loop holds the queue up.
 */
export function queue(world: World, eid: number, state: StateRef, options?: PlayOptions): void {
  const store = animatedStore(world, eid)
  const { Group, Queued, request } = store
  const entity = visit(store, eid)
  const queued = findState(entity.library, state)
  const index = (entity.layer = readPlayOptions(request, entity.library, queued, options))
  if (options !== undefined) resolveOptions(entity, index, queued, options, true)
  let length = 0
  for (let row = Group.queue[layerRow(store, eid, index)]; row; row = Queued.next[row]) length++
  if (length >= limits.queue) {
    throw new AnimationError('limit-exceeded', `Entity ${eid} has reached the limit "queue" of ${limits.queue} states.`)
  }

  store.tracer?.command(eid, 'queue', queued.name, options)
  wake(entity)
  const layer = openLayer(entity, index)
  weighEntity(entity)
  const current = shownOn(readPlaying(entity), index)
  request.serial = nextSerial(entity)
  enqueue(entity, layer, queued, request)
  if (length === 0 && (!current || current.flags & (Flag.Ended | Flag.Outgoing))) startQueuedRow(entity, index)
  // Only a tree can follow the heaviest.
  else if (current && !current.isCurrent) toTree(entity)
  toSolo(entity)
}
