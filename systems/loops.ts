// An entity that plays several endless loops has no one lead. While their stops come one clock at a time, crossing them
// takes far less than a step.
import { include } from '../components/entity-set'
import { ancestor } from '../components/library'
import { EPSILON } from '../components/limits'
import { Flag } from '../components/playback'
import type { Store } from '../components/store'
import { aimAhead } from './blend-curves'
import { focusOn, movedFlags } from './catch-up'
import { LONGEST_WAIT, MOST_OVERDUE } from './count-down'
import { nextStop } from './find-moment'
import { nodeOf, ownsClock } from './rows'
import { cross } from './take-moment'

/** Seconds of `dt`. With laps no shorter, `MOST_OVERDUE` holds fewer of them than a step would fire. */
const SHORTEST_LAP = MOST_OVERDUE / 12

/** Whether nothing lies ahead of the focused entity but the stops of endless loops. */
export function onlyLoops(store: Store): boolean {
  const { Animator, Playback, Group, Fade, focus } = store
  const { eid } = focus
  for (let row = Animator.first[eid]; row; row = Playback.after[row]) {
    if (Playback.fade[row] || Playback.flags[row] & Flag.Opening) return false
    if (!ownsClock(store, row)) continue
    const node = nodeOf(store, row)
    const { laps, ends, cycle } = node.track
    if (node.children.length > 0 || laps < Infinity || ends[0] < Infinity || ancestor(node, node.depth).parent)
      return false
    if (cycle < SHORTEST_LAP * Playback.rate[row] * Math.abs(Animator.speed[eid])) return false
  }
  for (let layer = Animator.layers[eid]; layer; layer = Group.next[layer]) {
    if (Group.queue[layer] || Group.presence[layer] || Fade.rate[Group.factor[layer]] > 0) return false
  }
  return true
}

/** Brings a looping entity to the present, and tells whether it could. If not, it needs a full step. */
export function stepLoops(store: Store, eid: number): boolean {
  const { Animator, Playback, focus } = store
  if (Animator.wait[eid] < -MOST_OVERDUE) return false
  focusOn(store, eid)
  const { stops, channels } = focus.library
  const { time, rate, flags, after } = Playback
  const speed = Math.abs(Animator.speed[eid])
  const { ahead } = focus

  // Just one clock may have reached a stop, or nearly. Between several, a step decides the order.
  let due = 0
  let wait = LONGEST_WAIT
  for (let row = Animator.first[eid]; row; row = after[row]) {
    if (!ownsClock(store, row)) continue
    const left = (stops[nextStop(store, row)].at - (time[row] + rate[row] * ahead)) / (rate[row] * speed)
    if (left > 2 * EPSILON * Math.max(1, 1 / speed)) wait = Math.min(wait, left)
    else if (due) return false
    else due = row
  }
  if (!due) return false

  for (let row = Animator.first[eid]; row; row = after[row]) {
    flags[row] = movedFlags(store, row, flags[row] & ~Flag.Spins)
    time[row] += rate[row] * ahead
  }
  focus.commanded = false
  focus.remaining = 0
  while (rate[due] > 0) {
    const stop = stops[nextStop(store, due)]
    const left = (stop.at - time[due]) / (rate[due] * speed)
    if (left > EPSILON * Math.min(1, 1 / speed)) {
      wait = Math.min(wait, left)
      break
    }
    focus.at = store.elapsed + Math.min(left, 0)
    cross(store, due, stop)
  }

  Animator.wait[eid] = Animator.span[eid] = wait
  if (flags[due] & Flag.Shown && nodeOf(store, due).track.edges.length > 0) include(store.dirty, eid)
  if (channels.length > 0) aimAhead(store, eid)
  return true
}
