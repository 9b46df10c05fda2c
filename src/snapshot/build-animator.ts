import { include } from '../../components/entity-set'
import { Cause, resetRequest } from '../../components/focus'
import { Kind, type Layer } from '../../components/library'
import { focusOn, openEntity } from '../../systems/catch-up'
import { clearEntity } from '../../systems/clear-entity'
import { keepSlot } from '../../systems/kept'
import { enqueue } from '../../systems/queue'
import { refresh } from '../../systems/refresh'
import { openLayer } from '../../systems/tree'
import { weighEntity } from '../../systems/update-weights'
import { buildPlayback } from './build-playback'
import { restoreColumns, restoreFacing, restoreMotion } from './columns'
import { shapeOf } from './digests'
import { resumeExactly } from './exact'
import { buildFade, findEasing, lookUp, type Job } from './job'
import { findNode } from './match'
import { mend } from './mend'
import type { SavedAnimator, SavedLayer, SavedPlayback } from './saved'

/** Gives an entity that has its library, and no rows, all that was saved. */
export function buildAnimator(job: Job, eid: number, saved: SavedAnimator, sameLibrary: boolean): void {
  const { store } = job
  focusOn(store, eid)
  restoreColumns(job, saved)
  const layers = matchLayers(job, saved.layers)
  const intact = layers.every(
    (layer, i) =>
      layer &&
      layer.index >= (i ? (layers[i - 1]?.index ?? 0) : 0) &&
      saved.layers[i].playbacks.every((root) => isUnchanged(job, root)),
  )

  const recorded = store.recorded.count
  buildRows(job, eid, saved, layers)
  if (!intact || !resumeExactly(store, saved.exact)) {
    if (intact) {
      store.recorded.count = recorded
      clearEntity(store, eid)
      buildRows(job, eid, saved, layers)
    }
    mend(job, saved.layers, layers)
  }
  if (!sameLibrary) include(store.dirty, eid)
  restoreMotion(store, saved)
  focusOn(store, eid)
  weighEntity(store)
}

function isUnchanged({ store, matches }: Job, { place }: SavedPlayback): boolean {
  const node = matches.nodes[place]
  return node !== undefined && shapeOf(store.focus.binding, node.state) === matches.index.places[place].shape
}

/** If the lowest layer is gone, as `base` is once a library names its layers, today's lowest stands in for it. */
function matchLayers(job: Job, saved: readonly SavedLayer[]): (Layer | undefined)[] {
  const { layerByName, layers } = job.store.focus.library
  const found = saved.map(({ name }) => lookUp(job, 'layer', name, layerByName.get(name)))
  if (found.length > 0 && !found[0] && !found.includes(layers[0])) found[0] = layers[0]
  return found.map((layer, i) => (found.indexOf(layer) === i ? layer : undefined))
}

function buildRows(job: Job, eid: number, saved: SavedAnimator, layers: readonly (Layer | undefined)[]): void {
  const { store, matches } = job
  openEntity(store, eid)
  restoreFacing(store, saved)
  // Each goes to the front of the list.
  for (let i = saved.kept.length - 1; i >= 0; i--) {
    const node = findNode(matches, eid, saved.kept[i])
    if (node?.parent?.kind === Kind.Controller) keepSlot(store, node.parent, node.slot)
  }
  openLayer(store, 0)
  for (let i = 0; i < layers.length; i++) {
    const layer = layers[i]
    if (layer) buildLayer(job, openLayer(store, layer.index), saved.layers[i])
  }
  // Spawning a directional set turns its entity.
  restoreFacing(store, saved)
  refresh(store)
}

function buildLayer(job: Job, layer: number, saved: SavedLayer): void {
  const { store } = job
  const { Group, Animator, focus } = store
  const { stateByName } = focus.library
  Group.frame[layer] = saved.frame
  Group.flip[layer] = saved.flip
  Group.ended[layer] = saved.ended === undefined ? 0 : (stateByName.get(saved.ended)?.index ?? -1) + 1
  Group.factor[layer] = buildFade(job, saved.factor)
  for (let i = 0; i < saved.playbacks.length; i++) {
    job.unchanged = isUnchanged(job, saved.playbacks[i])
    const row = buildPlayback(job, layer, saved.playbacks[i], true)
    if (i === saved.current) Group.current[layer] = row
  }
  if (Group.first[layer]) Group.presence[layer] = buildFade(job, saved.presence)

  const last = Animator.serial[focus.eid]
  for (const queued of saved.queue) {
    const state = lookUp(job, 'state', queued.state, stateByName.get(queued.state))
    if (!state) continue
    const request = resetRequest(store.request, Cause.Queue)
    request.fade = queued.fade
    request.startTime = queued.startTime
    request.fadeMode = queued.fadeMode
    request.easing = queued.easing === undefined ? undefined : findEasing(job, queued.easing)
    request.speed = queued.speed
    // It takes the next serial.
    Animator.serial[focus.eid] = job.firstSerial + queued.play - 1
    enqueue(store, layer, state)
  }
  Animator.serial[focus.eid] = last
}
