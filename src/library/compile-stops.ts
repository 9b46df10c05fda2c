import { EPSILON } from '../../components/limits'
import { StopKind, type Stop, type Track } from '../../components/library'

/** A marker, or with `until` a window, in seconds of one forward pass. */
export interface PlacedCue {
  readonly cue: number
  readonly up: number
  readonly at: number
  readonly until: number | undefined
  /** For a marker given in whole frames: its frame. Otherwise −1. */
  readonly frame: number
  readonly bit: number
}

/** All that goes on a track. */
export interface Timeline {
  readonly node: number
  readonly frames: readonly number[]
  readonly cues: readonly PlacedCue[]
  /** In seconds travelled. */
  readonly exits: readonly { readonly transition: number; readonly up: number; readonly at: number }[]
  /** The times of root motion keys. */
  readonly keys: readonly number[]
}

interface Mark {
  kind: StopKind
  at: number
  cue: number
  up: number
  /** As in a stop; for a change of frame, the frame. */
  detail: number
}

/** Appends the stops of one lap to `stops`, and returns the index of the first. */
export function compileLap(stops: Stop[], track: Track, timeline: Timeline, backward: boolean, last: boolean): number {
  const { length, edges, cycle, pingpong } = track
  const { frames } = timeline
  const count = frames.length
  const end = last ? track.lastCycle : cycle
  const marks: Mark[] = []
  const mark = (kind: StopKind, at: number, detail = 0, { cue, up } = { cue: 0, up: 0 }) =>
    marks.push({ kind, at: Math.max(0, at), cue, up, detail })

  // A ping-pong's way back starts where its last frame does, and stops short of its first frame except on the last lap.
  const turn = count ? edges[count - 1] : length
  const lowestFrame = last ? 0 : 1
  const lowest = count ? edges[lowestFrame] : 0
  const back = (time: number) => length + turn - time

  for (let i = 1; i < count; i++) {
    mark(StopKind.Frame, backward ? length - edges[count - i] : edges[i], frames[backward ? count - 1 - i : i])
  }
  if (pingpong) for (let i = count - 2; i >= lowestFrame; i--) mark(StopKind.Frame, back(edges[i + 1]), frames[i])
  for (const time of timeline.keys) if (time <= length) mark(StopKind.Key, backward ? length - time : time)
  if (pingpong && timeline.keys.length) mark(StopKind.Key, length)

  for (const cue of timeline.cues) {
    const { at, until, frame, bit } = cue
    if (until !== undefined) {
      const returns = pingpong && Math.min(until, turn) > Math.max(at, lowest) + EPSILON
      const throughTurn = returns && until >= length - EPSILON
      mark(StopKind.Open, backward ? length - until : at, bit, cue)
      if (!throughTurn) mark(StopKind.Close, backward ? length - at : until, bit, cue)
      if (returns && !throughTurn) mark(StopKind.Open, back(Math.min(until, turn)), bit, cue)
      if (returns) mark(StopKind.Close, back(Math.max(at, lowest)), bit, cue)
    } else if (frame >= 0) {
      mark(StopKind.Marker, backward ? length - edges[frame + 1] : at, 1, cue)
      if (pingpong && frame >= lowestFrame && frame < count - 1) mark(StopKind.Marker, back(edges[frame + 1]), 1, cue)
    } else {
      mark(StopKind.Marker, backward ? length - at : at, 0, cue)
      // At either extreme the two passes meet, and the marker fires once.
      const extreme = at >= length - EPSILON || (at <= EPSILON && !last)
      if (pingpong && !extreme && at >= lowest - EPSILON && at <= turn + EPSILON)
        mark(StopKind.Marker, back(at), 0, cue)
    }
  }

  for (const { transition, up, at } of timeline.exits) {
    const whole = cycle > 0 && cycle < Infinity ? Math.ceil((at - EPSILON) / cycle) - 1 : 0
    const lap = Math.max(0, Math.min(whole, track.laps - 1))
    if (last || lap < track.laps - 1) mark(StopKind.Exit, lap ? at - lap * cycle : at, lap, { cue: transition, up })
  }
  if (end < Infinity) mark(last ? StopKind.Halt : StopKind.Wrap, end)
  if (last) mark(StopKind.Never, Infinity)

  const firstFrame = count ? frames[backward ? count - 1 : 0] : -1
  return link(stops, timeline.node, inOrder(marks), firstFrame)
}

/** Sorts by position. Positions that differ only by rounding become equal, so that the order among them is the rule's. */
function inOrder(marks: Mark[]): Mark[] {
  const byPosition = marks.toSorted((a, b) => a.at - b.at)
  for (let i = byPosition.length - 2; i >= 0; i--) {
    if (byPosition[i + 1].at - byPosition[i].at < EPSILON / 10) byPosition[i].at = byPosition[i + 1].at
  }
  const rank = ({ kind }: Mark) => (kind === StopKind.Open || kind === StopKind.Close ? StopKind.Marker : kind)
  return marks.sort((a, b) => a.at - b.at || rank(a) - rank(b))
}

function link(stops: Stop[], node: number, marks: Mark[], frame: number): number {
  const first = stops.length
  let open = 0
  let skip = 0
  let muted = 0
  marks.forEach(({ kind, at, cue, up, detail }, i) => {
    const next = i === marks.length - 1 ? first : first + i + 1
    while (skip < i || marks[skip].kind === StopKind.Frame) skip++
    while (muted < skip || (marks[muted].kind !== StopKind.Key && marks[muted].kind < StopKind.Exit)) muted++
    stops.push({ kind, node, at, next, skip: first + skip, skipMuted: first + muted, frame, open, cue, up, detail })
    if (kind === StopKind.Frame) frame = detail
    if (kind === StopKind.Open || kind === StopKind.Close) open ^= 1 << detail
  })
  return first
}
