// Weights on their way: those of playbacks, of solo rows and of layers.
import { AnimatorFlag } from '../../components/animator'
import { EPSILON } from '../../components/limits'
import type { Entity } from '../../components/store'
import { freeRow, takeRow } from '../../components/table'
import { ease, Progress } from '../channels/easing'

/** How a fade goes: its seconds of the entity's time, and its easing. */
export interface Timing {
  seconds: number
  easing: number
}

export const AT_ONCE: Readonly<Timing> = { seconds: 0, easing: 0 }

/** `Playback` or `Solo`. */
interface Weighted {
  readonly weight: Float64Array
  readonly fade: Int32Array
}

/** A fade this close to its end, in seconds, ends with the one that is due. Twice the tolerance between moments. */
const TOGETHER = 2 * EPSILON

/** Sets a row of `Fade` off from its `value`. Without a duration it rests at the target. */
function aim({ Fade }: Entity, fade: number, target: number, { seconds, easing }: Timing, reports: boolean): void {
  const runs = seconds > EPSILON
  if (!runs) Fade.value[fade] = target
  Fade.from[fade] = Fade.value[fade]
  Fade.target[fade] = target
  Fade.progress[fade] = 0
  Fade.rate[fade] = runs ? 1 / seconds : 0
  Fade.easing[fade] = runs ? easing : 0
  Fade.reports[fade] = reports ? 1 : 0
}

/** Moves a row's weight to a target. Its present weight must have been worked out. */
export function fadeRow(entity: Entity, table: Weighted, row: number, target: number, timing: Timing, reports = false) {
  if (timing.seconds > EPSILON) {
    const fade = (table.fade[row] ||= takeRow(entity.store.fades))
    entity.Fade.value[fade] = table.weight[row]
    aim(entity, fade, target, timing, reports)
  } else {
    table.weight[row] = target
    table.fade[row] = dropFade(entity, table.fade[row])
  }
}

/** Moves one of a layer's two weights from where it was last worked out, and returns its row: 0 for a steady 1. */
export function fadeLayer(entity: Entity, fade: number, target: number, timing: Timing, reports = false): number {
  if (target === 1 && timing.seconds <= EPSILON) return dropFade(entity, fade)
  entity.Animator.flags[entity.eid] |= AnimatorFlag.Layered
  fade ||= takeWeight(entity, 1)
  aim(entity, fade, target, timing, reports)
  return fade
}

/** A row of `Fade` that stands at a weight, for `fadeLayer` to move. */
export function takeWeight({ store, Fade }: Entity, weight: number): number {
  const fade = takeRow(store.fades)
  Fade.value[fade] = weight
  return fade
}

export function dropFade({ store }: Entity, fade: number): 0 {
  if (fade) freeRow(store.fades, fade)
  return 0
}

/** Seconds of the entity's time from where its rows stand to the end of a fade; infinite for one that rests, or none. */
export function timeToFade({ Fade }: Entity, fade: number): number {
  return fade ? (1 - Fade.progress[fade]) / Fade.rate[fade] : Infinity
}

export function isOver({ Fade }: Entity, fade: number): boolean {
  return fade !== 0 && Fade.rate[fade] > 0 && 1 - Fade.progress[fade] <= TOGETHER * Fade.rate[fade]
}

/** How far a fade has come at `entity.ahead`, from 0 to 1. */
export function progressOf({ Fade, ahead }: Entity, fade: number): number {
  return Math.max(0, Math.min(Fade.progress[fade] + Fade.rate[fade] * ahead, 1))
}

/** Moves a fade on by `entity.ahead`. */
export function moveFade({ Fade, ahead }: Entity, fade: number): void {
  if (fade) Fade.progress[fade] += Fade.rate[fade] * ahead
}

/** The first of an entity's layers if any may have a queue or a weight of its own, and otherwise 0. */
export function busyLayers({ Animator, eid }: Entity): number {
  return Animator.flags[eid] & AnimatorFlag.Layered ? Animator.layers[eid] : 0
}

export function moveLayerFades(entity: Entity): void {
  const { Group } = entity
  for (let layer = busyLayers(entity); layer; layer = Group.next[layer]) {
    moveFade(entity, Group.factor[layer])
    moveFade(entity, Group.presence[layer])
  }
}

const progress = /* @__PURE__ */ new Progress()

/** Works out a fade's `value` at `entity.ahead`, and tells whether it is running. */
export function weighFade(entity: Entity, fade: number): boolean {
  const { Fade } = entity
  if (!fade || Fade.rate[fade] === 0) return false
  progress.value = Math.max(0, Math.min(Fade.progress[fade] + Fade.rate[fade] * entity.ahead, 1))
  // An easing may jump at its end, which counts as reached within the tolerance.
  if (Fade.easing[fade] && 1 - progress.value > TOGETHER * Fade.rate[fade]) ease(entity, Fade.easing[fade], progress)
  const eased = Math.max(0, Math.min(progress.value, 1))
  Fade.value[fade] = Fade.from[fade] * (1 - eased) + Fade.target[fade] * eased
  return true
}

/** Works out the weights of the entity's layers, and tells whether any is fading. */
export function weighLayers(entity: Entity): boolean {
  const { Group } = entity
  let fading = false
  for (let layer = busyLayers(entity); layer; layer = Group.next[layer]) {
    if (weighFade(entity, Group.factor[layer])) fading = true
    if (weighFade(entity, Group.presence[layer])) fading = true
  }
  return fading
}

/** Works out the weights of the entity's layers and of its rows, which follow each other by `links`. Tells whether any is fading. */
export function weighRows(entity: Entity, table: Weighted, links: Int32Array): boolean {
  let fading = false
  for (let row = entity.Animator.first[entity.eid]; row; row = links[row]) {
    if (!weighFade(entity, table.fade[row])) continue
    table.weight[row] = entity.Fade.value[table.fade[row]]
    fading = true
  }
  return weighLayers(entity) || fading
}

export function weighTree(entity: Entity): boolean {
  return weighRows(entity, entity.Playback, entity.Playback.after)
}
