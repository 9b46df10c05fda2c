// How long a cycle of a state takes, for `getLength` and for the option `duration`.
import { exclude, includes } from '../../components/entity-set'
import { isMixer, Kind, type State } from '../../components/library'
import type { Playing } from '../../components/playing'
import type { Entity } from '../../components/store'
import { freeRow } from '../../components/table'
import { readPlaying } from '../../systems/solo/read'
import { takeGroup } from '../../systems/tree/layers'
import { readPlayback } from '../../systems/tree/read'
import { emptyGroup, spawn } from '../../systems/tree/spawn'
import { mainCopy } from './find'

/** Seconds of one cycle while the state's own speed is 1. The speeds of its children count. */
export function lengthIn({ node, driver, after, boost }: Playing): number {
  if (node.kind === Kind.Clip || node.kind === Kind.Sequence) return node.track.cycle
  const { parent } = driver as Playing
  let cycles = 0
  let total = 0
  for (let child = isMixer(node.kind) ? after : undefined; child; child = child.after) {
    if (child.parent !== parent || !child.node.synced || child.weight === 0) continue
    cycles += (child.weight * child.speed) / lengthIn(child)
    total += child.weight
  }
  const length = total > 0 ? total / cycles : lengthIn(driver as Playing) / (driver as Playing).speed
  return Math.abs(length / boost) || 0
}

/** As `lengthIn`. A state that is not playing is set up out of sight, to see which children it would pick. */
export function lengthOf(entity: Entity, state: State): number {
  const { store, Animator, eid } = entity
  if (state.kind === Kind.Clip || state.kind === Kind.Sequence) return state.root.track.cycle
  const playing = mainCopy(readPlaying(entity), state)
  if (playing) return lengthIn(playing)

  const direction = Animator.direction[eid]
  const steered = includes(store.steered, eid)
  const group = takeGroup(entity, 0, 0)
  readPlayback(entity, spawn(entity, group, state.root, 0), undefined, 0)
  emptyGroup(entity, group)
  freeRow(store.groups, group)
  Animator.direction[eid] = direction
  if (!steered) exclude(store.steered, eid)
  return lengthIn(store.playing[0])
}
