// A sequence's children keep their own time. Its own clock, which fires its own events, runs on a timeline of their
// expected durations and is set right at each hand-over.
import type { Node, State, Track } from '../../components/library'
import { Cause, resetRequest, type Request } from '../../components/request'
import { secondsOn } from './track'

/**
 * The stretch of its own timeline that a child covers while its sequence runs forwards. `track` is that of its clock. The
 * length is negative for a child that plays backwards.
 */
export function childRange({ startTime }: State, speed: number, track: Track): { from: number; length: number } {
  const backward = speed < 0
  const end = track.ends[backward ? 1 : 0]
  const travel = end < Infinity ? end : track.cycle < Infinity ? track.cycle : 0
  const top = track.total < Infinity ? track.total : travel
  const from = startTime?.amount ? secondsOn(startTime, track) : backward ? top : 0
  return { from, length: (backward ? top - travel : travel) - from }
}

/** The child after one, or after the last the first. Its options are put into `request`. */
export function followingChild(request: Request, { children, state }: Node, slot: number, backward: boolean): Node {
  const next = (slot + (backward ? children.length - 1 : 1)) % children.length
  // Backwards, the same two children meet with the same fade.
  resetRequest(request, Cause.Sequence).fade = state.children[backward ? slot : next].fade
  return children[next]
}
