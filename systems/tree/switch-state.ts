import { include } from '../../components/entity-set'
import { Kind, Mode, Unit, type Node, type Span, type Transition } from '../../components/library'
import { EPSILON } from '../../components/limits'
import { Flag } from '../../components/playback'
import { Cause, type Request } from '../../components/request'
import type { Entity } from '../../components/store'
import { fadeSeconds } from './ends'
import { fadeRow, weighTree } from './fades'
import { interrupt, reportStop } from './lifecycle'
import { refresh } from './refresh'
import { firstChild, hostOf, newestCopy, nodeOf, shownIn, timekeeperOf } from './rows'
import { startAt, startChildren } from './seek'
import { showFrame } from './show-frame'
import { release, spawn, unlink } from './spawn'
import {
  fadeBetween,
  fadeLayerIn,
  joinsGroup,
  modeOf,
  MOST_COPIES,
  nextSerial,
  playsOn,
  reusesCopy,
  startBetween,
} from './start'
import { joinSyncGroups } from './sync-groups'

/** Makes a node the current one of a layer, sequence or controller. */
export function switchState(entity: Entity, group: number, node: Node, request: Request, edge?: Transition): void {
  const { Playback, Group } = entity
  const { state } = node
  const previous = Group.current[group]
  const wasEmpty = !Group.first[group]
  const from = previous ? nodeOf(entity, previous) : undefined
  entity.store.tracer?.transition(entity, from, node, Group.layer[group], request, edge)
  entity.handOvers++
  // If the new state shows no frame, the old one's last stays, and in the middle of a step no `writePose` has seen it.
  const showsFrames = node.kind === Kind.Clip && node.track.edges.length > 0
  if (!entity.commanded && !showsFrames && Playback.flags[previous] & Flag.Shown) showFrame(entity, previous)

  const fade = wasEmpty && Group.layer[group] === 0 ? undefined : fadeBetween(entity, request, from?.state, state)
  weighTree(entity)
  const followed = request.cause === Cause.Queue ? shownIn(entity, group) : previous
  let seconds = fadeSeconds(entity, fade, group, node)
  const row = takeOver(entity, group, node, request, startBetween(entity, request, from?.state, state))
  // A mixer's or a set's length is known once it has picked its child. A queued fade has been timed already.
  if (fade?.unit !== Unit.Remaining && request.cause !== Cause.Queue) {
    seconds = fadeSeconds(entity, fade, group, nodeOf(entity, timekeeperOf(entity, row)))
  }

  const mode = modeOf(request, state)
  const easing = request.easing ?? state.easing
  const share = mode === Mode.FixedSpeed ? Math.max(0, 1 - Playback.weight[row]) : 1
  const crossFade = { seconds: wasEmpty ? 0 : seconds * share, easing }
  const dropped = dismissOthers(entity, row, followed, request, crossFade.seconds > EPSILON)
  Group.current[group] = row
  for (let other = Group.first[group]; other; other = Playback.next[other]) {
    fadeRow(entity, Playback, other, other === row ? 1 : 0, crossFade, other === row)
  }
  fadeLayerIn(entity, group, wasEmpty, mode, { seconds, easing }, !Playback.fade[row])

  refresh(entity)
  for (let other = dropped, next; other; other = next) {
    next = Playback.next[other]
    reportStop(entity, other)
    release(entity, other)
  }
}

/** The playback that takes over in a group: an old copy resumed, a restart in its place, or a fresh copy beside it. */
function takeOver(entity: Entity, group: number, node: Node, request: Request, start: Span | undefined): number {
  const { Playback, Group } = entity
  const old = newestCopy(entity, group, node)
  const reuses = old && reusesCopy(request, node.state, Playback.flags[old], old === Group.current[group], !!start)
  if (reuses && !start) {
    revive(entity, old)
    if (!Number.isNaN(request.speed)) Playback.speed[old] = request.speed
    Playback.flags[old] &= ~Flag.Paused
    return old
  }

  const row = addPlayback(entity, group, node, request, start, joinsGroup(request, node))
  if (!reuses) return row
  // A restart keeps the state's weight. It never loses influence, so it reports no `stop`.
  Playback.weight[row] = Playback.weight[old]
  interrupt(entity, old)
  for (let child = firstChild(entity, old); child; child = Playback.next[child]) reportStop(entity, child)
  unlink(entity, old)
  release(entity, old)
  return row
}

/** Lets a playback that was fading out play on. If it had been interrupted, this counts as a new play. */
export function revive(entity: Entity, row: number): void {
  const { flags } = entity.Playback
  if (!hostOf(entity, row) && flags[row] & Flag.Interrupted) renumber(entity, row, nextSerial(entity))
  flags[row] &= ~(Flag.Outgoing | Flag.Quiet)
  if (entity.library.hasControllers) include(entity.store.steered, entity.eid)
}

function renumber(entity: Entity, row: number, serial: number): void {
  entity.Playback.serial[row] = serial
  for (let child = firstChild(entity, row); child; child = entity.Playback.next[child]) renumber(entity, child, serial)
}

/** Adds a playback of a node at weight 0, at `start` or else if it `joins` at the phase of its sync group. */
export function addPlayback(
  entity: Entity,
  group: number,
  node: Node,
  request: Request,
  start: Span | undefined,
  joins: boolean,
): number {
  const { Playback, Group } = entity
  const host = Group.host[group]
  // A speed from a command lasts until the state stops, and a restart is no stop.
  const restarted = request.cause === Cause.Play ? newestCopy(entity, group, node) : 0
  const row = spawn(entity, group, node, host ? Playback.serial[host] : request.serial || nextSerial(entity))
  startChildren(entity, row)
  Playback.weight[row] = 0
  if (!Number.isNaN(request.speed)) Playback.speed[row] = request.speed
  else if (restarted && (restarted === Group.current[group] || !(Playback.flags[restarted] & Flag.Ended))) {
    Playback.speed[row] = Playback.speed[restarted]
  }
  if (start) startAt(entity, row, start)
  else if (joins && entity.library.hasSyncGroups) joinSyncGroups(entity, row, request.cause)
  if (Group.ended[group] === node.state.index + 1) Group.ended[group] = 0
  return row
}

/** Sends the rest of a playback's group on its way out. Those that go at once are returned as a list, unlinked. */
function dismissOthers(entity: Entity, row: number, previous: number, request: Request, fades: boolean): number {
  const { Playback, Group } = entity
  const group = Playback.group[row]
  let copies = 0
  let lightest = 0
  for (let other = Group.first[group]; other; other = Playback.next[other]) {
    if (other === row) continue
    const heard = fades && playsOn(request, nodeOf(entity, other).state, Playback.flags[other], other === previous)
    if (heard) Playback.flags[other] |= Flag.Outgoing
    else interrupt(entity, other)
    if (Playback.node[other] !== Playback.node[row]) continue
    copies++
    if (!lightest || Playback.weight[other] < Playback.weight[lightest] - EPSILON) lightest = other
  }

  if (!fades) {
    unlink(entity, row)
    const others = Group.first[group]
    Group.first[group] = row
    Playback.next[row] = 0
    return others
  }
  if (copies < MOST_COPIES) return 0

  // The lightest copy goes, and leaves its weight to the oldest that stays, so that the sum holds.
  interrupt(entity, lightest)
  unlink(entity, lightest)
  Playback.next[lightest] = 0
  let heir = Group.first[group]
  while (Playback.node[heir] !== Playback.node[row]) heir = Playback.next[heir]
  Playback.weight[heir] += Playback.weight[lightest]
  return lightest
}
