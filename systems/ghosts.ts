// Frames do not blend, so in a cross-fade between endless clips nothing sees the outgoing one until somebody asks. It is
// kept as a ghost: a few numbers and a countdown of its own, beside an entity that stays plain and sleeps on.
import { AnimatorFlag, Tally } from '../components/animator'
import { include } from '../components/entity-set'
import { Type } from '../components/events'
import { Hop } from '../components/hops'
import type { Node } from '../components/library'
import { EPSILON } from '../components/limits'
import type { Store } from '../components/store'
import { enableColumn, freeRow, STRIDE, takeRow } from '../components/table'
import { easeProgress } from './fades'
import { hideGhosts } from './ghost-rows'
import { recordNode } from './record'

/** An entity's oldest ghost, or 0. */
export function firstGhost({ Animator }: Store, eid: number): number {
  return Animator.flags[eid] & AnimatorFlag.Haunted ? Animator.ghost[eid] : 0
}

/** Whether one of the focused entity's ghosts is of this node. */
export function hasGhostOf(store: Store, node: Node): boolean {
  let ghost = firstGhost(store, store.focus.eid)
  while (ghost && store.Ghost.node[ghost] !== node.index) ghost = store.Ghost.next[ghost]
  return ghost !== 0
}

/** Adds a ghost to the focused entity, at `focus.laps` and `focus.time`, with the weight `focus.value`. */
export function addGhost(store: Store, node: number, serial: number): void {
  const { Animator, Ghost, focus } = store
  const ghost = takeRow(store.ghosts)
  Ghost.eid[ghost] = focus.eid
  Ghost.node[ghost] = node
  Ghost.serial[ghost] = serial
  Ghost.row[ghost] = 0
  Ghost.laps[ghost] = focus.laps
  Ghost.time[ghost] = focus.time
  Ghost.weight[ghost] = focus.value
  Ghost.wait[ghost] = Infinity

  let last = firstGhost(store, focus.eid)
  while (last && Ghost.next[last]) last = Ghost.next[last]
  if (last) Ghost.next[last] = ghost
  else {
    enableColumn(Animator, 'ghost')
    Animator.ghost[focus.eid] = ghost
    Animator.flags[focus.eid] |= AnimatorFlag.Haunted
  }
}

/**
 * Starts a cross-fade of `focus.duration` with `focus.easing`, away from the focused entity's lead, which is at
 * `focus.time`. Older ghosts join it from the weights that they have come to.
 */
export function leaveGhost(store: Store, node: Node, serial: number): void {
  const { Animator, Ghost, focus } = store
  const { eid } = focus
  const older = firstGhost(store, eid)
  focus.value = 1
  if (older) {
    hideGhosts(store)
    const age = Ghost.span[older] - Ghost.wait[older]
    focus.value = age / Ghost.span[older]
    easeProgress(store, Ghost.easing[older])
    for (let ghost = older; ghost; ghost = Ghost.next[ghost]) {
      Ghost.time[ghost] += age / Animator.pace[eid]
      Ghost.weight[ghost] *= 1 - focus.value
    }
  }
  focus.laps = Animator.tally[eid * Tally.Count + Tally.Laps]
  addGhost(store, node.index, serial)
  const first = Animator.ghost[eid]
  Ghost.wait[first] = Ghost.span[first] = focus.duration / Math.abs(Animator.speed[eid])
  Ghost.easing[first] = focus.easing
}

/** Counts all ghosts down, and puts the entities whose cross-fade is over in `store.ending`. */
export function countDownGhosts({ Ghost, ghosts, ending }: Store, dt: number): void {
  const { wait, eid } = Ghost
  for (let ghost = STRIDE; ghost < ghosts.end; ghost += STRIDE) {
    if ((wait[ghost] -= dt) <= EPSILON) include(ending, eid[ghost])
  }
}

/** Reports the end of the focused entity's cross-fade, at the time at which its countdown ran out. */
export function endGhosts(store: Store): void {
  const { Animator, Ghost, hops, focus } = store
  const { eid, binding } = focus
  const { nodes } = focus.library
  const first = Animator.ghost[eid]
  focus.commanded = false
  focus.at = store.elapsed + Math.min(Ghost.wait[first], 0)
  const lead = nodes[hops.words[Animator.hop[eid] * Hop.Count + Hop.Node]]
  recordNode(store, Type.Faded, binding, lead, Animator.tally[eid * Tally.Count + Tally.Serial], 0, 0)
  for (let ghost = first; ghost; ghost = Ghost.next[ghost]) {
    recordNode(store, Type.Stop, binding, nodes[Ghost.node[ghost]], Ghost.serial[ghost], 0, 0)
  }
  hideGhosts(store)
  dropGhosts(store, eid)
}

/** A step starts from the boundary that the focused entity is overdue at, so its ghosts go back to then, or are over. */
export function windBackGhosts(store: Store): void {
  const { Animator, Ghost, focus } = store
  const first = Animator.ghost[focus.eid]
  const wait = Ghost.wait[first] - Math.min(Animator.wait[focus.eid], 0)
  if (wait < -EPSILON) endGhosts(store)
  else Ghost.wait[first] = Math.min(wait, Ghost.span[first])
}

/** Forgets an entity's ghosts. Rows that show them stay, as ordinary playbacks. */
export function dropGhosts(store: Store, eid: number): void {
  const { Animator, Ghost, ghosts } = store
  for (let ghost = firstGhost(store, eid), next; ghost; ghost = next) {
    next = Ghost.next[ghost]
    Ghost.wait[ghost] = Infinity
    freeRow(ghosts, ghost)
  }
  Animator.flags[eid] &= ~AnimatorFlag.Haunted
  // A burst of fades must not lengthen every later countdown.
  if (ghosts.count > 0) return
  ghosts.free = 0
  ghosts.end = STRIDE
}
