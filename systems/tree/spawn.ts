// Taking rows for a state and all that it plays, and giving them back. After either, `refresh` must run.
import { include } from '../../components/entity-set'
import { isMixer, Kind, type Node } from '../../components/library'
import { Flag } from '../../components/playback'
import type { Entity } from '../../components/store'
import { freeRow, takeRow } from '../../components/table'
import { forgetAngles } from '../channels/angles'
import { startDirection } from './directions'
import { dropFade } from './fades'
import { entrySlot } from './kept'
import { takeGroup } from './layers'
import { mix } from './mix'

/** Adds a playback of a node to the end of a group, at weight 1 and time 0, with no children yet. */
export function appendPlayback(entity: Entity, group: number, node: Node, serial: number): number {
  const { store, Playback, Group } = entity
  const row = takeRow(store.playbacks)
  Playback.node[row] = node.index
  Playback.flags[row] = Flag.Fresh | Flag.AtRest
  Playback.serial[row] = serial
  Playback.group[row] = group
  Playback.clock[row] = Playback.fade[row] = Playback.windows[row] = Playback.laps[row] = 0
  Playback.time[row] = Playback.rate[row] = 0
  Playback.weight[row] = 1
  Playback.cursor[row] = node.track.firstStops[0]
  Playback.speed[row] = node.state.speed
  Playback.inner[row] = node.kind === Kind.Clip ? 0 : takeGroup(entity, Group.layer[group], row)
  forgetAngles(store.angles.tree, row, Playback.capacity)

  let last = Group.first[group]
  while (last && Playback.next[last]) last = Playback.next[last]
  if (last) Playback.next[last] = row
  else Group.first[group] = row
  return row
}

/** Adds a playback of a node with the children that it starts with, all at time 0. */
export function spawn(entity: Entity, group: number, node: Node, serial: number): number {
  const { Playback } = entity
  const row = appendPlayback(entity, group, node, serial)
  if (isMixer(node.kind)) {
    for (const child of node.children) spawn(entity, Playback.inner[row], child, serial)
    Playback.boost[row] = 1
    mix(entity, row)
  } else if (node.kind !== Kind.Clip) spawnCurrent(entity, row, firstChildOf(entity, node))
  if (node.kind === Kind.Controller) include(entity.store.steered, entity.eid)
  return row
}

/** The child that a set, sequence or controller starts with. */
export function firstChildOf(entity: Entity, node: Node): Node {
  return node.kind === Kind.Directional ? startDirection(entity, node) : node.children[entrySlot(entity, node)]
}

/** Adds a child to a set, sequence or controller as its current one, with no fade. */
export function spawnCurrent(entity: Entity, host: number, node: Node): number {
  const { Playback, Group } = entity
  const inner = Playback.inner[host]
  const child = spawn(entity, inner, node, Playback.serial[host])
  return (Group.current[inner] = Group.driver[inner] = child)
}

/** Takes a playback out of its group. Its rows stay readable until `release`. */
export function unlink({ Playback, Group }: Entity, row: number): void {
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
export function release(entity: Entity, row: number): void {
  const { store, Playback } = entity
  if (Playback.inner[row]) {
    emptyGroup(entity, Playback.inner[row])
    freeRow(store.groups, Playback.inner[row])
  }
  dropFade(entity, Playback.fade[row])
  freeRow(store.playbacks, row)
}

/** Releases all of a group's playbacks. */
export function emptyGroup(entity: Entity, group: number): void {
  const { Group, Playback } = entity
  for (let row = Group.first[group], next; row; row = next) {
    next = Playback.next[row]
    release(entity, row)
  }
  Group.first[group] = Group.current[group] = 0
}
