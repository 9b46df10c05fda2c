// For whatever reads an entity's rows, its ghosts are shown as the playbacks and fades that they stand for. The ghosts go on
// deciding what happens, so looking changes nothing.
import { EPSILON } from '../components/limits'
import { Flag } from '../components/playback'
import type { Store } from '../components/store'
import { MOST_LAPS, placeClock } from './clock'
import { dropFade, fadePlayback } from './fades'
import { refresh } from './refresh'
import { nodeOf } from './rows'
import { release, spawn } from './tree'

/** The flags of a ghost's playback, apart from the derived ones. */
export const GHOSTLY = Flag.Started | Flag.Interrupted | Flag.Outgoing | Flag.Quiet

/** Brings the rows of the focused entity's ghosts, which it must have, to the present. */
export function showGhosts(store: Store): void {
  const { Animator, Playback, Fade, Ghost, focus } = store
  const { eid } = focus
  const first = Animator.ghost[eid]
  if (!Ghost.row[first]) addRows(store, first)
  const age = Ghost.span[first] - Ghost.wait[first]
  const progress = Math.min(age / Ghost.span[first], 1)
  Fade.progress[Playback.fade[Animator.lead[eid]]] = progress
  for (let ghost = first; ghost; ghost = Ghost.next[ghost]) {
    const row = Ghost.row[ghost]
    const { cycle } = nodeOf(store, row).track
    const time = Ghost.time[ghost] + age / Animator.pace[eid]
    const laps = Math.max(0, Math.floor((time + EPSILON) / cycle))
    focus.time = Math.max(0, Math.min(time - laps * cycle, cycle))
    focus.laps = Math.min(Ghost.laps[ghost] + laps, MOST_LAPS) | 0
    placeClock(store, row)
    Fade.progress[Playback.fade[row]] = progress
  }
}

/** Ghosts are older than the lead, so their rows go before it. */
function addRows(store: Store, first: number): void {
  const { Animator, Playback, Group, Ghost, focus } = store
  const lead = Animator.lead[focus.eid]
  const group = Playback.group[lead]
  focus.duration = Ghost.span[first] * Math.abs(Animator.speed[focus.eid])
  focus.easing = Ghost.easing[first]
  focus.target = 0
  let row = (Group.first[group] = 0)
  for (let ghost = first; ghost; ghost = Ghost.next[ghost]) {
    Ghost.row[ghost] = row = spawn(store, group, focus.library.nodes[Ghost.node[ghost]], Ghost.serial[ghost])
    Playback.flags[row] = GHOSTLY
    Playback.weight[row] = Ghost.weight[ghost]
    fadePlayback(store, row, false)
  }
  Playback.next[row] = lead
  Playback.weight[lead] = 0
  focus.target = 1
  fadePlayback(store, lead, true)
  refresh(store)
}

/** Takes away the rows of the focused entity's ghosts, which it must have, if they have been shown. */
export function hideGhosts(store: Store): void {
  const { Animator, Ghost, focus } = store
  const first = Animator.ghost[focus.eid]
  if (!Ghost.row[first]) return
  for (let ghost = first; ghost; ghost = Ghost.next[ghost]) Ghost.row[ghost] = 0
  leaveAlone(store, Animator.lead[focus.eid])
}

/** Releases, in silence, the playbacks before the last of a group, and gives that one all the weight. */
export function leaveAlone(store: Store, last: number): void {
  const { Playback, Group } = store
  const group = Playback.group[last]
  for (let row = Group.first[group], next; row !== last; row = next) {
    next = Playback.next[row]
    release(store, row)
  }
  Group.first[group] = last
  Playback.weight[last] = 1
  Playback.fade[last] = dropFade(store, Playback.fade[last])
  refresh(store)
}
