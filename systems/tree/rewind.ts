// Going back: to the start, or in the other direction.
import { Kind, type Node } from '../../components/library'
import { Flag } from '../../components/playback'
import type { Entity } from '../../components/store'
import { reopenEnd, resetClock, turnClock } from './clock'
import { childEnd } from './ends'
import { stopGroup } from './lifecycle'
import { currentChild, firstChild, nodeOf } from './rows'
import { beginChild, startAt } from './seek'

/** Returns a playback and its children to where they start. A controller stays in its state. */
export function rewindPlayback(entity: Entity, row: number): void {
  const { Playback } = entity
  const node = nodeOf(entity, row)
  if (node.kind === Kind.Clip || node.kind === Kind.Sequence) {
    const clock = Playback.clock[row]
    resetClock(entity, clock)
    if (Playback.flags[clock] & Flag.Decisive) reopenEnd(entity, clock)
    Playback.flags[clock] &= ~Flag.Released
  }
  if (node.kind === Kind.Sequence) restartSequence(entity, row)
  else if (node.kind === Kind.Controller) rewindPlayback(entity, currentChild(entity, row))
  else for (let child = firstChild(entity, row); child; child = Playback.next[child]) rewindPlayback(entity, child)
  if (node.depth === 0) startAt(entity, row, node.state.startTime)
}

/** The child that a sequence starts with, in its direction. */
function openingChild(entity: Entity, row: number): Node {
  const { children } = nodeOf(entity, row)
  return children[entity.Playback.flags[row] & Flag.Reversed ? children.length - 1 : 0]
}

function restartSequence(entity: Entity, row: number): void {
  stopGroup(entity, entity.Playback.inner[row])
  beginChild(entity, row, openingChild(entity, row))
}

/** Reverses a sequence where it is; one at rest goes to its other end. */
export function turnSequence(entity: Entity, row: number): void {
  const { Playback } = entity
  const atRest = Playback.flags[row] & Flag.AtRest
  Playback.time[row] = Math.min(Playback.time[row], childEnd(entity, row))
  turnClock(entity, row)
  if (atRest && nodeOf(entity, currentChild(entity, row)) !== openingChild(entity, row)) restartSequence(entity, row)
}
