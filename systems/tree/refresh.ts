import { AnimatorFlag } from '../../components/animator'
import { Type } from '../../components/events'
import { hasClock, isMixer, Kind, type Node } from '../../components/library'
import { Flag, REACH_SHIFT } from '../../components/playback'
import type { Entity } from '../../components/store'
import { handClock, turnClock, unmuteClock } from './clock'
import { weighTree } from './fades'
import { turnSequence } from './rewind'
import { driverOf, firstChild, nodeOf, shownIn } from './rows'
import { keepGroupsInStep } from './sync-groups'
import { FASTEST } from './track'
import { closeWindows, report } from './windows'

/**
 * Works out all that follows from an entity's tree of playbacks, after any change to it: the flat list, each clock's rate
 * and direction, and who is shown and heard. Playbacks that are new or resumed report `start` here.
 */
export function refresh(entity: Entity): void {
  const { Animator, Playback, Group, eid } = entity
  Animator.first[eid] = 0
  let last = 0
  let leaderless = false
  for (let layer = Animator.layers[eid]; layer; layer = Group.next[layer]) {
    const current = Group.current[layer]
    for (let row = Group.first[layer]; row; row = Playback.next[row]) {
      last = refreshPlayback(entity, row, 0, row === current ? Flag.Shown : 0, last)
    }
    leaderless ||= !current && Group.first[layer] !== 0
  }
  if (leaderless) showHeaviest(entity)
  if (entity.library.hasSyncGroups) keepGroupsInStep(entity)
  const base = Group.current[Animator.layers[eid]]
  Animator.current[eid] = base && !(Playback.flags[base] & Flag.Outgoing) ? nodeOf(entity, base).state.index + 1 : 0
}

/** Moves the `Shown` flags of layers that have no current playback to their heaviest. */
export function showHeaviest(entity: Entity): void {
  const { Animator, Playback, Group } = entity
  weighTree(entity)
  for (let layer = Animator.layers[entity.eid]; layer; layer = Group.next[layer]) {
    const shown = shownIn(entity, layer)
    for (let root = Group.first[layer]; root; root = Playback.next[root]) {
      for (let row = root; row; row = Group.current[Playback.inner[row]]) {
        Playback.flags[row] = root === shown ? Playback.flags[row] | Flag.Shown : Playback.flags[row] & ~Flag.Shown
      }
    }
  }
}

/** Lists a playback and its children after `last`, and returns the last of them. */
function refreshPlayback(entity: Entity, row: number, host: number, inherited: number, last: number): number {
  const { Playback } = entity
  const node = nodeOf(entity, row)
  if (last) Playback.after[last] = row
  else entity.Animator.first[entity.eid] = row
  Playback.after[row] = 0

  const clock = node.synced ? Playback.clock[host] : driverOf(entity, row)
  const old = Playback.flags[row]
  let flags = (old & ~Flag.Derived) | inherited
  if (flags & Flag.Quiet) flags |= Flag.Leaving | Flag.Muted
  if (node.kind === Kind.Clip && clock !== row) flags |= Flag.Follower
  if (node.depth === 0) flags |= Flag.Decisive
  const starts =
    node.depth === 0 && !(flags & Flag.Leaving) && (flags & (Flag.Started | Flag.Interrupted)) !== Flag.Started
  Playback.flags[row] = starts ? (flags | Flag.Started) & ~Flag.Interrupted : flags
  if (starts) report(entity, Type.Start, row)

  if (!node.synced || node.kind !== Kind.Clip) setRate(entity, row, node, host)
  if (node.syncs && !node.synced) setSharedRate(entity, row, host, clock)
  Playback.clock[row] = clock
  if (flags & Flag.Muted) closeWindows(entity, row, -1)
  else if (old & Flag.Muted && clock === row && !(old & Flag.Follower)) unmuteClock(entity, row)
  return node.kind === Kind.Clip ? row : refreshChildren(entity, row, node, flags)
}

function refreshChildren(entity: Entity, row: number, node: Node, flags: number): number {
  const { Playback, Group } = entity
  const inner = Playback.inner[row]
  const reads = !hasClock(node.kind)
  let last = row
  for (let child = Group.first[inner]; child; child = Playback.next[child]) {
    let inherited = flags & (Flag.Leaving | Flag.Muted)
    if (child === Group.current[inner]) inherited |= flags & (reads ? Flag.Shown | Flag.Decisive : Flag.Shown)
    const drives = reads && child === Group.driver[inner]
    if (reads && !drives && Playback.weight[child] === 0) inherited |= Flag.Muted
    if (drives) inherited |= (flags & Flag.Reach) + (1 << REACH_SHIFT)
    last = refreshPlayback(entity, child, row, inherited, last)
  }
  return last
}

function hostRunsBackward({ Animator, Playback, eid }: Entity, host: number): boolean {
  return (host ? Playback.flags[host] & Flag.Reversed : Animator.flags[eid] & AnimatorFlag.Backward) !== 0
}

/** Multiplies a playback's speed by its parents'. At speed 0 it keeps its direction. */
function setRate(entity: Entity, row: number, node: Node, host: number): void {
  const { Playback } = entity
  const speed = Playback.speed[row]
  const flags = Playback.flags[row]
  const rate = Math.abs(speed) * (host ? Playback.rate[host] : 1) * (isMixer(node.kind) ? Playback.boost[row] : 1)
  Playback.rate[row] = flags & Flag.Paused ? 0 : Math.min(rate, FASTEST)

  const backward = speed < 0 !== hostRunsBackward(entity, host)
  if (speed === 0 || backward === ((flags & Flag.Reversed) !== 0)) return
  if (node.kind === Kind.Clip) turnClock(entity, row)
  else if (node.kind === Kind.Sequence) turnSequence(entity, row)
  else Playback.flags[row] ^= Flag.Reversed
}

/** Runs the one clock of a set of synced clips, and moves it when another of them has become the heaviest. */
function setSharedRate(entity: Entity, row: number, host: number, clock: number): void {
  const { Playback } = entity
  const old = Playback.clock[row]
  if (old && old !== clock) handClock(entity, old, clock)

  const speed = meanSpeed(entity, row, clock)
  Playback.rate[clock] = Math.min(Math.abs(speed) * (host ? Playback.rate[host] : 1), FASTEST)
  const backward = speed < 0 !== hostRunsBackward(entity, host)
  if (speed !== 0 && backward !== ((Playback.flags[clock] & Flag.Reversed) !== 0)) turnClock(entity, clock)
}

/** The weighted mean of the cycles per second under a playback, in seconds of `clock`. */
function meanSpeed(entity: Entity, row: number, clock: number): number {
  const { Playback, Group } = entity
  const node = nodeOf(entity, row)
  let mean: number
  if (node.kind === Kind.Clip) mean = nodeOf(entity, clock).track.cycle / node.track.cycle
  else {
    let sum = 0
    let total = 0
    for (let child = firstChild(entity, row); child; child = Playback.next[child]) {
      if (Playback.weight[child] === 0 || !nodeOf(entity, child).synced) continue
      sum += Playback.weight[child] * meanSpeed(entity, child, clock)
      total += Playback.weight[child]
    }
    mean = total > 0 ? sum / total : meanSpeed(entity, Group.driver[Playback.inner[row]], clock)
    if (isMixer(node.kind)) mean *= Playback.boost[row]
  }
  const speed = Playback.flags[row] & Flag.Paused ? 0 : mean * Playback.speed[row]
  return Math.max(-1e30, Math.min(speed, 1e30))
}
