import { Kind, type Node } from '../components/library'
import { Flag } from '../components/playback'
import type { Store } from '../components/store'
import { catchUp } from './catch-up'
import { handClock, placeClock } from './clock'
import { noteSide, pickDirection } from './directions'
import { closeAllWindows, interrupt, reportStop } from './lifecycle'
import { readClock } from './read'
import { refresh } from './refresh'
import { currentChild, driverOf, firstChild, nodeOf } from './rows'
import { adopt, Seek, seekClock, timekeeperOf } from './seek'
import { release, releaseAll, spawnCurrent, unlink } from './tree'
import { carryWindows } from './windows'

/** Turns the focused entity's directional sets to its heading. It is left as it is if none has to turn. */
export function turnSets(store: Store): void {
  const { Animator, Playback, focus } = store
  for (let row = Animator.first[focus.eid]; row; row = Playback.after[row]) {
    const node = nodeOf(store, row)
    if (node.kind !== Kind.Directional) continue
    const { children } = node.state
    const shown = nodeOf(store, currentChild(store, row)).slot
    const slot = pickDirection(store, node.state, children[shown].direction)
    if (!(Playback.flags[row] & Flag.Leaving)) {
      Animator.direction[focus.eid] = children[slot].direction
      noteSide(store, children[slot].direction)
    }
    if (slot === shown) continue
    catchUp(store)
    turn(store, row, node.children[slot])
  }
}

function turn(store: Store, set: number, node: Node): void {
  const old = currentChild(store, set)
  const row = spawnCurrent(store, set, node)
  // The clock of synced clips is handed over by `refresh`, since it may belong to a mixer above.
  const carried = node.synced || carry(store, old, row)
  if (!carried) interrupt(store, old)
  unlink(store, old)
  refresh(store)
  closeAllWindows(store, old)
  if (!carried || node.synced) {
    interrupt(store, old)
    reportStop(store, old)
  }
  release(store, old)
}

/** Lets a new playback take up where another is, its children standing in for the other's in silence, if they are alike. */
function carry(store: Store, old: number, row: number): boolean {
  const { Playback } = store
  const from = driverOf(store, old)
  const to = driverOf(store, row)
  const { kind } = nodeOf(store, to)
  if (kind !== nodeOf(store, from).kind) return false
  if (kind === Kind.Clip) {
    handClock(store, from, to)
    return true
  }

  if (kind === Kind.Sequence) carrySequence(store, from, to)
  else if (!carryController(store, from, to)) return false
  const child = currentChild(store, to)
  adopt(store, child, Playback.flags[from], 0)
  Playback.flags[child] |= Playback.flags[currentChild(store, from)] & Flag.Ended
  return true
}

function carrySequence(store: Store, from: number, to: number): void {
  const { Playback, focus } = store
  Playback.flags[to] |= Playback.flags[from] & Flag.Released
  if (Playback.flags[from] & Flag.Fresh && Playback.flags[from] & Flag.AtRest) return
  const { cycle } = nodeOf(store, from).track
  const { track } = nodeOf(store, to)
  readClock(store, from)
  const laps = Math.min(focus.laps, track.laps - 1)
  focus.seconds = (laps + (cycle > 0 ? focus.time / cycle : 0)) * track.cycle
  seekClock(store, to, Seek.Silent, true)
  carryWindows(store, from, to)
  carryWindows(store, timekeeperOf(store, currentChild(store, from)), timekeeperOf(store, currentChild(store, to)))
}

/** The states of two controllers correspond by the order in which their definitions name them. */
function carryController(store: Store, from: number, to: number): boolean {
  const { Group, Playback, focus } = store
  const old = currentChild(store, from)
  const node = nodeOf(store, to).children[nodeOf(store, old).slot]
  if (!node) return false
  releaseAll(store, firstChild(store, to))
  Group.first[Playback.inner[to]] = 0
  carry(store, old, spawnCurrent(store, to, node))
  Playback.flags[to] = (Playback.flags[to] & ~Flag.Fresh) | (Playback.flags[from] & Flag.Fresh)
  focus.time = Playback.time[from]
  focus.laps = 0
  placeClock(store, to)
  carryWindows(store, from, to)
  return true
}
