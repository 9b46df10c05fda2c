import type { World } from 'bitecs'
import { Cause, resetRequest } from '../../components/focus'
import type { State } from '../../components/library'
import { EPSILON } from '../../components/limits'
import { Flag } from '../../components/playback'
import type { Store } from '../../components/store'
import { animatedStore } from '../../components/world'
import { openEntity } from '../../systems/catch-up'
import { measureFade } from '../../systems/choose-fade'
import { dropUnheard } from '../../systems/drop-events'
import { fadeLayer, fadePlayback, weighFades } from '../../systems/fades'
import { interrupt, stopPlayback } from '../../systems/lifecycle'
import { refresh } from '../../systems/refresh'
import { newestCopy } from '../../systems/rows'
import { addPlayback, revive } from '../../systems/switch-state'
import { openLayer } from '../../systems/tree'
import type { FadeTime } from '../library/definition'
import { findLayer, findState, type LayerRef, type StateRef } from '../library/handles'
import { checkAmount, libraryIn, readTime } from './arguments'

/** Whether a running fade gets to `focus.target` within `focus.duration`, so that a call on every tick leaves it be. */
function isOnItsWay({ Fade, focus }: Store, fade: number): boolean {
  const left = (1 - Fade.progress[fade]) / Fade.rate[fade]
  return fade !== 0 && Fade.target[fade] === focus.target && left <= focus.duration + EPSILON
}

/** The newest playback of a state on any layer, preferring the state's own, or 0. */
function blendedPlayback(store: Store, state: State): number {
  let found = 0
  for (let layer = store.Animator.layers[store.focus.eid]; layer; layer = store.Group.next[layer]) {
    const row = newestCopy(store, layer, state.root)
    if (row && (!found || store.Group.layer[layer] === state.layer)) found = row
  }
  return found
}

/**
 * Moves one state's weight, at once or over `fade`, and leaves the others and the current state alone. The state starts
 * if it is not playing, and stops when its weight reaches 0.
 */
export function blend(world: World, eid: number, state: StateRef, weight: number, fade: FadeTime = 0): void {
  const store = animatedStore(world, eid)
  const { Playback, Group, focus } = store
  const blended = findState(libraryIn(store, eid), state)
  checkAmount('weight', weight)
  const span = readTime('fade', fade, blended, resetRequest(store.request, Cause.Play).fadeRoom)

  openEntity(store, eid)
  store.tracer?.command(eid, 'blend', blended.name, weight)
  weighFades(store)
  let row = blendedPlayback(store, blended)
  if (!row && weight === 0) return
  const layer = row ? Playback.group[row] : openLayer(store, blended.layer)
  measureFade(store, span, layer, blended.root)
  const { duration } = focus

  const spent = Flag.Ended | Flag.Outgoing
  if (weight === 0) {
    dropUnheard(store, Group.layer[layer], blended, -1)
    if (blended.eventsWhileFading && !(Playback.flags[row] & Flag.Unheard)) Playback.flags[row] |= Flag.Outgoing
    else interrupt(store, row)
  } else if (row && (Playback.flags[row] & spent) !== spent) revive(store, row)
  else row = addPlayback(store, layer, blended.root, blended.startTime, true)

  focus.duration = duration
  focus.target = weight
  focus.easing = blended.easing
  if (weight === 0 && duration <= EPSILON) stopPlayback(store, row)
  else if (
    !isOnItsWay(store, Playback.fade[row]) &&
    (Playback.fade[row] || Playback.weight[row] !== weight || weight === 0)
  ) {
    fadePlayback(store, row, weight > Playback.weight[row])
  }
  // A layer that was fading out after its last state would take this one with it.
  const presence = Group.presence[layer]
  if (weight > 0 && presence && store.Fade.target[presence] === 0) keepLayer(store, layer)
  refresh(store)
}

/** Fades a layer back in over `focus.duration`, while the state that ended it fades out within it. */
function keepLayer(store: Store, layer: number): void {
  const { Group, focus } = store
  const ended = Group.current[layer]
  focus.value = store.Fade.value[Group.presence[layer]]
  focus.target = 1
  Group.presence[layer] = fadeLayer(store, Group.presence[layer], false)
  focus.target = 0
  if (ended && focus.duration > EPSILON) fadePlayback(store, ended, false)
  else if (ended) stopPlayback(store, ended)
}

/**
 * Sets a layer's weight, at once or over `fade` seconds. It is a factor of its own, which `play` never changes.
 */
export function setLayerWeight(
  world: World,
  eid: number,
  layer: LayerRef,
  weight: number,
  fade: number | `${number}s` = 0,
): void {
  const store = animatedStore(world, eid)
  const { Group, Fade, focus } = store
  const { index, name } = findLayer(libraryIn(store, eid), layer)
  checkAmount('weight', weight)
  const seconds = typeof fade === 'string' && /\ds$/.test(fade) ? Number(fade.slice(0, -1)) : (fade as number)
  checkAmount('fade', seconds)

  openEntity(store, eid)
  store.tracer?.command(eid, 'setLayerWeight', name, weight)
  weighFades(store)
  const row = openLayer(store, index)
  const factor = Group.factor[row]
  focus.value = factor ? Fade.value[factor] : 1
  focus.duration = focus.value === weight ? 0 : seconds
  focus.target = weight
  focus.easing = 0
  if (!isOnItsWay(store, factor)) Group.factor[row] = fadeLayer(store, factor, false)
}
