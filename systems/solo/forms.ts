// From solo rows to a tree, and back.
import { AnimatorFlag } from '../../components/animator'
import { exclude, include } from '../../components/entity-set'
import { hasClock, Kind, type Node } from '../../components/library'
import { Flag } from '../../components/playback'
import { SoloFlag } from '../../components/solo'
import { isTree, type Entity } from '../../components/store'
import { copyAngles } from '../channels/angles'
import { trueCursor } from '../tree/clock'
import { layerHasWeight, layerRow } from '../tree/layers'
import { refresh } from '../tree/refresh'
import {
  currentChild,
  deciderOf,
  firstChild,
  goalOf,
  hostOf,
  isHeld,
  nodeOf,
  reporterOf,
  shownClip,
  shownIn,
} from '../tree/rows'
import { isStill, speedOf } from '../tree/sleep'
import { appendPlayback, emptyGroup } from '../tree/spawn'
import { Position } from '../tree/track'
import { CLIP_FLAGS, cursorOf, flagsOf, HOST_FLAGS, LIFE_FLAGS, MEMBER_FLAGS } from './implied'
import { readPlaying } from './read'
import { addRow, aimRow, removeRow, SLOWEST_PACE } from './rows'
import { wakeRows } from './sleep'

const position = /* @__PURE__ */ new Position()

/** Makes an entity a tree, unless it is one. */
export function toTree(entity: Entity): void {
  const { store, Animator, Playback, Group, eid } = entity
  if (isTree(entity)) return
  wakeRows(entity)
  for (let playing = readPlaying(entity); playing; playing = playing.after) {
    const { node, parent } = playing
    const group = parent ? Playback.inner[parent.row] : layerRow(store, eid, playing.layer)
    const row = appendPlayback(entity, group, node, playing.serial)
    if (playing.isCurrent) Group.current[group] = Group.driver[group] = row
    Playback.flags[row] = playing.flags
    Playback.speed[row] = playing.speed
    Playback.weight[row] = playing.weight
    Playback.fade[row] = playing.fade
    if (hasClock(node.kind)) {
      Playback.time[row] = playing.time
      Playback.laps[row] = playing.laps
      Playback.cursor[row] = playing.cursor
      Playback.windows[row] = playing.windows
    }
    if (node.kind === Kind.Clip) copyAngles(store.angles.solo, playing.row, store.angles.tree, row)
    playing.row = row
  }
  dropRows(entity)
  exclude(store.starting, eid)
  Animator.flags[eid] |= AnimatorFlag.Tree
  refresh(entity)
}

/** Gives back all of an entity's solo rows, whose fades are a tree's. */
function dropRows(entity: Entity): void {
  const { Animator, Solo, eid } = entity
  while (Animator.first[eid]) {
    Solo.fade[Animator.first[eid]] = 0
    removeRow(entity, Animator.first[eid])
  }
}

/** Makes a tree that is awake solo, if rows can stand for all of it. Tells whether the entity is solo now. */
export function toSolo(entity: Entity): boolean {
  const { store, Animator, Playback, Group, eid } = entity
  if (!isTree(entity)) return true
  if (store.onlyTrees || isStill(entity) || !hasSoloClips(entity)) return false
  entity.late = 0 - Animator.wait[eid]
  const first = Animator.first[eid]
  Animator.first[eid] = 0
  for (let layer = Animator.layers[eid]; layer; layer = Group.next[layer]) {
    if (addRows(entity, layer)) continue
    dropRows(entity)
    Animator.first[eid] = first
    return false
  }
  for (let row = first; row; row = Playback.after[row]) Playback.fade[row] = 0
  for (let layer = Animator.layers[eid]; layer; layer = Group.next[layer]) emptyGroup(entity, layer)
  Animator.flags[eid] &= ~AnimatorFlag.Tree
  include(store.starting, eid)
  return true
}

/** Whether all clips are of a kind for rows, and run at the speeds that their paths give them. */
function hasSoloClips(entity: Entity): boolean {
  const { Playback } = entity
  for (let row = entity.Animator.first[entity.eid]; row; row = Playback.after[row]) {
    const { kind, solo, parent, state, track } = nodeOf(entity, row)
    if (Playback.flags[row] & (Flag.Paused | Flag.Missed | Flag.Unheard | Flag.Released | Flag.Skipping)) return false
    if ((parent && Playback.speed[row] !== state.speed) || goalOf(entity, Playback.inner[row])) return false
    if (hasClock(kind) && isHeld(entity, row)) return false
    if (kind === Kind.Clip ? !solo || Playback.rate[row] * speedOf(entity) * SLOWEST_PACE < 1 : kind < Kind.Directional)
      return false
    // A row can tell that it is at rest only by a time of 0, and a backward ping-pong starts at its turn.
    const backward = Playback.flags[row] & Flag.Reversed
    if (backward && (kind === Kind.Sequence || (track.pingpong && Playback.flags[row] & Flag.AtRest))) return false
  }
  return true
}

/** Adds a row for each clip of a layer, and tells whether those imply all that its playbacks hold. */
function addRows(entity: Entity, layer: number): boolean {
  const { Playback, Group, Fade } = entity
  const root = Group.current[layer]
  if (root && Playback.fade[root] && Fade.target[Playback.fade[root]] === 0) return false
  if (Group.queue[layer] && (!root || nodeOf(entity, deciderOf(entity, root)).kind === Kind.Sequence)) return false
  if (Group.layer[layer] === 0 && !layerHasWeight(entity, layer)) return false
  const group = fadingGroup(entity, layer)
  for (let member = Group.first[group]; member; member = Playback.next[member]) {
    if (!root && Playback.fade[member]) return false
    const isCurrent = member === Group.current[group]
    const row = addRow(entity, Group.layer[layer], member === shownIn(entity, group))
    fillRow(entity, row, member, isCurrent)
    const top = isCurrent ? 0 : Group.host[group]
    for (let above = shownClip(entity, member); above !== top; above = hostOf(entity, above)) {
      if (!isImplied(entity, row, above, above === member)) return false
    }
  }
  return true
}

/** The first group down a layer's current path that has more to it than one steady child; or else the layer. */
function fadingGroup(entity: Entity, layer: number): number {
  const { Playback, Group } = entity
  for (let group = layer; group; group = Playback.inner[Group.first[group]]) {
    const row = Group.first[group]
    const took = Group.host[group] && Playback.flags[Group.host[group]] & Flag.Took
    if (took || row !== Group.current[group] || !isSteady(entity, row) || Playback.next[row]) return group
  }
  return layer
}

function isSteady({ Playback }: Entity, row: number): boolean {
  return !row || (!Playback.fade[row] && Playback.weight[row] === 1 && !(Playback.flags[row] & MEMBER_FLAGS))
}

function fillRow(entity: Entity, row: number, member: number, isCurrent: boolean): void {
  const { store, Playback, Solo } = entity
  const clip = shownClip(entity, member)
  const reporter = reporterOf(entity, clip)
  const host = hostOf(entity, member)
  let flags = (Playback.flags[clip] & CLIP_FLAGS) | (Playback.flags[reporter] & LIFE_FLAGS)
  flags |= Playback.flags[member] & MEMBER_FLAGS
  if (isCurrent || reporter !== member) flags |= Playback.flags[hostOf(entity, reporter)] & Flag.Check
  if (isCurrent) flags |= SoloFlag.Current | (Playback.flags[host] & (Playback.fade[member] ? HOST_FLAGS : Flag.Took))
  Solo.flags[row] = flags
  Solo.level[row] = nodeOf(entity, member).level
  Solo.serial[row] = Playback.serial[clip]
  Solo.weight[row] = Playback.weight[member]
  Solo.fade[row] = Playback.fade[member]
  Solo.rounds[row] = 0
  for (let above = clip; above; above = hostOf(entity, above)) {
    const { kind, track } = nodeOf(entity, above)
    if (kind === Kind.Sequence && track.laps > 1) Solo.rounds[row] = Playback.laps[above]
    Solo.speed[row] = Playback.speed[above]
  }

  Solo.pace[row] = 1 / (Playback.rate[clip] * speedOf(entity))
  position.time = Playback.time[clip]
  position.laps = Playback.laps[clip]
  aimRow(entity, row, trueCursor(entity, clip, (Playback.flags[clip] & Flag.Muted) !== 0), position)
  Solo.windows[row] = Playback.windows[clip]
  copyAngles(store.angles.tree, clip, store.angles.solo, row)
}

/** Whether a playback on a row's path is just as the row implies. */
function isImplied(entity: Entity, row: number, playback: number, isMember: boolean): boolean {
  const { Playback } = entity
  const node = nodeOf(entity, playback)
  const child = firstChild(entity, playback)
  const holdsMembers = node.level === entity.Solo.level[row] - 1
  if (!isMember && !isSteady(entity, playback)) return false
  if (!holdsMembers && (child !== currentChild(entity, playback) || (child && Playback.next[child]))) return false
  if (node.kind >= Kind.Sequence && Playback.cursor[playback] !== cursorOf(entity, row, node)) return false
  return ((flagsOf(entity, row, node) ^ Playback.flags[playback]) & flagsThatCount(node)) === 0
}

function flagsThatCount({ kind, depth }: Node): number {
  const life = depth === 0 ? Flag.Started | LIFE_FLAGS : 0
  if (kind === Kind.Controller) return life | Flag.Took | Flag.Check
  return kind === Kind.Sequence ? life | CLIP_FLAGS : life
}
