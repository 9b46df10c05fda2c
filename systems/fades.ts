import { EPSILON } from '../components/limits'
import type { Store } from '../components/store'
import { freeRow, takeRow } from '../components/table'
import { ease } from './easing'

/**
 * Points a row of `Fade` (a new one for 0) from `focus.value` to `focus.target`, over `focus.duration` with
 * `focus.easing`, and returns it. Without a duration it rests at the target.
 */
function aim(store: Store, existing: number, reports: boolean): number {
  const { Fade, focus } = store
  const fade = existing || takeRow(store.fades)
  const runs = focus.duration > EPSILON
  Fade.from[fade] = runs ? focus.value : focus.target
  Fade.target[fade] = focus.target
  Fade.progress[fade] = 0
  Fade.rate[fade] = runs ? 1 / focus.duration : 0
  Fade.easing[fade] = runs ? focus.easing : 0
  Fade.reports[fade] = reports ? 1 : 0
  return fade
}

/** Moves a playback's weight to `focus.target`. Its present weight must have been worked out. */
export function fadePlayback(store: Store, row: number, reports: boolean): void {
  const { Playback, focus } = store
  if (focus.duration > EPSILON) {
    focus.value = Playback.weight[row]
    Playback.fade[row] = aim(store, Playback.fade[row], reports)
  } else {
    Playback.weight[row] = focus.target
    Playback.fade[row] = dropFade(store, Playback.fade[row])
  }
}

/** Moves one of a layer's two weights from `focus.value` to `focus.target`, and returns its row: 0 for a steady 1. */
export function fadeLayer(store: Store, fade: number, reports: boolean): number {
  const { focus } = store
  if (focus.target === 1 && focus.duration <= EPSILON) return dropFade(store, fade)
  const aimed = aim(store, fade, reports)
  store.Fade.value[aimed] = store.Fade.from[aimed]
  return aimed
}

export function dropFade(store: Store, fade: number): 0 {
  if (fade) freeRow(store.fades, fade)
  return 0
}

/** Sets `focus.value` to a fade's weight as of `focus.ahead`. */
function weighFade(store: Store, fade: number): void {
  const { Fade, focus } = store
  focus.value = Math.min(1, Fade.progress[fade] + Fade.rate[fade] * focus.ahead)
  easeProgress(store, Fade.easing[fade])
  focus.value = Fade.from[fade] * (1 - focus.value) + Fade.target[fade] * focus.value
}

/** Turns a fade's progress in `focus.value` into how far its weights have come, from 0 to 1. */
export function easeProgress(store: Store, easing: number): void {
  if (easing) ease(store, easing)
  store.focus.value = Math.max(0, Math.min(1, store.focus.value))
}

/** Works out the weights of all that the focused entity is fading, and tells whether anything is. */
export function weighFades(store: Store): boolean {
  const { Animator, Playback, Group, Fade } = store
  const { eid } = store.focus
  let fading = false
  for (let row = Animator.first[eid]; row; row = Playback.after[row]) {
    const fade = Playback.fade[row]
    if (!fade) continue
    weighFade(store, fade)
    Playback.weight[row] = store.focus.value
    fading = true
  }
  for (let layer = Animator.layers[eid]; layer; layer = Group.next[layer]) {
    for (let i = 0; i < 2; i++) {
      const fade = i ? Group.presence[layer] : Group.factor[layer]
      if (!fade || Fade.rate[fade] === 0) continue
      weighFade(store, fade)
      Fade.value[fade] = store.focus.value
      fading = true
    }
  }
  return fading
}

/** Sets `focus.value` to a layer's weight, as last worked out. */
export function weighLayer({ Group, Fade, focus }: Store, layer: number): void {
  const factor = Group.factor[layer]
  const presence = Group.presence[layer]
  focus.value = (factor ? Fade.value[factor] : 1) * (presence ? Fade.value[presence] : 1)
}

/** Whether a layer has weight, or is just setting out to gain some. */
export function layerHasWeight({ Group, Fade }: Store, layer: number): boolean {
  const factor = Group.factor[layer]
  return !factor || Fade.from[factor] > 0 || Fade.target[factor] > 0
}
