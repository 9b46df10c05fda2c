import { include } from '../components/entity-set'
import { Cause } from '../components/focus'
import { EPSILON } from '../components/limits'
import { Kind, Mode, Unit, type Node, type Span, type Transition } from '../components/library'
import { Flag } from '../components/playback'
import type { Store } from '../components/store'
import { fadeBetween, findPair, measureFade } from './choose-fade'
import { fadeLayer, fadePlayback, weighFades } from './fades'
import { interrupt, reportStop } from './lifecycle'
import { refresh } from './refresh'
import { firstChild, newestCopy, nodeOf } from './rows'
import { startAt, timekeeperOf } from './seek'
import { showFrame } from './show-frame'
import { joinSyncGroups } from './sync-groups'
import { release, spawn, unlink } from './tree'

/** Of one state in one group. */
const MOST_COPIES = 3

export function nextSerial({ Animator, focus }: Store): number {
  return ++Animator.serial[focus.eid]
}

/** Lets a playback that was fading out play on. If it had been interrupted, this counts as a new play. */
export function revive(store: Store, row: number): void {
  const { Playback } = store
  const onLayer = !store.Group.host[Playback.group[row]]
  if (onLayer && Playback.flags[row] & Flag.Interrupted) renumber(store, row, nextSerial(store))
  Playback.flags[row] &= ~(Flag.Outgoing | Flag.Quiet)
  if (store.focus.library.hasControllers) include(store.steered, store.focus.eid)
}

function renumber(store: Store, row: number, serial: number): void {
  store.Playback.serial[row] = serial
  for (let child = firstChild(store, row); child; child = store.Playback.next[child]) renumber(store, child, serial)
}

/** Adds a playback of a node at weight 0, at `start` or else at the phase of its sync group. */
export function addPlayback(store: Store, group: number, node: Node, start: Span | undefined, joins: boolean): number {
  const { Playback, Group, focus, request } = store
  const host = Group.host[group]
  // A speed from a command lasts until the state stops, and a restart is no stop.
  const restarted = request.cause === Cause.Play ? newestCopy(store, group, node) : 0
  const row = spawn(store, group, node, host ? Playback.serial[host] : request.serial || nextSerial(store))
  Playback.weight[row] = 0
  if (!Number.isNaN(request.speed)) Playback.speed[row] = request.speed
  else if (restarted && (restarted === Group.current[group] || !(Playback.flags[restarted] & Flag.Ended))) {
    Playback.speed[row] = Playback.speed[restarted]
  }
  if (start) startAt(store, row, start)
  else if (joins && focus.library.hasSyncGroups) joinSyncGroups(store, row)
  if (Group.ended[group] === node.state.index + 1) Group.ended[group] = 0
  return row
}

/** Makes a node the current one of a layer, sequence or controller, with the options in `store.request`. */
export function switchState(store: Store, group: number, node: Node, edge?: Transition): void {
  const { Playback, Group, focus, request } = store
  const { state } = node
  const previous = Group.current[group]
  const wasEmpty = !Group.first[group]
  const mode = request.fadeMode ?? state.fadeMode
  const from = previous ? nodeOf(store, previous) : undefined
  const start = request.startTime ?? findPair(store, from?.state, state)?.startTime ?? state.startTime
  store.tracer?.transition(focus.eid, from, node, Group.layer[group], request.cause, edge)
  if (!focus.commanded) focus.handOvers++
  // If the new state shows no frame, the old one's last stays, and in the middle of a step no `writePose` has seen it.
  const showsFrames = node.kind === Kind.Clip && node.track.edges.length > 0
  if (!focus.commanded && !showsFrames && Playback.flags[previous] & Flag.Shown) showFrame(store, previous)

  const fade = wasEmpty && Group.layer[group] === 0 ? undefined : fadeBetween(store, from?.state, state)
  if (fade || start || Group.presence[group]) weighFades(store)
  measureFade(store, fade, group, node)
  let { duration } = focus

  // The playback that takes over: the old one resumed, a restart in its place, or a fresh copy beside it.
  const old = mode === Mode.FromStart ? 0 : reusableCopy(store, group, node, start !== undefined)
  const joins = mode !== Mode.FromStart && (request.cause <= Cause.Condition || node.track.laps === Infinity)
  const row = old && !start ? old : addPlayback(store, group, node, start, joins)
  if (row === old) {
    revive(store, row)
    if (!Number.isNaN(request.speed)) Playback.speed[row] = request.speed
    Playback.flags[row] &= ~Flag.Paused
  } else if (old) replaceInPlace(store, old, row)
  // A mixer's or a set's length is known once it has picked its child. A queued fade has been timed already.
  if (node.kind !== Kind.Clip && fade && fade.unit !== Unit.Remaining && request.cause !== Cause.Queue) {
    measureFade(store, fade, group, nodeOf(store, timekeeperOf(store, row)))
    duration = focus.duration
  }

  const share = mode === Mode.FixedSpeed ? Math.max(0, 1 - Playback.weight[row]) : 1
  const crossFade = wasEmpty ? 0 : duration * share
  const dropped = dismissOthers(store, row, previous, crossFade > EPSILON)
  Group.current[group] = row
  focus.duration = crossFade
  focus.easing = request.easing ?? state.easing
  for (let other = Group.first[group]; other; other = Playback.next[other]) {
    focus.target = other === row ? 1 : 0
    fadePlayback(store, other, other === row)
  }
  if (wasEmpty || Group.presence[group]) {
    focus.value = wasEmpty ? 0 : store.Fade.value[Group.presence[group]]
    focus.duration = mode === Mode.FixedSpeed ? duration * (1 - focus.value) : duration
    focus.target = 1
    Group.presence[group] = fadeLayer(store, Group.presence[group], !Playback.fade[row])
  }

  refresh(store)
  for (let other = dropped; other;) {
    const next = Playback.next[other]
    reportStop(store, other)
    release(store, other)
    other = next
  }
}

/** The playback of a node that a switch carries on from, or 0 if it needs a fresh copy. */
function reusableCopy(store: Store, group: number, node: Node, restarts: boolean): number {
  const { cause } = store.request
  const old = cause <= Cause.Condition ? newestCopy(store, group, node) : 0
  const flags = store.Playback.flags[old]
  if (old === store.Group.current[group] && !(flags & Flag.Outgoing)) return cause === Cause.Play && restarts ? old : 0
  return flags & Flag.Ended ? 0 : old
}

/** A restart keeps the state's weight. It never loses influence, so it reports no `stop`. */
function replaceInPlace(store: Store, old: number, row: number): void {
  const { Playback } = store
  Playback.weight[row] = Playback.weight[old]
  interrupt(store, old)
  for (let child = firstChild(store, old); child; child = Playback.next[child]) reportStop(store, child)
  unlink(store, old)
  release(store, old)
}

/** Sends the rest of a playback's group on its way out. Those that go at once are returned as a list, unlinked. */
function dismissOthers(store: Store, row: number, previous: number, fades: boolean): number {
  const { Playback, Group } = store
  const { cause } = store.request
  const group = Playback.group[row]
  let copies = 0
  let lightest = 0
  for (let other = Group.first[group]; other; other = Playback.next[other]) {
    if (other === row) continue
    const finishing = (Playback.flags[other] & (Flag.Outgoing | Flag.Quiet)) === Flag.Outgoing
    const playsOn = finishing ? cause >= Cause.Queue : cause === Cause.Queue && other === previous
    const optsIn = nodeOf(store, other).state.eventsWhileFading && !(Playback.flags[other] & Flag.Unheard)
    if (fades && (playsOn || optsIn)) Playback.flags[other] |= Flag.Outgoing
    else interrupt(store, other)
    if (Playback.node[other] !== Playback.node[row]) continue
    copies++
    if (!lightest || Playback.weight[other] < Playback.weight[lightest] - EPSILON) lightest = other
  }

  if (!fades) {
    unlink(store, row)
    const others = Group.first[group]
    Group.first[group] = row
    Playback.next[row] = 0
    return others
  }
  if (copies < MOST_COPIES) return 0

  // The lightest copy goes, and leaves its weight to the oldest that stays, so that the sum holds.
  interrupt(store, lightest)
  unlink(store, lightest)
  Playback.next[lightest] = 0
  let heir = Group.first[group]
  while (Playback.node[heir] !== Playback.node[row]) heir = Playback.next[heir]
  Playback.weight[heir] += Playback.weight[lightest]
  return lightest
}
