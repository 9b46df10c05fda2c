import { AnimatorFlag } from '../components/animator'
import { Type } from '../components/events'
import { hasClock, isMixer, Kind, type Node } from '../components/library'
import { Flag, REACH_SHIFT } from '../components/playback'
import type { Store } from '../components/store'
import { handClock, turnClock, unmuteClock } from './clock'
import { weighFades } from './fades'
import { record } from './record'
import { driverOf, firstChild, nodeOf, shownIn } from './rows'
import { turnSequence } from './sequence'
import { keepGroupsInStep } from './sync-groups'
import { closeWindows } from './windows'

/** No clock runs faster than this, whatever the product of its speeds. */
const FASTEST = 1e6

/**
 * Works out all that follows from the focused entity's tree of playbacks, after any change to it: the flat list, each
 * clock's rate and direction, and who is shown and heard. Playbacks that are new or resumed report `start` here.
 */
export function refresh(store: Store): void {
  const { Animator, Playback, Group, focus } = store
  const { eid } = focus
  Animator.first[eid] = focus.tail = 0
  let leaderless = false
  for (let layer = Animator.layers[eid]; layer; layer = Group.next[layer]) {
    const current = Group.current[layer]
    for (let row = Group.first[layer]; row; row = Playback.next[row]) {
      visit(store, row, 0, row === current ? Flag.Shown : 0)
    }
    leaderless ||= !current && Group.first[layer] !== 0
  }
  if (leaderless) showHeaviest(store)
  if (focus.library.hasSyncGroups) keepGroupsInStep(store)
}

/** Moves the `Shown` flags of layers that have no current playback to their heaviest. */
export function showHeaviest(store: Store): void {
  const { Animator, Playback, Group, focus } = store
  weighFades(store)
  for (let layer = Animator.layers[focus.eid]; layer; layer = Group.next[layer]) {
    const shown = shownIn(store, layer)
    for (let root = Group.first[layer]; root; root = Playback.next[root]) {
      for (let row = root; row; row = Group.current[Playback.inner[row]]) {
        Playback.flags[row] = root === shown ? Playback.flags[row] | Flag.Shown : Playback.flags[row] & ~Flag.Shown
      }
    }
  }
}

function visit(store: Store, row: number, host: number, inherited: number): void {
  const { Playback, focus } = store
  const node = nodeOf(store, row)
  if (focus.tail) Playback.after[focus.tail] = row
  else store.Animator.first[focus.eid] = row
  Playback.after[(focus.tail = row)] = 0

  const clock = node.synced ? Playback.clock[host] : driverOf(store, row)
  const old = Playback.flags[row]
  let flags = (old & ~Flag.Derived) | inherited
  if (flags & Flag.Quiet) flags |= Flag.Leaving | Flag.Muted
  if (node.kind === Kind.Clip && clock !== row) flags |= Flag.Follower
  if (node.depth === 0) flags |= Flag.Decisive
  const starts =
    node.depth === 0 && !(flags & Flag.Leaving) && (flags & (Flag.Started | Flag.Interrupted)) !== Flag.Started
  Playback.flags[row] = starts ? (flags | Flag.Started) & ~Flag.Interrupted : flags
  if (starts) record(store, Type.Start, row, 0, 0)

  if (!node.synced || node.kind !== Kind.Clip) setRate(store, row, node, host)
  if (node.syncs && !node.synced) setSharedRate(store, row, host, clock)
  Playback.clock[row] = clock
  if (flags & Flag.Muted) closeWindows(store, row, -1)
  else if (old & Flag.Muted && clock === row && !(old & Flag.Follower)) unmuteClock(store, row)

  if (node.kind !== Kind.Clip) visitChildren(store, row, node, flags)
}

function visitChildren(store: Store, row: number, node: Node, flags: number): void {
  const { Playback, Group } = store
  const inner = Playback.inner[row]
  const reads = !hasClock(node.kind)
  for (let child = Group.first[inner]; child; child = Playback.next[child]) {
    let inherited = flags & (Flag.Leaving | Flag.Muted)
    if (child === Group.current[inner]) inherited |= flags & (reads ? Flag.Shown | Flag.Decisive : Flag.Shown)
    const drives = reads && child === Group.driver[inner]
    if (reads && !drives && Playback.weight[child] === 0) inherited |= Flag.Muted
    if (drives) inherited |= (flags & Flag.Reach) + (1 << REACH_SHIFT)
    visit(store, child, row, inherited)
  }
}

function hostRunsBackward({ Animator, Playback, focus }: Store, host: number): boolean {
  return (host ? Playback.flags[host] & Flag.Reversed : Animator.flags[focus.eid] & AnimatorFlag.Backward) !== 0
}

/** Multiplies a playback's speed by its parents'. At speed 0 it keeps its direction. */
function setRate(store: Store, row: number, node: Node, host: number): void {
  const { Playback } = store
  const speed = Playback.speed[row]
  const flags = Playback.flags[row]
  const rate = Math.abs(speed) * (host ? Playback.rate[host] : 1) * (isMixer(node.kind) ? Playback.boost[row] : 1)
  Playback.rate[row] = flags & Flag.Paused ? 0 : Math.min(rate, FASTEST)

  const backward = speed < 0 !== hostRunsBackward(store, host)
  if (speed === 0 || backward === ((flags & Flag.Reversed) !== 0)) return
  if (node.kind === Kind.Clip) turnClock(store, row)
  else if (node.kind === Kind.Sequence) turnSequence(store, row)
  else Playback.flags[row] ^= Flag.Reversed
}

/** Runs the one clock of a set of synced clips, and moves it when another of them has become the heaviest. */
function setSharedRate(store: Store, row: number, host: number, clock: number): void {
  const { Playback, focus } = store
  const old = Playback.clock[row]
  if (old && old !== clock) handClock(store, old, clock)

  meanSpeed(store, row, clock)
  const speed = focus.value
  Playback.rate[clock] = Math.min(Math.abs(speed) * (host ? Playback.rate[host] : 1), FASTEST)
  const backward = speed < 0 !== hostRunsBackward(store, host)
  if (speed !== 0 && backward !== ((Playback.flags[clock] & Flag.Reversed) !== 0)) turnClock(store, clock)
}

/** Sets `focus.value` to the weighted mean of the cycles per second under a playback, in seconds of `clock`. */
function meanSpeed(store: Store, row: number, clock: number): void {
  const { Playback, focus } = store
  const node = nodeOf(store, row)
  let mean: number
  if (node.kind === Kind.Clip) mean = nodeOf(store, clock).track.cycle / node.track.cycle
  else {
    let sum = 0
    let total = 0
    for (let child = firstChild(store, row); child; child = Playback.next[child]) {
      if (Playback.weight[child] === 0 || !nodeOf(store, child).synced) continue
      meanSpeed(store, child, clock)
      sum += Playback.weight[child] * focus.value
      total += Playback.weight[child]
    }
    if (total === 0) meanSpeed(store, store.Group.driver[Playback.inner[row]], clock)
    mean = (total > 0 ? sum / total : focus.value) * (isMixer(node.kind) ? Playback.boost[row] : 1)
  }
  const speed = Playback.flags[row] & Flag.Paused ? 0 : mean * Playback.speed[row]
  focus.value = Math.max(-1e30, Math.min(speed, 1e30))
}
