// Finding one's way among the playbacks of a tree.
import { hasClock, Kind, type Node } from '../../components/library'
import { EPSILON } from '../../components/limits'
import { Flag, REACH_SHIFT } from '../../components/playback'
import type { Entity } from '../../components/store'
import { layerRow } from './layers'

export function nodeOf({ library, Playback }: Entity, row: number): Node {
  return library.nodes[Playback.node[row]]
}

/** The playback whose child this is, or 0 on a layer. */
export function hostOf({ Group, Playback }: Entity, row: number): number {
  return Group.host[Playback.group[row]]
}

/** The current child of a sequence or controller, the heaviest of a mixer, the shown one of a set; 0 for a clip. */
export function currentChild({ Group, Playback }: Entity, row: number): number {
  return Group.current[Playback.inner[row]]
}

export function firstChild({ Group, Playback }: Entity, row: number): number {
  return Group.first[Playback.inner[row]]
}

/** The clip whose frame a playback shows. */
export function shownClip(entity: Entity, row: number): number {
  while (entity.Playback.inner[row]) row = currentChild(entity, row)
  return row
}

/** The playback that reports lifecycle events for this one: itself, or the mixer or set at the top of its chain. */
export function reporterOf(entity: Entity, row: number): number {
  for (let depth = nodeOf(entity, row).depth; depth > 0; depth--) row = hostOf(entity, row)
  return row
}

/** The playback that holds the clock of a mixer or set; any other holds its own. */
export function driverOf(entity: Entity, row: number): number {
  while (!hasClock(nodeOf(entity, row).kind)) row = entity.Group.driver[entity.Playback.inner[row]]
  return row
}

/** The playback whose end is that of a mixer or set; any other decides its own. */
export function deciderOf(entity: Entity, row: number): number {
  while (!hasClock(nodeOf(entity, row).kind)) row = currentChild(entity, row)
  return row
}

/** The playback whose timeline stands for a state's: a mixer's or set's clock, and a controller's present child. */
export function timekeeperOf(entity: Entity, row: number): number {
  for (;;) {
    row = entity.Playback.clock[row] || driverOf(entity, row)
    if (nodeOf(entity, row).kind !== Kind.Controller) return row
    row = currentChild(entity, row)
  }
}

/** The row in `Group` of the layer that a playback is on, however deep. */
export function layerOf({ store, eid, Group, Playback }: Entity, row: number): number {
  return layerRow(store, eid, Group.layer[Playback.group[row]])
}

/** The playback that a layer shows: its current one, or else its heaviest by the weights last worked out. */
export function shownIn({ Group, Playback }: Entity, layer: number): number {
  let shown = Group.current[layer]
  if (shown) return shown
  for (let row = Group.first[layer]; row; row = Playback.next[row]) {
    if (!shown || Playback.weight[row] > Playback.weight[shown] + EPSILON) shown = row
  }
  return shown
}

/** The newest playback of a node in a group, or 0. */
export function newestCopy({ Group, Playback }: Entity, group: number, node: Node): number {
  let newest = 0
  for (let row = Group.first[group]; row; row = Playback.next[row]) if (Playback.node[row] === node.index) newest = row
  return newest
}

/** Through how many mixers and directional sets a playback's clock is the one that they read. */
export function reachOf({ Playback }: Entity, row: number): number {
  return (Playback.flags[row] & Flag.Reach) >> REACH_SHIFT
}

/** Whether a playback keeps time itself, and does not read another's clock. */
export function ownsClock(entity: Entity, row: number): boolean {
  return hasClock(nodeOf(entity, row).kind) && !(entity.Playback.flags[row] & Flag.Follower)
}

/** Whether a clock's position changes with time, at `entity.ahead`. */
export function isRunning(entity: Entity, clock: number): boolean {
  const { time, laps, rate } = entity.Playback
  const { track } = nodeOf(entity, clock)
  const goesRound = laps[clock] < track.laps - 1 && !isHeld(entity, clock)
  return rate[clock] > 0 && (goesRound || time[clock] + rate[clock] * entity.ahead < track.lastCycle)
}

/** Whether an endless loop has been released and has ended its sequence, so that it stays at the end of its lap. */
export function isHeld(entity: Entity, clock: number): boolean {
  const { track, reporter } = nodeOf(entity, clock)
  if (reporter.parent?.kind !== Kind.Sequence || track.ends[0] < Infinity) return false
  const child = reporterOf(entity, clock)
  return (entity.Playback.flags[child] & Flag.Ended) !== 0 && currentChild(entity, hostOf(entity, child)) === child
}

/** 1 + the node that a controller's group travels to, or 0. */
export function goalOf({ Group }: Entity, group: number): number {
  return Group.goal.length > 0 ? Group.goal[group] : 0
}
