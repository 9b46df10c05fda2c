import type { World } from 'bitecs'
import { AnimationError } from '../../components/error'
import { Mode, type State } from '../../components/library'
import { limits } from '../../components/limits'
import { Flag } from '../../components/playback'
import type { Store } from '../../components/store'
import { animatedStore } from '../../components/world'
import { catchUp, focusOn, focusOnCommand, openEntity } from '../../systems/catch-up'
import { hastenFade } from '../../systems/choose-fade'
import { cut } from '../../systems/cut'
import { dropUnheard, startsUnheard } from '../../systems/drop-events'
import { firstGhost } from '../../systems/ghosts'
import { leadsOther } from '../../systems/lead'
import { interrupt } from '../../systems/lifecycle'
import { prefetchFocused } from '../../systems/prefetch'
import { dequeue, enqueue, startQueued } from '../../systems/queue'
import { refresh } from '../../systems/refresh'
import { layerRow, newestCopy } from '../../systems/rows'
import { sleepEarly } from '../../systems/sleep'
import { switchState } from '../../systems/switch-state'
import { openLayer } from '../../systems/tree'
import { findState, type StateRef } from '../library/handles'
import { libraryIn, readPlayOptions, type PlayOptions } from './arguments'

/**
 * Makes a state the current one of its layer, and fades the others out. Playing the current state again does nothing,
 * so it is safe on every tick; to restart it, give `startTime` or `fadeMode: 'fromStart'`.
 */
export function play(world: World, eid: number, state: StateRef, options?: PlayOptions): void {
  const store = animatedStore(world, eid)
  playState(store, eid, findState(libraryIn(store, eid), state), options)
}

/** As `play`, but for a name that the entity's library lacks it returns `false` and does not throw. */
export function tryPlay(world: World, eid: number, state: StateRef, options?: PlayOptions): boolean {
  const library = libraryIn(animatedStore(world, eid), eid)
  if (typeof state === 'string' && !library.stateByName.has(state)) return false
  play(world, eid, state, options)
  return true
}

export function playState(store: Store, eid: number, state: State, options?: PlayOptions): void {
  const { Playback, request } = store
  const index = readPlayOptions(store, libraryIn(store, eid), state, options)
  const restarts = (request.startTime ?? state.startTime) || (request.fadeMode ?? state.fadeMode) === Mode.FromStart
  const switches = restarts || (index === 0 && leadsOther(store, eid, state))
  const current = switches ? 0 : currentCopy(store, layerRow(store, eid, index), state)
  if (current && !(Playback.flags[current] & Flag.Outgoing)) {
    if (store.delivering) replaceUnheard(store, eid, current)
    return adjustCurrent(store, eid, current)
  }

  focusOnCommand(store, eid)
  store.tracer?.command(eid, 'play', state.name, options)
  // A listener's command may have events to take back.
  if (index === 0 && !store.delivering && cut(store, state.root)) return
  prefetchFocused(store)
  catchUp(store)
  const layer = openLayer(store, index)
  if (store.delivering) {
    const resumed = restarts ? 0 : newestCopy(store, layer, state.root)
    const playsOn = resumed && !(Playback.flags[resumed] & (Flag.Quiet | Flag.Ended))
    dropUnheard(store, index, undefined, playsOn ? Playback.serial[resumed] : -1)
  }
  if (!currentCopy(store, layer, state)) dequeue(store, layer)
  switchState(store, layer, state.root)
  sleepEarly(store)
}

/** A layer's current playback if that is of this state, or else 0. */
function currentCopy({ Group, Playback }: Store, layer: number, state: State): number {
  const current = Group.current[layer]
  return current && Playback.node[current] === state.root.index ? current : 0
}

/** A listener that plays what a hand-over starts later in this update has replaced the state that it knows of. */
function replaceUnheard(store: Store, eid: number, current: number): void {
  const { Playback, Group } = store
  const layer = Playback.group[current]
  focusOn(store, eid)
  if (!startsUnheard(store, Playback.serial[current])) return
  openEntity(store, eid)
  dropUnheard(store, Group.layer[layer], undefined, Playback.serial[current])
  for (let row = Group.first[layer]; row; row = Playback.next[row]) {
    if (row !== current && Playback.flags[row] & Flag.Outgoing) interrupt(store, row)
  }
  refresh(store)
}

/** Applies the options of a play to the state that is current already. */
function adjustCurrent(store: Store, eid: number, row: number): void {
  const { Playback, request } = store
  const fading = Playback.fade[row] || store.Group.presence[Playback.group[row]] || firstGhost(store, eid)
  const changesSpeed = !Number.isNaN(request.speed) && request.speed !== Playback.speed[row]
  if (!changesSpeed && !(fading && request.fade)) return
  openEntity(store, eid)
  if (changesSpeed) Playback.speed[row] = request.speed
  if (fading && request.fade) hastenFade(store, row, request.fade)
  refresh(store)
}

/**
 * Plays a state after the current one, and after those queued before it. Its fade is timed to finish as the current
 * state ends. It starts at once if nothing plays or the current state has ended; an endless loop holds the queue up.
 */
export function queue(world: World, eid: number, state: StateRef, options?: PlayOptions): void {
  const store = animatedStore(world, eid)
  const { Playback, Group, Queued } = store
  const library = libraryIn(store, eid)
  const queued = findState(library, state)
  const index = readPlayOptions(store, library, queued, options)
  let length = 0
  for (let row = Group.queue[layerRow(store, eid, index)]; row; row = Queued.next[row]) length++
  if (length >= limits.queue) {
    throw new AnimationError('limit-exceeded', `Entity ${eid} has reached the limit "queue" of ${limits.queue} states.`)
  }

  openEntity(store, eid)
  store.tracer?.command(eid, 'queue', queued.name, options)
  const layer = openLayer(store, index)
  const current = Group.current[layer]
  enqueue(store, layer, queued)
  if (length === 0 && (!current || Playback.flags[current] & (Flag.Ended | Flag.Outgoing))) startQueued(store, layer)
}
