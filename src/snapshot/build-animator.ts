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
import { buildPlayback } from './build-playback'
import { restoreColumns, restoreFacing, restoreMotion } from './columns'
import { shapeOf } from './digests'
import { isOfThisRevision, restoreExactly } from './exact'
import { buildFade, findEasing, lookUp, type Job } from './job'
import { findNode } from './match'
import { mend } from './mend'
import type { SavedAnimator, SavedLayer, SavedPlayback } from './saved'

/** Gives an entity that has its library, and no rows, all that was saved. */
export function buildAnimator(job: Job, saved: SavedAnimator, sameLibrary: boolean): void {
  const { entity } = job
  const { store, eid } = entity
  restoreColumns(job, saved)
  const layers = matchLayers(job, saved.layers)
  const intact =
    isOfThisRevision(saved.exact) &&
    layers.every(
      (layer, i) =>
        layer &&
        layer.index >= (i ? (layers[i - 1]?.index ?? 0) : 0) &&
        saved.layers[i].playbacks.every((root) => isUnchanged(job, root)),
    )

  const recorded = store.recorded.count
  buildRows(job, saved, layers)
  if (!intact || !restoreExactly(entity, saved.exact)) {
    if (intact) {
      store.recorded.count = recorded
      clearEntity(store, eid)
      buildRows(job, saved, layers)
    }
    mend(job, saved.layers, layers)
    toSolo(entity)
  }
  if (!sameLibrary) include(store.dirty, eid)
  restoreMotion(entity, saved)
  showState(visit(store, eid))
  if (entity.library.channels.length > 0) startBlending(visit(store, eid))
}

function isUnchanged({ entity, matches }: Job, { place }: SavedPlayback): boolean {
  const node = matches.nodes[place]
  return node !== undefined && shapeOf(entity.binding, node.state) === matches.index.places[place].shape
}

/** If the lowest layer is gone, as `base` is once a library names its layers, today's lowest stands in for it. */
function matchLayers(job: Job, saved: readonly SavedLayer[]): (Layer | undefined)[] {
  const { layerByName, layers } = job.entity.library
  const found = saved.map(({ name }) => lookUp(job, 'layer', name, layerByName.get(name)))
  if (found.length > 0 && !found[0] && !found.includes(layers[0])) found[0] = layers[0]
  return found.map((layer, i) => (found.indexOf(layer) === i ? layer : undefined))
}

function buildRows(job: Job, saved: SavedAnimator, layers: readonly (Layer | undefined)[]): void {
  const { entity, matches } = job
  const { store, eid } = entity
  openTree(visit(store, eid))
  restoreFacing(entity, saved)
  // Each goes to the front of the list.
  for (let i = saved.kept.length - 1; i >= 0; i--) {
    const node = findNode(matches, eid, saved.kept[i])
    if (node?.parent?.kind === Kind.Controller) keepSlot(entity, node.parent, node.slot)
  }
  openLayer(entity, 0)
  for (let i = 0; i < layers.length; i++) {
    const layer = layers[i]
    if (layer) buildLayer(job, openLayer(entity, layer.index), saved.layers[i])
  }
  // Spawning a directional set turns its entity.
  restoreFacing(entity, saved)
  refresh(entity)
}

function buildLayer(job: Job, layer: number, saved: SavedLayer): void {
  const { entity } = job
  const { store, Group } = entity
  const { stateByName } = entity.library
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

  for (const queued of saved.queue) {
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
}
