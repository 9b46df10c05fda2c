import { Kind, type Node } from '../../components/library'
import { Flag } from '../../components/playback'
import type { Entity } from '../../components/store'
import { handClock, placeClock, positionOf } from './clock'
import { turnDirection, type Sets } from './directions'
import { closeAllWindows, interrupt, reportStop } from './lifecycle'
import { locatePlaying, readPlayback } from './read'
import { refresh } from './refresh'
import { currentChild, driverOf, nodeOf, timekeeperOf } from './rows'
import { adopt, beginChild, Seek, seekClock } from './seek'
import { wakeTree } from './sleep'
import { emptyGroup, release, unlink } from './spawn'
import { Position } from './track'
import { carryWindows } from './windows'

/** Turns a tree's directional sets to the entity's heading. It sleeps on if none has to turn. */
export function turnTree(entity: Entity, sets: Sets): void {
  const { Animator, Playback } = entity
  for (let row = Animator.first[entity.eid]; row; row = Playback.after[row]) {
    const node = nodeOf(entity, row)
    if (node.kind !== Kind.Directional) continue
    const shown = nodeOf(entity, currentChild(entity, row))
    const child = turnDirection(entity, node, shown, (Playback.flags[row] & Flag.Leaving) !== 0, sets)
    if (child !== shown) turn(entity, row, child)
  }
}

function turn(entity: Entity, set: number, node: Node): void {
  wakeTree(entity)
  const old = currentChild(entity, set)
  const row = beginChild(entity, set, node)
  // The clock of synced clips is handed over by `refresh`, since it may belong to a mixer above.
  const carried = node.synced || carry(entity, old, row)
  if (!carried) interrupt(entity, old)
  unlink(entity, old)
  refresh(entity)
  closeAllWindows(entity, old)
  if (!carried || node.synced) {
    interrupt(entity, old)
    reportStop(entity, old)
  }
  release(entity, old)
}

/** Lets a new playback take up where another is, its children standing in for the other's in silence, if they are alike. */
function carry(entity: Entity, old: number, row: number): boolean {
  const { Playback } = entity
  const from = driverOf(entity, old)
  const to = driverOf(entity, row)
  const { kind } = nodeOf(entity, to)
  if (kind !== nodeOf(entity, from).kind) return false
  if (kind === Kind.Clip) {
    handClock(entity, from, to)
    return true
  }

  if (kind === Kind.Sequence) carrySequence(entity, from, to)
  else if (!carryController(entity, from, to)) return false
  const child = currentChild(entity, to)
  adopt(entity, child, Playback.flags[from], 0)
  Playback.flags[child] |= Playback.flags[currentChild(entity, from)] & Flag.Ended
  return true
}

function carrySequence(entity: Entity, from: number, to: number): void {
  const { flags } = entity.Playback
  flags[to] |= flags[from] & Flag.Released
  if (flags[from] & Flag.Fresh && flags[from] & Flag.AtRest) return
  const { cycle } = nodeOf(entity, from).track
  const { track } = nodeOf(entity, to)
  readPlayback(entity, from, undefined, 0)
  const { time, laps } = locatePlaying(entity.store.playing[0], new Position())
  const cycles = Math.min(laps, track.laps - 1) + (cycle > 0 ? time / cycle : 0)
  seekClock(entity, to, cycles * track.cycle, Seek.Silent, true)
  carryWindows(entity, from, to)
  carryWindows(entity, timekeeperOf(entity, currentChild(entity, from)), timekeeperOf(entity, currentChild(entity, to)))
}

/** The states of two controllers correspond by the order in which their definitions name them. */
function carryController(entity: Entity, from: number, to: number): boolean {
  const { Playback } = entity
  const old = currentChild(entity, from)
  const node = nodeOf(entity, to).children[nodeOf(entity, old).slot]
  if (!node) return false
  emptyGroup(entity, Playback.inner[to])
  carry(entity, old, beginChild(entity, to, node))
  Playback.flags[to] = (Playback.flags[to] & ~Flag.Fresh) | (Playback.flags[from] & Flag.Fresh)
  placeClock(entity, to, positionOf(entity, from))
  carryWindows(entity, from, to)
  return true
}
