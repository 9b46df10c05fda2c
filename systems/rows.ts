// Finding one's way among the focused entity's rows.
import { hasClock, type Node } from '../components/library'
import { EPSILON } from '../components/limits'
import { Flag, REACH_SHIFT } from '../components/playback'
import type { Store } from '../components/store'

export function nodeOf(store: Store, row: number): Node {
  return store.focus.library.nodes[store.Playback.node[row]]
}

/** The playback whose child this is, or 0 on a layer. */
export function hostOf(store: Store, row: number): number {
  return store.Group.host[store.Playback.group[row]]
}

/** The current child of a sequence or controller, the heaviest of a mixer, the shown one of a set; 0 for a clip. */
export function currentChild(store: Store, row: number): number {
  return store.Group.current[store.Playback.inner[row]]
}

export function firstChild(store: Store, row: number): number {
  return store.Group.first[store.Playback.inner[row]]
}

/** The clip whose frame a playback shows. */
export function shownClip(store: Store, row: number): number {
  while (store.Playback.inner[row]) row = currentChild(store, row)
  return row
}

/** The playback that reports lifecycle events for this one: itself, or the mixer or set at the top of its chain. */
export function reporterOf(store: Store, row: number): number {
  for (let depth = nodeOf(store, row).depth; depth > 0; depth--) row = hostOf(store, row)
  return row
}

/** The playback that holds the clock of a mixer or set; any other holds its own. */
export function driverOf(store: Store, row: number): number {
  while (!hasClock(nodeOf(store, row).kind)) row = store.Group.driver[store.Playback.inner[row]]
  return row
}

/** The playback whose end is that of a mixer or set; any other decides its own. */
export function deciderOf(store: Store, row: number): number {
  while (!hasClock(nodeOf(store, row).kind)) row = currentChild(store, row)
  return row
}

/** The row in `Group` of one of an entity's layers, or 0 if nothing has touched that layer. */
export function layerRow(store: Store, eid: number, index: number): number {
  const { Group } = store
  let layer = store.Animator.layers[eid]
  while (layer && Group.layer[layer] !== index) layer = Group.next[layer]
  return layer
}

export function layerOf(store: Store, row: number): number {
  return layerRow(store, store.focus.eid, store.Group.layer[store.Playback.group[row]])
}

/** The playback that a layer shows: its current one, or else its heaviest by the weights last worked out. */
export function shownIn({ Group, Playback }: Store, layer: number): number {
  let shown = Group.current[layer]
  if (shown) return shown
  for (let row = Group.first[layer]; row; row = Playback.next[row]) {
    if (!shown || Playback.weight[row] > Playback.weight[shown] + EPSILON) shown = row
  }
  return shown
}

/** The newest playback of a node in a group, or 0. */
export function newestCopy({ Group, Playback }: Store, group: number, node: Node): number {
  let newest = 0
  for (let row = Group.first[group]; row; row = Playback.next[row]) if (Playback.node[row] === node.index) newest = row
  return newest
}

/** Through how many mixers and directional sets a playback's clock is the one that they read. */
export function reachOf({ Playback }: Store, row: number): number {
  return (Playback.flags[row] & Flag.Reach) >> REACH_SHIFT
}

/** Whether a playback keeps time itself, and does not read another's clock. */
export function ownsClock(store: Store, row: number): boolean {
  return hasClock(nodeOf(store, row).kind) && !(store.Playback.flags[row] & Flag.Follower)
}

/** 1 + the node that a controller's group travels to, or 0. */
export function goalOf({ Group }: Store, group: number): number {
  return Group.goal.length > 0 ? Group.goal[group] : 0
}
