// What a solo row implies of the sets, sequences and controllers above its clip: all that their playbacks would hold.
import { hasClock, Kind, StopKind, type Node, type Span } from '../../components/library'
import { Flag } from '../../components/playback'
import { SoloFlag } from '../../components/solo'
import type { Entity } from '../../components/store'
import { firstStop, hasReached, Position } from '../tree/track'
import { clipOf, readPosition, runsBackward, timeOf } from './rows'

/** The flags that a row has for its clip, for the state that reports for that, for its member, and for the member's parent. */
export const CLIP_FLAGS = Flag.Reversed | Flag.Fresh | Flag.AtRest | Flag.Opening
export const LIFE_FLAGS = Flag.Ended | Flag.Interrupted
export const MEMBER_FLAGS = Flag.Outgoing | Flag.Quiet
export const HOST_FLAGS = Flag.Took | Flag.Locked

const position = /* @__PURE__ */ new Position()

/** The node at or below one on a clip's path that has a clock. */
export function clockIn({ path }: Node, node: Node): Node {
  while (!hasClock(node.kind)) node = path[node.level + 1]
  return node
}

/** Whether a node on a row's path is its parent's current child, or its layer's current state. */
export function isCurrentAt({ Solo }: Entity, row: number, node: Node): boolean {
  return node.level !== Solo.level[row] || (Solo.flags[row] & SoloFlag.Current) !== 0
}

export function lapsOf({ Solo }: Entity, row: number, sequence: Node): number {
  return sequence.track.laps > 1 ? Solo.rounds[row] : 0
}

/** The topmost state on a row's path that has ended. A sequence ends with the last child of its last lap. */
export function topmostEnded(entity: Entity, row: number): Node | undefined {
  if (!(entity.Solo.flags[row] & Flag.Ended)) return undefined
  let node = clipOf(entity, row).reporter
  for (let host = node.parent; host?.kind === Kind.Sequence; host = node.parent) {
    const isLast = node.slot === host.children.length - 1 && lapsOf(entity, row, host) >= host.track.laps - 1
    if (!isLast || !isCurrentAt(entity, row, node)) break
    node = host.reporter
  }
  return node
}

export function hasEnded(entity: Entity, row: number, node: Node): boolean {
  const ended = topmostEnded(entity, row)
  return ended !== undefined && ended.level <= node.level
}

/** The `LIFE_FLAGS` of a state on a row's path that reports lifecycle events. */
export function lifeOf(entity: Entity, row: number, node: Node): number {
  const own = entity.Solo.flags[row]
  if (node === clipOf(entity, row).reporter) return own & LIFE_FLAGS
  if (hasEnded(entity, row, node)) return own & LIFE_FLAGS
  return own & Flag.Quiet && node.level >= entity.Solo.level[row] ? Flag.Interrupted : 0
}

/** The flags of a node on a row's path, but for `Shown` and those that only a step of a tree reads. */
export function flagsOf(entity: Entity, row: number, node: Node): number {
  const { Solo } = entity
  const own = Solo.flags[row]
  const level = Solo.level[row]
  const clip = clipOf(entity, row)
  let flags = node === clip ? own & CLIP_FLAGS : runsBackward(entity, node, Solo.speed[row]) ? Flag.Reversed : 0
  if (node.depth === 0) flags |= Flag.Started | lifeOf(entity, row, node)
  if (node.level >= level && own & Flag.Quiet) flags |= Flag.Leaving | Flag.Muted
  if (node.level === level) flags |= own & MEMBER_FLAGS
  if (node.level === level - 1) flags |= own & HOST_FLAGS
  if (node === clip.reporter.parent) flags |= own & Flag.Check
  if (node.kind === Kind.Sequence && isAtStart(entity, row, node)) flags |= own & (Flag.Fresh | Flag.AtRest)
  return flags
}

function isAtStart(entity: Entity, row: number, sequence: Node): boolean {
  const { path } = clipOf(entity, row)
  for (let level = sequence.level; level < path.length - 1; level++) {
    if (path[level].kind === Kind.Sequence && (path[level + 1].slot > 0 || lapsOf(entity, row, path[level]) > 0))
      return false
  }
  return true
}

/** Seconds into its lap of a sequence on a row's path. A controller's clock is not kept, since nothing is on its track. */
export function timeAt(entity: Entity, row: number, node: Node): number {
  const clip = clipOf(entity, row)
  if (node.kind !== Kind.Sequence) return 0
  const child = clip.path[node.level + 1]
  const { offsets } = node.track
  if (hasEnded(entity, row, child)) return offsets[child.slot + 1]
  const clock = clockIn(clip, child)
  const laps = clock === clip ? entity.Solo.laps[row] : lapsOf(entity, row, clock)
  const travelled =
    (laps && laps * clock.track.cycle) + (clock === clip ? timeOf(entity, row) : timeAt(entity, row, clock))
  return Math.min(offsets[child.slot] + travelled * Math.abs(node.factor / clock.factor), offsets[child.slot + 1])
}

/** The next stop of a sequence or controller on a row's path. All of a sequence's lie at its end. */
export function cursorOf(entity: Entity, row: number, node: Node): number {
  const ended = topmostEnded(entity, row)
  let cursor = firstStop(node.track, 0, lapsOf(entity, row, node))
  if (!ended || ended.level > node.level || (ended === node.reporter && entity.Solo.flags[row] & SoloFlag.Exiting))
    return cursor
  while (entity.library.stops[cursor].kind !== StopKind.Never) cursor++
  return cursor
}

/** An endless loop's exit time holds only at the moment that it is crossed. A sequence's are all at its end. */
export function exitHolds(entity: Entity, row: number, child: Node, exitTime: Span): boolean {
  const clip = clipOf(entity, row)
  const { track } = clip
  if (clockIn(clip, child) !== clip) return hasEnded(entity, row, child)
  if (track.ends[0] === Infinity) return false
  return hasReached(readPosition(entity, row, position), exitTime, track)
}
