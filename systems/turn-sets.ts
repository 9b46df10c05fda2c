import { Kind, type Node } from '../components/library'
import { Flag } from '../components/playback'
import type { Store } from '../components/store'
import { catchUp } from './catch-up'
import { handClock } from './clock'
import { noteSide, pickDirection } from './directions'
import { closeAllWindows, interrupt, reportStop } from './lifecycle'
import { readClock } from './read'
import { refresh } from './refresh'
import { currentChild, driverOf, firstChild, nodeOf } from './rows'
import { adopt, Seek, seekClock, timekeeperOf } from './seek'
import { release, spawnCurrent, unlink } from './tree'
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
  const from = driverOf(store, old)
  const to = driverOf(store, row)
  const kind = nodeOf(store, from).kind === nodeOf(store, to).kind ? nodeOf(store, to).kind : undefined
  // The clock of synced clips is handed over by `refresh`, since it may belong to a mixer above.
  if (!node.synced && kind === Kind.Clip) handClock(store, from, to)
  else if (kind === Kind.Sequence) carrySequence(store, from, to)
  else if (!node.synced) interrupt(store, old)

  unlink(store, old)
  refresh(store)
  closeAllWindows(store, old)
  if (kind !== Kind.Sequence) {
    interrupt(store, old)
    reportStop(store, old)
  }
  release(store, old)
}

/** One direction's sequence takes up where another's was, and its children stand in for the other's in silence. */
function carrySequence(store: Store, from: number, to: number): void {
  const { Playback, focus } = store
  Playback.flags[to] |= Playback.flags[from] & Flag.Released
  if (Playback.flags[from] & Flag.AtRest) {
    interrupt(store, from)
    return reportStop(store, from)
  }
  const { cycle } = nodeOf(store, from).track
  const { track } = nodeOf(store, to)
  readClock(store, from)
  const laps = Math.min(focus.laps, track.laps - 1)
  focus.seconds = (laps + (cycle > 0 ? focus.time / cycle : 0)) * track.cycle
  seekClock(store, to, Seek.Silent, true)
  for (let child = firstChild(store, to); child; child = Playback.next[child])
    adopt(store, child, Playback.flags[from], 0)
  Playback.flags[currentChild(store, to)] |= Playback.flags[currentChild(store, from)] & Flag.Ended
  carryWindows(store, from, to)
  carryWindows(store, timekeeperOf(store, currentChild(store, from)), timekeeperOf(store, currentChild(store, to)))
}
