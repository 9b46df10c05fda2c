// Controllers that solo rows imply.
import { Kind, nextTransition, type Node, type Transition } from '../../components/library'
import { Flag } from '../../components/playback'
import { SoloFlag } from '../../components/solo'
import { isTree, type Entity } from '../../components/store'
import { causeOf, finishTransition, isOpen, Occasion, requestOf } from '../tree/conditions'
import { layerRow } from '../tree/layers'
import { steerTree, takeTransition } from '../tree/transitions'
import { toSolo, toTree } from './forms'
import { exitHolds, HOST_FLAGS } from './implied'
import { clipOf, currentIn } from './rows'
import { openEntity } from './open'
import { playbackOf, switchRows } from './switch-state'

/** Lets each of an entity's controllers take a transition, at the start of an update. */
export function steerControllers(entity: Entity): void {
  const { Animator, Solo, Playback, eid } = entity
  if (isTree(entity)) {
    for (let row = Animator.first[eid]; row; row = Playback.after[row]) Playback.flags[row] &= ~Flag.Took
    return steerTree(entity, Animator.first[eid])
  }
  for (let row = Animator.first[eid]; row; row = Solo.next[row]) Solo.flags[row] &= ~Flag.Took
  const rest = steerRows(entity)
  if (!isTree(entity)) return
  steerTree(entity, rest)
  toSolo(entity)
}

/** If the entity becomes a tree on the way, this returns the playback to go on from. */
function steerRows(entity: Entity): number {
  const { Solo, Playback, Group } = entity
  for (let row = entity.Animator.first[entity.eid]; row; row = Solo.next[row]) {
    // The controllers above the members are the current row's to steer.
    let level = Solo.flags[row] & SoloFlag.Current ? 0 : Solo.level[row]
    for (let clip = clipOf(entity, row); level < clip.level; level++) {
      const controller = clip.path[level]
      const edge =
        controller.kind === Kind.Controller ? findTransition(entity, row, controller, Occasion.Update) : undefined
      if (edge === undefined) continue
      const layer = Solo.layer[row]
      openEntity(entity)
      if (!mayChangeChild(entity, row)) {
        toTree(entity)
        return Group.first[layerRow(entity.store, entity.eid, layer)]
      }
      takeRowTransition(entity, layer, controller, edge)
      if (isTree(entity)) return Playback.after[playbackOf(entity, layer, controller)]
      clip = clipOf(entity, (row = currentIn(entity, layer)))
    }
  }
  return 0
}

/** Whether the sequences and controllers on a row's path can change their children without a tree. */
export function mayChangeChild({ Solo }: Entity, row: number): boolean {
  return (Solo.flags[row] & (SoloFlag.Current | Flag.Outgoing)) === SoloFlag.Current
}

/** The first transition that applies, of a controller on a row's path. */
export function findTransition(
  entity: Entity,
  row: number,
  controller: Node,
  occasion: number,
): Transition | undefined {
  const { Solo } = entity
  const child = clipOf(entity, row).path[controller.level + 1]
  let flags = child.level === Solo.level[row] ? Solo.flags[row] & HOST_FLAGS : 0
  if (flags & Flag.Locked && Solo.fade[row]) return undefined
  if (controller.level >= Solo.level[row] && Solo.flags[row] & Flag.Quiet) flags |= Flag.Leaving

  const { state } = controller
  const { slot } = child
  for (let edge = nextTransition(state, slot); edge; edge = nextTransition(state, slot, edge)) {
    if (!isOpen(entity, edge, flags, occasion)) continue
    if (!edge.exitTime || occasion === edge.occasion || exitHolds(entity, row, child, edge.exitTime)) return edge
  }
  return undefined
}

/** Takes a transition of a controller on a layer's current path, as a tree if it must. */
export function takeRowTransition(entity: Entity, layer: number, controller: Node, edge: Transition): void {
  const { Solo } = entity
  const cause = causeOf(edge)
  const before = Solo.flags[currentIn(entity, layer)] & HOST_FLAGS
  const row = switchRows(entity, layer, controller.children[edge.to], requestOf(entity, edge, cause), edge)
  if (row) Solo.flags[row] |= finishTransition(entity, controller, edge, cause, before)
  else {
    toTree(entity)
    takeTransition(entity, playbackOf(entity, layer, controller), edge, cause)
  }
}
