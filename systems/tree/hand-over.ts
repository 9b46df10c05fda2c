// What follows the end of a state in a tree.
import { Type } from '../../components/events'
import { Kind } from '../../components/library'
import { EPSILON } from '../../components/limits'
import { Flag } from '../../components/playback'
import { Cause, resetRequest } from '../../components/request'
import type { Entity } from '../../components/store'
import { childEnd, fadeSeconds } from './ends'
import { fadeLayer, weighTree } from './fades'
import { interrupt, stopGroup } from './lifecycle'
import { takeQueued } from './queue'
import { refresh } from './refresh'
import { currentChild, hostOf, layerOf, nodeOf, reporterOf } from './rows'
import { followingChild } from './sequence'
import { switchState } from './switch-state'
import { report } from './windows'

/** Ends the state that a clock decides for. */
export function endState(entity: Entity, clock: number): void {
  const { Playback, Group } = entity
  const row = reporterOf(entity, clock)
  const group = Playback.group[row]
  const host = Group.host[group]
  const flags = (Playback.flags[row] |= Flag.Ended)
  if (!(flags & Flag.Leaving)) {
    report(entity, Type.End, row)
    Group.ended[layerOf(entity, row)] = nodeOf(entity, row).state.index + 1
  }
  // Those that kept in step with it go back to their own pace.
  if (entity.library.hasSyncGroups) refresh(entity)
  if (Group.current[group] !== row || flags & Flag.Outgoing) return
  if (!host) return handOver(entity, group)

  if (nodeOf(entity, host).kind !== Kind.Sequence) return
  Playback.time[host] = childEnd(entity, host)
  if (nodeOf(entity, clock).track.ends[0] < Infinity) return
  for (let above = host; above; above = hostOf(entity, above)) Playback.flags[above] &= ~Flag.Released
}

/** Goes on from a layer's current state, which has ended. */
export function handOver(entity: Entity, layer: number): void {
  const { request } = entity.store
  const row = entity.Group.current[layer]
  const { next, fadeOut } = nodeOf(entity, row).state
  if (entity.Group.queue[layer]) startQueued(entity, layer)
  else if (next) switchState(entity, layer, next.root, resetRequest(request, Cause.Next))
  else if (fadeOut) fadeLayerOut(entity, layer, row)
}

export function startQueued(entity: Entity, layer: number): void {
  const { request } = entity.store
  switchState(entity, layer, takeQueued(entity, layer, request), request)
}

function fadeLayerOut(entity: Entity, layer: number, row: number): void {
  const { Group } = entity
  const node = nodeOf(entity, row)
  const seconds = fadeSeconds(entity, node.state.fadeOut, layer, node)
  if (seconds <= EPSILON) stopGroup(entity, layer)
  else {
    weighTree(entity)
    Group.presence[layer] = fadeLayer(entity, Group.presence[layer], 0, { seconds, easing: node.state.easing })
    interrupt(entity, row)
  }
  refresh(entity)
}

/** Hands over to a sequence's next child, or from the last to the first. */
export function nextChild(entity: Entity, row: number): void {
  const { Playback } = entity
  const { request } = entity.store
  const { slot } = nodeOf(entity, currentChild(entity, row))
  const node = followingChild(request, nodeOf(entity, row), slot, (Playback.flags[row] & Flag.Reversed) !== 0)
  switchState(entity, Playback.inner[row], node, request)
}
