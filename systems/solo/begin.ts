// A state that starts afresh as a solo row: which clip it comes to, and where that starts.
import { include } from '../../components/entity-set'
import { Kind, type Node, type Span } from '../../components/library'
import { EPSILON } from '../../components/limits'
import { Flag } from '../../components/playback'
import { Cause, type Request } from '../../components/request'
import { SoloFlag } from '../../components/solo'
import type { Entity } from '../../components/store'
import { PHASE_FLAGS } from '../tree/clock'
import { firstChildOf } from '../tree/spawn'
import { joinsGroup, nextSerial } from '../tree/start'
import { firstStop, lapAt, lapLength, MOST_LAPS, moveAcross, secondsOn } from '../tree/track'
import { clockIn, hasEnded } from './implied'
import { openRowSoon } from './lifecycle'
import { aimRow, clipOf, findPace, Motion, placeRow, readPosition, runsBackward, SLOWEST_PACE } from './rows'
import { retime } from './sleep'
import { leaderRow, recheckRow, syncGroupOf } from './sync-groups'

/** All that a new row needs. It is worked out before anything changes, since it may turn out to take a tree. */
export class Start extends Motion {
  clip!: Node
  flags = 0
  serial = 0
  rounds = 0
}

/** The clip that a node starts with, if a row can stand for it. Sets on the way turn the entity as they start. */
export function firstClip(entity: Entity, node: Node): Node | undefined {
  while (node.kind >= Kind.Directional) {
    node = firstChildOf(entity, node)
    if (node.depth === 0 && node.state.startTime?.amount) return undefined
  }
  return node.solo === true ? node : undefined
}

/** Whether a node is inside a sequence that has laps. */
export function isInLoop({ path, level }: Node): boolean {
  for (let i = 0; i < level; i++) if (path[i].kind === Kind.Sequence && path[i].track.laps > 1) return true
  return false
}

/**
 * Works out the start of a node into `start`, at `time` if that is given. `previous` is the layer's current row, and `copy`
 * the newest of the same node. Returns false, with nothing changed, if it takes a tree.
 */
export function planStart(
  entity: Entity,
  node: Node,
  request: Request,
  time: Span | undefined,
  previous: number,
  copy: number,
  start: Start,
) {
  const { Animator, Solo, eid } = entity
  const direction = Animator.direction[eid]
  const clip = firstClip(entity, node)
  // A speed from a command lasts until the state stops, and a restart is no stop.
  const restarts = copy !== 0 && request.cause === Cause.Play && (copy === previous || !hasEnded(entity, copy, node))
  if (node.level > 0) start.speed = Solo.speed[previous]
  else if (!Number.isNaN(request.speed)) start.speed = request.speed
  else start.speed = restarts ? Solo.speed[copy] : node.state.speed

  if (clip === undefined || !planClock(entity, node, clip, request, time, start)) {
    Animator.direction[eid] = direction
    return false
  }
  start.clip = clip
  start.rounds = isInLoop(node) ? Solo.rounds[previous] : 0
  start.serial = node.level > 0 ? Solo.serial[previous] : request.serial || nextSerial(entity)
  return true
}

/** A clock starts at rest, at `time`, or at the phase of its sync group. */
function planClock(entity: Entity, node: Node, clip: Node, request: Request, time: Span | undefined, start: Start) {
  const { track, path } = clip
  const backward = runsBackward(entity, clip, start.speed)
  findPace(entity, clip, start)
  start.flags = Flag.Fresh | Flag.AtRest | (backward ? Flag.Reversed : 0)
  start.time = start.laps = 0
  if (start.pace > SLOWEST_PACE || (backward && track.pingpong)) return false
  let inSequence = false
  for (let level = node.level; level < clip.reporter.level; level++) {
    if (path[level].kind === Kind.Controller) include(entity.store.steered, entity.eid)
    if (path[level].kind !== Kind.Sequence) continue
    if (runsBackward(entity, path[level], start.speed)) return false
    inSequence = true
  }

  if (time !== undefined)
    return time.amount === 0 || (!backward && clockIn(clip, node) === clip && planTime(clip, time, start))
  const syncGroup = syncGroupOf(clip)
  const leader = syncGroup !== 0 && joinsGroup(request, node) ? leaderRow(entity, syncGroup, true) : 0
  if (leader === 0) return true
  const led = clipOf(entity, leader).track
  // At the very end of its lap, the leader's phase is that of a start.
  if (readPosition(entity, leader, start).time >= led.cycle - EPSILON) start.time = start.laps = 0
  else {
    const mayBeOverdue = request.cause > Cause.Condition && track.ends[0] < Infinity
    if (inSequence || mayBeOverdue || (start.flags ^ entity.Solo.flags[leader]) & Flag.Reversed) return false
    start.flags = (entity.Solo.flags[leader] & PHASE_FLAGS) | Flag.Opening
    moveAcross(start, led, track, false)
  }
  return true
}

function planTime({ track }: Node, time: Span, start: Start): true {
  const seconds = secondsOn(time, track)
  const lap = lapAt(track, seconds)
  start.flags = Flag.Fresh | Flag.Opening
  start.laps = Math.min(lap, MOST_LAPS) | 0
  start.time = Math.max(0, Math.min(seconds - lap * track.cycle, lapLength(track, start.laps)))
  // The end of a lap is the start of the next.
  if (start.time >= track.cycle - EPSILON && start.laps < Math.min(track.laps - 1, MOST_LAPS)) {
    start.time = 0
    start.laps++
  }
  return true
}

/** Makes a row the current one of its layer, as planned, with its member at a level. */
export function beginRow(entity: Entity, row: number, level: number, start: Start): void {
  const { Solo } = entity
  const { clip, flags } = start
  Solo.level[row] = level
  Solo.flags[row] = (flags & ~Flag.Opening) | SoloFlag.Current
  Solo.serial[row] = start.serial
  Solo.rounds[row] = start.rounds
  Solo.speed[row] = start.speed
  Solo.pace[row] = start.pace
  include(entity.store.starting, entity.eid)
  // One that has jumped may be inside windows, and past exit times.
  if (flags & Flag.Opening) {
    placeRow(entity, row, clip, start)
    recheckRow(entity, row)
    openRowSoon(entity, row)
  } else aimRow(entity, row, firstStop(clip.track, flags, 0), start)
  retime(entity, row)
}
