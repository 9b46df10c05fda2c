// Finishes an entity whose rows were built from the save's description alone, as they are when its states have changed.
import { include } from '../../components/entity-set'
import { Type } from '../../components/events'
import { ancestor, type Layer, type Node } from '../../components/library'
import { EPSILON } from '../../components/limits'
import { Flag } from '../../components/playback'
import { Cause, resetRequest } from '../../components/request'
import type { Entity } from '../../components/store'
import { reopenEnd } from '../../systems/tree/clock'
import { endOf } from '../../systems/tree/ends'
import { openLayer } from '../../systems/tree/layers'
import { stopGroup } from '../../systems/tree/lifecycle'
import { refresh } from '../../systems/tree/refresh'
import { hostOf, nodeOf, ownsClock, reachOf, reporterOf } from '../../systems/tree/rows'
import { switchState } from '../../systems/tree/switch-state'
import { windowsAround } from '../../systems/tree/windows'
import type { Job } from './job'
import { findWindow, recordAgain } from './record-again'
import type { SavedLayer, SavedPlayback, SavedWindow } from './saved'

export function mend(job: Job, saved: readonly SavedLayer[], layers: readonly (Layer | undefined)[]): void {
  const { entity, matches } = job
  const { eid } = entity
  reopenEnds(entity)
  saved.forEach(({ playbacks }, i) => playbacks.forEach((root) => carryWindows(job, root, layers[i]?.index ?? 0)))
  saved.forEach(({ playbacks, current }, i) => {
    if (layers[i] && current >= 0 && !matches.nodes[playbacks[current].place]) startOver(entity, layers[i].index)
  })
  include(entity.store.steered, eid)
}

function clocksOf(entity: Entity): number[] {
  const { Playback } = entity
  const clocks: number[] = []
  for (let row = entity.Animator.first[entity.eid]; row; row = Playback.after[row]) {
    if (ownsClock(entity, row)) clocks.push(row)
  }
  return clocks
}

/** A state that had ended may now loop, or end later. */
function reopenEnds(entity: Entity): void {
  const { Playback } = entity
  for (const clock of clocksOf(entity)) {
    const reporter = reporterOf(entity, clock)
    const ended = (Playback.flags[reporter] & (Flag.Ended | Flag.Outgoing)) === Flag.Ended
    if (!ended || !(Playback.flags[clock] & Flag.Decisive) || hasOtherEnded(entity, reporter)) continue
    const end = endOf(entity, clock)
    // The endless child of a sequence has ended because it was released.
    const released = end === Infinity && hostOf(entity, reporter) !== 0
    if (!released && Playback.time[clock] < end - EPSILON) reopenEnd(entity, clock)
  }
}

/** Whether a clip in a mixer, other than the one that decides now, is past its end. The mixer stays ended after that. */
function hasOtherEnded(entity: Entity, reporter: number): boolean {
  const { Playback } = entity
  for (let row = Playback.after[reporter]; row; row = Playback.after[row]) {
    if (Playback.flags[row] & Flag.Decisive || reporterOf(entity, row) !== reporter || Playback.inner[row]) continue
    const clock = Playback.clock[row]
    const { cycle, ends } = nodeOf(entity, row).track
    const laps = Playback.laps[clock] + Playback.time[clock] / nodeOf(entity, clock).track.cycle
    if (laps * cycle >= ends[Playback.flags[clock] & Flag.Reversed ? 1 : 0] - EPSILON) return true
  }
  return false
}

/** A window that was open stays so if its play still has one of that name around it. Otherwise it closes. */
function carryWindows(job: Job, saved: SavedPlayback, layer: number): void {
  const serial = job.firstSerial + saved.play
  for (const window of saved.clock?.windows ?? []) {
    if (!reopen(job, window, serial)) close(job, window, serial, layer)
  }
  for (const child of saved.children?.list ?? []) carryWindows(job, child, layer)
}

function reopen({ entity, matches }: Job, { place, name }: SavedWindow, serial: number): boolean {
  const { Playback } = entity
  const isInside = (node: Node | undefined): boolean =>
    !!node && (node === matches.nodes[place] || isInside(node.parent))
  const heard = clocksOf(entity).filter((row) => Playback.serial[row] === serial && !(Playback.flags[row] & Flag.Muted))
  for (const row of heard.sort((a, b) => +isInside(nodeOf(entity, b)) - +isInside(nodeOf(entity, a)))) {
    const free = windowsAround(entity, row) & ~Playback.windows[row]
    const node = nodeOf(entity, row)
    const { windows } = node.track
    const bits = [...windows.keys()].filter(
      (i) =>
        free & (1 << i) && windows[i].up <= reachOf(entity, row) && entity.library.cues[windows[i].cue].name === name,
    )
    const bit = bits.find((i) => ancestor(node, windows[i].up) === matches.nodes[place]) ?? bits.at(0)
    if (bit === undefined) continue
    Playback.windows[row] |= 1 << bit
    return true
  }
  return false
}

function close({ entity, matches }: Job, window: SavedWindow, serial: number, layer: number): void {
  const { eid, binding } = entity
  const found = findWindow(matches, eid, binding, window)
  if (!found) return
  recordAgain(entity.store, {
    ...found,
    eid,
    type: Type.Close,
    serial,
    binding,
    layer,
    at: entity.store.elapsed,
    commanded: 1,
  })
}

/** A layer whose current state is gone goes on with its queue, or else with the library's initial state. */
function startOver(entity: Entity, index: number): void {
  const { Group } = entity
  const { initial } = entity.library
  const layer = openLayer(entity, index)
  stopGroup(entity, layer)
  refresh(entity)
  if (initial?.layer !== index || Group.queue[layer]) return
  switchState(entity, layer, initial.root, resetRequest(entity.store.request, Cause.Play))
}
