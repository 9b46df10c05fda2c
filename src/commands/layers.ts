// All that one layer plays and has queued. A layer left out is the base layer.
import type { World } from 'bitecs'
import { EPSILON } from '../../components/limits'
import { isTree, visit, type Entity } from '../../components/store'
import { animatedStore } from '../../components/world'
import { unheardTypes } from '../../systems/events/fired'
import { toSolo } from '../../systems/solo/forms'
import { openTree, wake } from '../../systems/solo/open'
import { readPlaying } from '../../systems/solo/read'
import { firstIn } from '../../systems/solo/rows'
import { stopSoloLayer } from '../../systems/solo/stop'
import { fadeSeconds } from '../../systems/tree/ends'
import { fadeLayer, timeToFade, weighTree } from '../../systems/tree/fades'
import { layerRow } from '../../systems/tree/layers'
import { interrupt, stopGroup } from '../../systems/tree/lifecycle'
import { dequeue } from '../../systems/tree/queue'
import { refresh } from '../../systems/tree/refresh'
import { nodeOf, shownIn, timekeeperOf } from '../../systems/tree/rows'
import { dropUnheard } from '../../systems/tree/unheard'
import type { FadeTime } from '../library/definition'
import { findLayer, type LayerRef } from '../library/handles'
import type { Registered } from '../library/register'
import { readTime } from './arguments'
import { shownOn } from './find'

function indexOf({ library }: Entity, layer: LayerRef | undefined): number {
  return layer === undefined ? 0 : findLayer(library, layer).index
}

/** The states that have influence on a layer, oldest first and each once. Their children are not listed. */
export function playingStates(world: World, eid: number, layer?: LayerRef): Registered<'state'>[] {
  const entity = visit(animatedStore(world, eid), eid)
  const index = indexOf(entity, layer)
  const names = new Set<string>()
  for (let playing = readPlaying(entity); playing; playing = playing.after) {
    if (playing.layer === index && !playing.parent) names.add(playing.node.state.name)
  }
  return [...names]
}

/** The states in a layer's queue, in the order in which they will play. */
export function queuedStates(world: World, eid: number, layer?: LayerRef): Registered<'state'>[] {
  const entity = visit(animatedStore(world, eid), eid)
  const { Group, Queued } = entity.store
  const names = []
  for (let row = Group.queue[layerRow(entity.store, eid, indexOf(entity, layer))]; row; row = Queued.next[row]) {
    names.push(entity.library.states[Queued.state[row]].name)
  }
  return names
}

/** Drops what is queued on a layer. What plays goes on. */
export function clearQueue(world: World, eid: number, layer?: LayerRef): void {
  const entity = visit(animatedStore(world, eid), eid)
  const { store, library } = entity
  const index = indexOf(entity, layer)
  const row = layerRow(store, eid, index)
  if (!store.Group.queue[row]) return
  store.tracer?.command(eid, 'clearQueue', library.layers[index].name)
  entity.layer = index
  wake(entity)
  dequeue(entity, row)
}

/**
 * Interrupts all that a layer plays, drops its queue, fades it out and stops it. The next `play` there has full weight. It is
 * safe on every tick.
 */
export function stopLayer(world: World, eid: number, layer: LayerRef, fade: FadeTime = 0): void {
  const entity = visit(animatedStore(world, eid), eid)
  const { store, library, Playback, Group, Fade } = entity
  const { index, name } = findLayer(library, layer)
  const group = layerRow(store, eid, index)
  const plays = isTree(entity) || firstIn(entity, index) !== 0
  const shown = plays ? shownOn(readPlaying(entity), index) : undefined
  const span = readTime('fade', fade, shown?.node.state, store.request.fadeRoom)
  if (!group || (!shown && !Group.queue[group] && !unheardTypes(store, eid))) return

  store.tracer?.command(eid, 'stopLayer', name, fade)
  entity.layer = index
  if (fade === 0 && !isTree(entity) && !unheardTypes(store, eid) && stopSoloLayer(entity, index)) return
  openTree(entity)
  weighTree(entity)
  dropUnheard(entity, index, undefined, -1)
  dequeue(entity, group)
  const row = shownIn(entity, group)
  const seconds = row && fadeSeconds(entity, span, group, nodeOf(entity, timekeeperOf(entity, row)))
  const presence = Group.presence[group]
  if (seconds <= EPSILON) stopGroup(entity, group)
  else if (!presence || Fade.target[presence] !== 0 || timeToFade(entity, presence) > seconds + EPSILON) {
    Group.presence[group] = fadeLayer(entity, presence, 0, { seconds, easing: 0 })
    for (let other = Group.first[group]; other; other = Playback.next[other]) interrupt(entity, other)
  }
  refresh(entity)
  toSolo(entity)
}
