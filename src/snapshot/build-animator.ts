import { include } from '../../components/entity-set'
import { Kind, type Layer } from '../../components/library'
import { Cause, resetRequest } from '../../components/request'
import { visit } from '../../components/store'
import { clearEntity } from '../../systems/solo/clear'
import { toSolo } from '../../systems/solo/forms'
import { openTree, showState } from '../../systems/solo/open'
import { startBlending } from '../../systems/solo/weigh'
import { keepSlot } from '../../systems/tree/kept'
import { openLayer } from '../../systems/tree/layers'
import { enqueue } from '../../systems/tree/queue'
import { refresh } from '../../systems/tree/refresh'
import { speedOf } from '../../systems/tree/sleep'
import { buildPlayback } from './build-playback'
import { buildSoloLayer } from './build-solo'
import { restoreColumns, restoreFacing, restoreMotion } from './columns'
import { isOfThisRevision, restoreExactly, wasSolo } from './exact'
import { buildFade, findEasing, isUnchanged, lookUp, type Job } from './job'
import { findNode } from './match'
import { mend } from './mend'
import type { SavedAnimator, SavedLayer } from './saved'

/** What each of an entity's saved layers is today. */
type Layers = readonly (Layer | undefined)[]

/** Gives an entity that has its library, and no rows, all that was saved. */
export function buildAnimator(job: Job, saved: SavedAnimator, sameLibrary: boolean): void {
  const { entity } = job
  const { store, eid } = entity
  restoreColumns(job, saved)
  const layers = matchLayers(job, saved.layers)
  const intact = isOfThisRevision(saved.exact) && isIntact(job, saved, layers)
  const solo = intact && wasSolo(saved.exact) && !store.onlyTrees
  if (!(solo && resume(job, saved, layers, true)) && !(intact && resume(job, saved, layers, false))) {
    buildRows(job, saved, layers, false)
    mend(job, saved.layers, layers)
    toSolo(entity)
  }
  if (!sameLibrary) include(store.dirty, eid)
  restoreMotion(entity, saved)
  showState(visit(store, eid))
  if (entity.library.channels.length > 0) startBlending(visit(store, eid))
}

/** Whether all layers are still there, in their order, and all states on them are unchanged. */
function isIntact(job: Job, saved: SavedAnimator, layers: Layers): boolean {
  for (let i = 0, below = -1; i < layers.length; i++) {
    const index = layers[i]?.index ?? -1
    if (index <= below) return false
    below = index
    const { playbacks } = saved.layers[i]
    for (let j = 0; j < playbacks.length; j++) if (!isUnchanged(job, playbacks[j])) return false
  }
  return true
}

/** Builds the entity with its exact numbers. If those do not hold up, it leaves it without rows and returns `false`. */
function resume(job: Job, saved: SavedAnimator, layers: Layers, solo: boolean): boolean {
  const { store, eid } = job.entity
  const recorded = store.recorded.count
  if (buildRows(job, saved, layers, solo) && restoreExactly(job.entity, saved.exact)) return true
  store.recorded.count = recorded
  clearEntity(store, eid)
  return false
}

/** If the lowest layer is gone, as `base` is once a library names its layers, today's lowest stands in for it. */
function matchLayers(job: Job, saved: readonly SavedLayer[]): Layers {
  const { layerByName, layers } = job.entity.library
  const found = new Array<Layer | undefined>(saved.length)
  for (let i = 0; i < saved.length; i++) {
    const layer = lookUp(job, 'layer', saved[i].name, layerByName.get(saved[i].name))
    found[i] = i > 0 && found.includes(layer) ? undefined : layer
  }
  if (found.length > 0 && !found[0] && !found.includes(layers[0])) found[0] = layers[0]
  return found
}

/** A tree can always be built; `buildSoloLayer` may refuse. */
function buildRows(job: Job, saved: SavedAnimator, layers: Layers, solo: boolean): boolean {
  const { entity, matches } = job
  const { store, eid } = entity
  visit(store, eid)
  if (!solo) openTree(entity)
  restoreFacing(entity, saved)
  // Each goes to the front of the list.
  for (let i = saved.kept.length - 1; i >= 0; i--) {
    const node = findNode(matches, eid, saved.kept[i])
    if (node?.parent?.kind === Kind.Controller) keepSlot(entity, node.parent, node.slot)
  }
  openLayer(entity, 0)
  for (let i = 0; i < layers.length; i++) {
    const layer = layers[i]
    if (layer && !buildLayer(job, openLayer(entity, layer.index), saved.layers[i], solo)) return false
  }
  if (solo) return speedOf(entity) > 0
  // Spawning a directional set turns its entity.
  restoreFacing(entity, saved)
  refresh(entity)
  return true
}

function buildLayer(job: Job, layer: number, saved: SavedLayer, solo: boolean): boolean {
  const { entity } = job
  const { store, Group } = entity
  const { stateByName } = entity.library
  Group.frame[layer] = saved.frame
  Group.flip[layer] = saved.flip
  Group.ended[layer] = saved.ended === undefined ? 0 : (stateByName.get(saved.ended)?.index ?? -1) + 1
  Group.factor[layer] = buildFade(job, saved.factor)
  if (solo && !buildSoloLayer(job, layer, saved)) return false
  for (let i = 0; !solo && i < saved.playbacks.length; i++) {
    job.unchanged = isUnchanged(job, saved.playbacks[i])
    const row = buildPlayback(job, layer, saved.playbacks[i], true)
    if (i === saved.current) Group.current[layer] = row
  }
  if (solo ? saved.current >= 0 : Group.first[layer]) Group.presence[layer] = buildFade(job, saved.presence)

  for (let i = 0; i < saved.queue.length; i++) {
    const queued = saved.queue[i]
    const state = lookUp(job, 'state', queued.state, stateByName.get(queued.state))
    if (!state) continue
    const request = resetRequest(store.request, Cause.Queue)
    request.fade = queued.fade
    request.startTime = queued.startTime
    request.fadeMode = queued.fadeMode
    request.easing = queued.easing === undefined ? undefined : findEasing(job, queued.easing)
    request.speed = queued.speed
    request.serial = job.firstSerial + queued.play
    enqueue(entity, layer, state, request)
  }
  return true
}
