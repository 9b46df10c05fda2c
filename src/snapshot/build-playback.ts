// A playback is spawned as any other, so its tree always fits today's library. The save is then laid over it.
import { EPSILON } from '../../components/limits'
import { hasClock, isMixer, Kind, type Node } from '../../components/library'
import { Flag } from '../../components/playback'
import { enableColumn } from '../../components/table'
import { placeClock } from '../../systems/clock'
import { findChildEnd } from '../../systems/ends'
import { mix } from '../../systems/mix'
import { currentChild, driverOf, firstChild, nodeOf } from '../../systems/rows'
import { releaseAll, spawn } from '../../systems/tree'
import { familyOf } from './format'
import { buildFade, type Job } from './job'
import { findNode } from './match'
import type { SavedChildren, SavedClock, SavedPlayback } from './saved'

/** These go with a clock, to whichever clip of a synced set holds it. */
const CLOCK_FLAGS = Flag.Reversed | Flag.Fresh | Flag.AtRest | Flag.Opening | Flag.Missed
const CONTROLLER_FLAGS = Flag.Took | Flag.Locked | Flag.Check
/** A clock runs on after its last lap, but not so far that scaling it could overflow. */
const LATEST = 1e100

/** Adds a saved playback to a layer, sequence or controller, and returns its row; 0 if its state is gone. */
export function buildPlayback(job: Job, group: number, saved: SavedPlayback, mayFade: boolean): number {
  const { store } = job
  const node = findNode(job.matches, store.focus.eid, saved.place)
  if (!node) return 0
  const row = spawn(store, group, node, job.firstSerial + saved.play)
  store.Playback.weight[row] = mayFade || !saved.fade ? saved.weight : 1
  store.Playback.fade[row] = mayFade ? buildFade(job, saved.fade) : 0
  overlay(job, row, saved, undefined)
  return row
}

/** The saved playback whose clock another read, if it lies within that one. */
function clockHolder(saved: SavedPlayback): SavedPlayback | undefined {
  return saved.clock ? saved : saved.children && clockHolder(saved.children.list[saved.children.driver])
}

/** `phase` holds the clock that the playback read if it had none of its own. */
function overlay(job: Job, row: number, saved: SavedPlayback, phase: SavedPlayback | undefined): void {
  const { store, matches } = job
  const { Playback, focus } = store
  const node = nodeOf(store, row)
  Playback.flags[row] = saved.flags & ~(node.kind === Kind.Controller ? 0 : CONTROLLER_FLAGS)
  Playback.speed[row] = saved.speed ?? node.state.speed
  for (const { name, value } of saved.angles) {
    const channel = focus.library.channels.find((other) => other.name === name)
    if (channel && channel.angle >= 0) store.angles[channel.angle][row] = value
  }

  const holder = clockHolder(saved) ?? phase
  const { children } = saved
  if (children && node.kind !== Kind.Clip && matches.index.places[saved.place].family === familyOf(node.kind)) {
    if (isMixer(node.kind)) overlayMixer(job, row, node, children, holder)
    else if (node.kind === Kind.Directional) overlaySet(job, row, children.list[children.current], holder)
    else replaceChildren(job, row, children)
  }
  const keepsTime = !node.synced && (hasClock(node.kind) || node.syncs)
  if (keepsTime && holder?.clock) setClock(job, driverOf(store, row), holder.clock, holder.flags)
}

function overlayMixer(job: Job, row: number, node: Node, saved: SavedChildren, phase: SavedPlayback | undefined): void {
  const { store } = job
  const { Playback, Group } = store
  const inner = Playback.inner[row]
  const rows: number[] = []
  for (let child = firstChild(store, row); child; child = Playback.next[child]) rows.push(child)
  const taken = new Set<number>()
  const matched = saved.list.map((child) => {
    const found = findNode(job.matches, store.focus.eid, child.place)
    if (!found || taken.has(found.slot)) return 0
    taken.add(found.slot)
    overlay(job, rows[found.slot], child, phase)
    return rows[found.slot]
  })

  // The weights may be those of an earlier value of a parameter, which the next update is yet to follow.
  const whole = job.unchanged && matched.length === rows.length && taken.size === rows.length
  if (!whole || nodeOf(store, matched[saved.driver]).synced !== node.syncs) return mix(store, row)
  matched.forEach((child, i) => (Playback.weight[child] = saved.list[i].weight))
  Playback.boost[row] = saved.boost
  Group.current[inner] = matched[saved.current]
  Group.driver[inner] = matched[saved.driver]
}

/** A set that has lost the saved direction shows the nearest, as it was spawned. */
function overlaySet(job: Job, row: number, saved: SavedPlayback, phase: SavedPlayback | undefined): void {
  const { store } = job
  const { Playback, Group } = store
  const node = findNode(job.matches, store.focus.eid, saved.place)
  if (!node) return
  if (node !== nodeOf(store, currentChild(store, row))) {
    const inner = emptyGroup(job, row)
    const child = spawn(store, inner, node, Playback.serial[row])
    Group.current[inner] = Group.driver[inner] = child
  }
  overlay(job, currentChild(store, row), saved, phase)
}

/** A sequence or controller whose current child is gone starts again, as it was spawned. */
function replaceChildren(job: Job, row: number, { list, current, goal }: SavedChildren): void {
  const { store, matches } = job
  const { Group, focus } = store
  if (!findNode(matches, focus.eid, list[current].place)) return
  const inner = emptyGroup(job, row)
  // There is always a current child, so that one cannot be fading away.
  const rows = list.map((child, i) => buildPlayback(job, inner, child, i !== current || child.fade?.target !== 0))
  Group.current[inner] = Group.driver[inner] = rows[current]
  const target = goal >= 0 && nodeOf(store, row).kind === Kind.Controller && findNode(matches, focus.eid, goal)
  if (!target) return
  enableColumn(Group, 'goal')
  Group.goal[inner] = target.index + 1
}

function emptyGroup({ store }: Job, row: number): number {
  const inner = store.Playback.inner[row]
  releaseAll(store, store.Group.first[inner])
  store.Group.first[inner] = 0
  return inner
}

/** A retimed state keeps its phase. */
function setClock({ store }: Job, row: number, clock: SavedClock, savedFlags: number): void {
  const { Playback, focus } = store
  const { track, kind } = nodeOf(store, row)
  const flags = (Playback.flags[row] & ~CLOCK_FLAGS) | (savedFlags & CLOCK_FLAGS)
  const scale = track.cycle === clock.cycle ? 1 : track.cycle / clock.cycle
  const laps = track.laps < Infinity ? Math.max(0, Math.min(clock.laps, track.laps - 1)) : clock.laps
  const latest = laps < track.laps - 1 ? track.cycle : LATEST
  let time = scale < Infinity ? Math.max(0, Math.min(clock.time * scale, latest)) : 0
  Playback.flags[row] = flags

  if (kind === Kind.Sequence) {
    // Its clock stays within its current child, and short of the stops at the end of one that has not ended.
    const child = currentChild(store, row)
    const { slot } = nodeOf(store, child)
    const ended = Playback.flags[child] & Flag.Ended
    const runsOn = findChildEnd(store, row) && ended
    const start = focus.time - (track.offsets[slot + 1] - track.offsets[slot])
    time = Math.max(start, runsOn ? time : Math.min(time, focus.time))
    if (!ended && time >= focus.time - EPSILON) Playback.flags[row] |= Flag.Fresh
  }
  focus.time = time
  focus.laps = laps | 0
  placeClock(store, row)
  Playback.flags[row] = flags
}
