// Taking back the end of a state, and the hand-overs that followed it on its layer. All is worked out from the events.
import { Type, Word, wordOf } from '../../components/events'
import { Kind, StopKind, type Node } from '../../components/library'
import { EPSILON } from '../../components/limits'
import { Flag } from '../../components/playback'
import type { Entity } from '../../components/store'
import { placeClock } from './clock'
import { childEnd } from './ends'
import { dropFade } from './fades'
import { keepSlot } from './kept'
import { laterEvents, readFired, type Later } from './later'
import { layerRow } from './layers'
import { refresh } from './refresh'
import { hostOf, nodeOf, timekeeperOf } from './rows'
import { Seek, seekClock } from './seek'
import { speedOf } from './sleep'
import { release, spawn, unlink } from './spawn'
import { mirror, Position } from './track'

const SPENT = Flag.Ended | Flag.Unheard | Flag.Interrupted | Flag.Outgoing | Flag.Quiet

export function startsLater(later: readonly Later[], node: Node, serial: number): boolean {
  return later.some((event) => event.type === Type.Start && event.node === node && event.serial === serial)
}

/** The playback of a node in one play, unless it was started by one of the later events. */
function findRow(entity: Entity, node: Node, serial: number, later: readonly Later[]): number {
  const { Playback } = entity
  let found = 0
  for (let row = entity.Animator.first[entity.eid]; row; row = Playback.after[row]) {
    if (Playback.node[row] === node.index && Playback.serial[row] === serial) found = row
  }
  return node.path.some((above) => startsLater(later, above, serial)) ? 0 : found
}

/** The marker or edge of a window that is being heard, if it is of an entity's play. */
function heardOf({ store, eid }: Entity, serial: number): Later | undefined {
  const row = store.delivery.order[store.delivery.index]
  const heard = readFired(store, row)
  return wordOf(store.fired, row, Word.Eid) === eid && heard.serial === serial && heard.cue.index ? heard : undefined
}

/**
 * The first of a layer's later ends whose parent still plays: all else follows from that one. Undefined if nothing has ended
 * or started, and `false` if the events do not tell how things stood: after a queue, a release or an early exit time.
 */
export function findEndToUndo(entity: Entity, layer: number, all: readonly Later[]): Later | undefined | false {
  const later = all.filter((event) => event.layer === layer)
  if (later.some(({ node }) => entity.library.nodes[node.index] !== node)) return false
  const ends = later.filter(({ type }) => type === Type.End)
  const starts = later.filter(({ type }) => type === Type.Start)
  const end = ends.find(({ node, serial }) => !node.parent || findRow(entity, node.parent, serial, later))
  if (!end) return ends.length + starts.length === 0 && undefined

  const { node, serial, at } = end
  const isInside = (other: Node) => other !== node && other.path.includes(node)
  if (starts.some((start) => start.at < at - EPSILON && !isInside(start.node))) return false
  if (ends.some((other) => other.node.track.ends[0] === Infinity)) return false
  let last = node.path[0].state
  for (const start of starts.filter((other) => !other.node.parent)) {
    if (last.next !== start.node.state) return false
    last = start.node.state
  }
  const edges = node.parent?.state.children[node.slot].transitions ?? []
  if (edges.some(({ exitTime, conditions }) => exitTime && conditions.length > 0)) return false

  const row = findRow(entity, node, serial, later)
  const isCommandedSince =
    entity.Playback.flags[entity.Group.current[layerRow(entity.store, entity.eid, layer)]] & Flag.Fresh
  if (isCommandedSince && !starts.some((start) => start.serial === entity.Animator.serial[entity.eid])) return false
  // The speed of a state that is gone shows only in the time from one of its own events to its end.
  return row || node.parent || heardOf(entity, serial) ? end : false
}

/** Makes the state that ended the current one again, as it was at the time `since`. `refresh` must follow. */
export function undoEnd(entity: Entity, end: Later, since: number, all: readonly Later[]): void {
  const { store, Playback, Group, Fade, eid } = entity
  const { node, serial } = end
  const later = all.filter((event) => event.layer === end.layer)
  const layer = layerRow(store, eid, end.layer)
  const rows = node.path.map((above) => findRow(entity, above, serial, later))
  let row = 0
  node.path.forEach(
    (above, level) => (row = reinstate(entity, row ? Playback.inner[row] : layer, above, rows[level], end, later)),
  )
  if (Group.presence[layer] && Fade.target[Group.presence[layer]] === 0)
    Group.presence[layer] = dropFade(entity, Group.presence[layer])
  if (later.some((event) => event.type === Type.End && event.node.state.index + 1 === Group.ended[layer]))
    Group.ended[layer] = 0
  refresh(entity)
  if (!rows[0]) findSpeed(entity, row, end)

  const ahead = (end.at - since) * speedOf(entity)
  const clock = timekeeperOf(entity, row)
  const { track } = nodeOf(entity, clock)
  const backward = Playback.flags[clock] & Flag.Reversed
  seekTravelled(entity, clock, track.ends[backward ? 1 : 0] - ahead * Playback.rate[clock])

  const host = hostOf(entity, row)
  if (node.parent?.kind !== Kind.Sequence) return
  const position = new Position()
  position.time = Math.max(0, childEnd(entity, host) - ahead * Playback.rate[host])
  position.laps = Playback.laps[host]
  placeClock(entity, host, position)
}

/** Puts a clock where it is after so many seconds in its own direction. */
function seekTravelled(entity: Entity, clock: number, seconds: number): void {
  const { track } = nodeOf(entity, clock)
  const position = new Position()
  position.laps = Math.max(0, Math.min(Math.floor((seconds + EPSILON) / track.cycle), track.laps - 1)) | 0
  position.time = Math.max(0, seconds - position.laps * track.cycle)
  if (nodeOf(entity, clock).kind === Kind.Clip) {
    entity.Playback.flags[clock] &= ~(Flag.Fresh | Flag.AtRest)
    return placeClock(entity, clock, position)
  }
  if (entity.Playback.flags[clock] & Flag.Reversed) mirror(position, track)
  seekClock(entity, clock, position.laps * track.cycle + position.time, Seek.Silent, true)
}

/** Makes a node the current one of a group, in the row that it had or a new one, and removes those that started later. */
function reinstate(
  entity: Entity,
  group: number,
  node: Node,
  old: number,
  end: Later,
  later: readonly Later[],
): number {
  const { Playback, Group, Fade } = entity
  const replaced = Group.current[group] !== old || !old
  for (let other = Group.first[group], next; other; other = next) {
    next = Playback.next[other]
    if (!startsLater(later, nodeOf(entity, other), Playback.serial[other])) continue
    unlink(entity, other)
    release(entity, other)
  }
  const row = old || spawn(entity, group, node, end.serial)
  if (Playback.fade[row] && Fade.target[Playback.fade[row]] === 0) {
    Playback.fade[row] = dropFade(entity, Playback.fade[row])
    Playback.weight[row] = 1
  }
  Playback.flags[row] &= ~SPENT
  Group.current[group] = row
  if (Group.host[group] && replaced) Group.driver[group] = row
  if (replaced && node.parent?.state.keepState) keepSlot(entity, node.parent, node.slot)
  return row
}

/** Gives a state that has been brought back the speed that it had, which a command may have set. */
function findSpeed(entity: Entity, row: number, end: Later): void {
  const { Playback, library } = entity
  const heard = heardOf(entity, end.serial) as Later
  const { reporter } = heard.node
  const later = laterEvents(entity.store, entity.eid, heard.at)
  const own = later.filter((event) => event.node === reporter && event.serial === end.serial)
  const ended = own.find(({ type }) => type === Type.End)
  const clock = timekeeperOf(entity, row)
  const { track } = reporter === end.node ? nodeOf(entity, clock) : heard.node
  const side = reporter === end.node && Playback.flags[clock] & Flag.Reversed ? 1 : 0
  const kind = StopKind.Marker + (heard.type - Type.Marker)
  let stop = library.stops[track.firstStops[2 * side + 1]]
  while (stop.kind < StopKind.Wrap && (stop.kind !== kind || library.cues[stop.cue].name !== heard.cue.name))
    stop = library.stops[stop.next]
  if (!ended || stop.kind !== kind) return

  const laps = own.filter(({ type, at }) => type === Type.Loop && at < ended.at).length
  const lastLap = Math.max(0, Math.min(Math.ceil(track.ends[side] / track.cycle - EPSILON), track.laps) - 1)
  const distance = track.ends[side] - (lastLap - laps) * track.cycle - stop.at
  const rate = reporter === end.node ? Playback.rate[clock] : Math.abs(Playback.speed[row] * heard.node.factor)
  const ratio = distance / ((ended.at - heard.at) * speedOf(entity) * rate)
  if (!(ratio > 0 && ratio < Infinity) || Math.abs(ratio - 1) < 1e-6) return
  Playback.speed[row] *= ratio
  refresh(entity)
}
