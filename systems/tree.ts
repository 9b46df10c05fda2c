// Taking rows for a state and all that it plays, and giving them back. After either, `refresh` must run.
import { include } from '../components/entity-set'
import { isMixer, Kind, type Node } from '../components/library'
import { Flag } from '../components/playback'
import type { Store } from '../components/store'
import { freeRow, resized, takeRow } from '../components/table'
import { startDirection } from './directions'
import { dropFade } from './fades'
import { entrySlot } from './kept'
import { mix } from './mix'
import { firstChild } from './rows'
import { startAt } from './seek'

function takeGroup(store: Store, layer: number, host: number): number {
  const { Group } = store
  const group = takeRow(store.groups)
  Group.layer[group] = layer
  Group.host[group] = host
  Group.first[group] = Group.current[group] = Group.driver[group] = 0
  Group.queue[group] = Group.ended[group] = Group.factor[group] = Group.presence[group] = Group.flip[group] = 0

  if (Group.goal.length) Group.goal[group] = 0
  return group
}

/** The row of one of the focused entity's layers, made on first use. */
export function openLayer(store: Store, index: number): number {
  const { Animator, Group, focus } = store
  let below = 0
  let layer = Animator.layers[focus.eid]
  for (; layer && Group.layer[layer] < index; layer = Group.next[layer]) below = layer
  if (layer && Group.layer[layer] === index) return layer

  const added = takeGroup(store, index, 0)
  Group.frame[added] = -1
  Group.next[added] = layer
  if (below) Group.next[below] = added
  else Animator.layers[focus.eid] = added
  return added
}

/** Adds a playback of a node to the end of a group, at weight 1 and time 0, with the children that it starts with. */
export function spawn(store: Store, group: number, node: Node, serial: number): number {
  const { Playback, Group, angles } = store
  const row = takeRow(store.playbacks)
  Playback.node[row] = node.index
  Playback.flags[row] = Flag.Fresh | Flag.AtRest
  Playback.serial[row] = serial
  Playback.group[row] = group
  Playback.inner[row] = Playback.clock[row] = Playback.fade[row] = Playback.windows[row] = Playback.laps[row] = 0
  Playback.time[row] = Playback.rate[row] = 0
  Playback.weight[row] = 1
  Playback.cursor[row] = node.track.firstStops[0]
  Playback.speed[row] = node.state.speed
  for (let i = 0; i < angles.length; i++) {
    if (angles[i].length <= row) angles[i] = resized(angles[i], Playback.capacity)
    angles[i][row] = NaN
  }

  let last = Group.first[group]
  while (last && Playback.next[last]) last = Playback.next[last]
  if (last) Playback.next[last] = row
  else Group.first[group] = row

  if (node.kind !== Kind.Clip) spawnChildren(store, row, node)
  return row
}

function spawnChildren(store: Store, row: number, node: Node): void {
  const { Playback, Group } = store
  const inner = takeGroup(store, Group.layer[Playback.group[row]], row)
  Playback.inner[row] = inner
  if (isMixer(node.kind)) {
    for (let slot = 0; slot < node.children.length; slot++)
      spawn(store, inner, node.children[slot], Playback.serial[row])
    Playback.boost[row] = 1
    mix(store, row)
  } else if (node.kind === Kind.Directional) spawnCurrent(store, row, node.children[startDirection(store, node.state)])
  else spawnCurrent(store, row, node.children[entrySlot(store, node)])
  if (node.kind === Kind.Controller) include(store.steered, store.focus.eid)
}

/** Adds a child to a set, sequence or controller as its current one, with no fade. */
export function spawnCurrent(store: Store, host: number, node: Node): number {
  const { Playback, Group } = store
  const inner = Playback.inner[host]
  const child = spawn(store, inner, node, Playback.serial[host])
  Group.current[inner] = Group.driver[inner] = child
  if (node.depth === 0 && node.state.startTime) startAt(store, child, node.state.startTime)
  return child
}

/** Takes a playback out of its group. Its rows stay readable until `release`. */
export function unlink({ Playback, Group }: Store, row: number): void {
  const group = Playback.group[row]
  if (Group.current[group] === row) Group.current[group] = 0
  if (Group.first[group] === row) Group.first[group] = Playback.next[row]
  else {
    let before = Group.first[group]
    while (Playback.next[before] !== row) before = Playback.next[before]
    Playback.next[before] = Playback.next[row]
  }
}

/** Gives back the rows of a playback and its children, in silence. */
export function release(store: Store, row: number): void {
  const { Playback } = store
  if (Playback.inner[row]) {
    releaseAll(store, firstChild(store, row))
    freeRow(store.groups, Playback.inner[row])
  }
  dropFade(store, Playback.fade[row])
  freeRow(store.playbacks, row)
}

/** Releases a playback and the siblings after it. */
export function releaseAll(store: Store, row: number): void {
  while (row) {
    const next = store.Playback.next[row]
    release(store, row)
    row = next
  }
}
