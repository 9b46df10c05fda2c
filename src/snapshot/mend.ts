// Finishes an entity whose rows were built from the save's description alone, as they are when its states have changed.
import { include } from '../../components/entity-set'
import { Type } from '../../components/events'
import { Cause, resetRequest } from '../../components/focus'
import { EPSILON } from '../../components/limits'
import { ancestor, type Layer, type Node } from '../../components/library'
import { Flag } from '../../components/playback'
import type { Store } from '../../components/store'
import { reopenEnd } from '../../systems/clock'
import { findEnd } from '../../systems/ends'
import { stopGroup } from '../../systems/lifecycle'
import { refresh } from '../../systems/refresh'
import { hostOf, layerRow, nodeOf, ownsClock, reachOf, reporterOf } from '../../systems/rows'
import { switchState } from '../../systems/switch-state'
import { openLayer } from '../../systems/tree'
import { windowsAround } from '../../systems/windows'
import type { Job } from './job'
import { findWindow, recordAgain } from './record-again'
import type { SavedLayer, SavedPlayback, SavedWindow } from './saved'

export function mend(job: Job, saved: readonly SavedLayer[], layers: readonly (Layer | undefined)[]): void {
  const { store, matches } = job
  const { eid } = store.focus
  reopenEnds(store)
  saved.forEach(({ playbacks }, i) => playbacks.forEach((root) => carryWindows(job, root, layers[i]?.index ?? 0)))
  saved.forEach(({ playbacks, current }, i) => {
    if (layers[i] && current >= 0 && !matches.nodes[playbacks[current].place]) startOver(store, layers[i].index)
  })
  include(store.steered, eid)
}

function clocksOf(store: Store): number[] {
  const { Playback } = store
  const clocks: number[] = []
  for (let row = store.Animator.first[store.focus.eid]; row; row = Playback.after[row]) {
    if (ownsClock(store, row)) clocks.push(row)
  }
  return clocks
}

/** A state that had ended may now loop, or end later. */
function reopenEnds(store: Store): void {
  const { Playback, focus } = store
  for (const clock of clocksOf(store)) {
    const reporter = reporterOf(store, clock)
    const ended = (Playback.flags[reporter] & (Flag.Ended | Flag.Outgoing)) === Flag.Ended
    if (!ended || !(Playback.flags[clock] & Flag.Decisive) || hasOtherEnded(store, reporter)) continue
    findEnd(store, clock)
    // The endless child of a sequence has ended because it was released.
    const released = focus.seconds === Infinity && hostOf(store, reporter) !== 0
    if (!released && Playback.time[clock] < focus.seconds - EPSILON) reopenEnd(store, clock)
  }
}

/** Whether a clip in a mixer, other than the one that decides now, is past its end. The mixer stays ended after that. */
function hasOtherEnded(store: Store, reporter: number): boolean {
  const { Playback } = store
  for (let row = Playback.after[reporter]; row; row = Playback.after[row]) {
    if (Playback.flags[row] & Flag.Decisive || reporterOf(store, row) !== reporter || Playback.inner[row]) continue
    const clock = Playback.clock[row]
    const { cycle, ends } = nodeOf(store, row).track
    const laps = Playback.laps[clock] + Playback.time[clock] / nodeOf(store, clock).track.cycle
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

function reopen({ store, matches }: Job, { place, name }: SavedWindow, serial: number): boolean {
  const { Playback, focus } = store
  const isInside = (node: Node | undefined): boolean =>
    !!node && (node === matches.nodes[place] || isInside(node.parent))
  const heard = clocksOf(store).filter((row) => Playback.serial[row] === serial && !(Playback.flags[row] & Flag.Muted))
  for (const row of heard.sort((a, b) => +isInside(nodeOf(store, b)) - +isInside(nodeOf(store, a)))) {
    const free = windowsAround(store, row) & ~Playback.windows[row]
    const node = nodeOf(store, row)
    const { windows } = node.track
    const bits = [...windows.keys()].filter(
      (i) =>
        free & (1 << i) && windows[i].up <= reachOf(store, row) && focus.library.cues[windows[i].cue].name === name,
    )
    const bit = bits.find((i) => ancestor(node, windows[i].up) === matches.nodes[place]) ?? bits.at(0)
    if (bit === undefined) continue
    Playback.windows[row] |= 1 << bit
    return true
  }
  return false
}

function close({ store, matches }: Job, window: SavedWindow, serial: number, layer: number): void {
  const { eid, binding } = store.focus
  const found = findWindow(matches, eid, binding, window)
  if (!found) return
  recordAgain(store, { ...found, eid, type: Type.Close, serial, binding, layer, at: store.elapsed, commanded: 1 })
}

/** A layer whose current state is gone goes on with its queue, or else with the library's initial state. */
function startOver(store: Store, index: number): void {
  const { Group, focus } = store
  const { initial } = focus.library
  const layer = layerRow(store, focus.eid, index)
  stopGroup(store, layer)
  refresh(store)
  if (initial?.layer !== index || Group.queue[layer]) return
  resetRequest(store.request, Cause.Play)
  switchState(store, openLayer(store, index), initial.root)
}
