// Arithmetic on tracks, for clocks of either form. A clock always counts upwards: backwards it runs on a mirrored lap with
// stops of its own.
import { StopKind, Unit, type Span, type Stop, type Track } from '../../components/library'
import { EPSILON } from '../../components/limits'
import { Flag } from '../../components/playback'

/** Endless loops stop counting here. */
export const MOST_LAPS = 2 ** 30 - 1
/** No clock runs faster than this, whatever the product of its speeds. */
export const FASTEST = 1e6

/** A point on a track: seconds into a lap, and whole laps before it. */
export class Position {
  time = NaN
  laps = 0
}

type Ruler = Pick<Track, 'length' | 'edges'>

/** A time in seconds of a track. What has no length gives 0. */
export function secondsOn(span: Span, track: Ruler): number {
  if (span.unit === Unit.Seconds) return span.amount
  if (span.unit === Unit.Lengths) return track.length < Infinity ? span.amount * track.length : 0
  return span.unit === Unit.Frames && track.edges.length > 0 ? startOfFrame(span.amount, track) : 0
}

/** Frames count on past the last, lap by lap. */
function startOfFrame(amount: number, { length, edges }: Ruler): number {
  const count = edges.length - 1
  const within = amount % count
  const frame = Math.floor(within)
  const start = edges[frame] + (within - frame) * (edges[frame + 1] - edges[frame])
  return Math.round((amount - within) / count) * length + start
}

/** Whether a position, with its laps, is at or past a time on its track. */
export function hasReached({ time, laps }: Position, span: Span, track: Track): boolean {
  const travelled = (laps === 0 ? 0 : laps * track.cycle) + time + EPSILON
  if (span.unit === Unit.Seconds) return travelled >= span.amount
  if (span.unit === Unit.Lengths && track.length < Infinity) return travelled >= span.amount * track.length
  return travelled >= secondsOn(span, track)
}

export function firstStop(track: Track, flags: number, laps: number): number {
  return track.firstStops[(flags & Flag.Reversed ? 2 : 0) + (laps >= track.laps - 1 ? 1 : 0)]
}

/** The next stop of a clock at a position. Those at that very point are still to come only if it is fresh. */
export function cursorAt(stops: readonly Stop[], track: Track, flags: number, { time, laps }: Position): number {
  const passed = time + (flags & Flag.Fresh ? -EPSILON : EPSILON)
  let cursor = firstStop(track, flags, laps)
  while (stops[cursor].at <= passed && stops[cursor].kind !== StopKind.Wrap) cursor++
  return cursor
}

export function lapLength(track: Track, laps: number): number {
  return laps >= track.laps - 1 ? track.lastCycle : track.cycle
}

function keepWithinLap(position: Position, { laps, cycle, lastCycle }: Track): void {
  position.time = Math.max(0, Math.min(position.time, position.laps >= laps - 1 ? lastCycle : cycle))
}

/** The lap that a time falls on. The end of a lap belongs to it. */
export function lapAt({ cycle, laps }: Track, seconds: number): number {
  return cycle > 0 ? Math.max(0, Math.min(Math.ceil((seconds - EPSILON) / cycle) - 1, laps - 1)) : 0
}

/** Where a clock ends, counted from the start of its present lap; infinite if it never does. */
export function endOn(track: Track, flags: number, laps: number): number {
  const end = flags & Flag.Missed ? track.total : track.ends[flags & Flag.Reversed ? 1 : 0]
  // On the last lap the natural end is taken as it stands, free of the rounding in the total.
  if (end === track.total && laps === track.laps - 1) return track.lastCycle
  return laps ? end - laps * track.cycle : end
}

/** Where a clock's last lap, or its endless one, is over, counted from the start of its present lap. */
export function finishOn({ cycle, total }: Track, laps: number): number {
  return total < Infinity ? total - laps * cycle : cycle
}

/** Moves a position to the start of a track. Backwards, an endless ping-pong starts with its last frame. */
export function moveToStart(position: Position, track: Track, flags: number): Position {
  const atTurn = flags & Flag.Reversed && track.pingpong && track.laps === Infinity
  position.time = atTurn ? track.lastCycle - track.length : 0
  position.laps = 0
  return position
}

/** Gives a position the time of the same phase on another track. Beyond the end of one is the end of the other. */
function scale(position: Position, from: Track, to: Track): void {
  const over = position.laps >= from.laps - 1 && position.time >= from.lastCycle - EPSILON
  if (position.time > 0) keepWithinLap(position, from)
  position.time =
    from.cycle === 0 ? 0 : over && to.laps < Infinity ? to.lastCycle : position.time * (to.cycle / from.cycle)
}

/** Moves a position on one track to the same phase of another, on the same lap or on its first. */
export function moveAcross(position: Position, from: Track, to: Track, sameLap: boolean): Position {
  scale(position, from, to)
  const { time } = position
  position.laps = sameLap ? Math.min(position.laps, to.laps - 1) | 0 : 0
  position.time = position.laps >= to.laps - 1 ? time : Math.min(time, to.cycle)
  return position
}

/** Turns a position into the same point as counted in the other direction. */
export function mirror(position: Position, track: Track): void {
  const { cycle, laps } = track
  keepWithinLap(position, track)
  const { time } = position
  if (!track.pingpong) {
    position.time = cycle - time
    if (laps < Infinity) position.laps = laps - 1 - position.laps
    return
  }
  // A ping-pong reads the same both ways, about the middle of its first frame.
  const point = track.lastCycle - time
  const spills = point >= cycle - EPSILON && (laps === Infinity || position.laps > 0)
  position.time = spills ? Math.max(0, point - cycle) : point
  if (laps < Infinity) position.laps = laps - 1 - position.laps + (spills ? 1 : 0)
}

/** Turns where a clock on `source` has travelled to into a position within the cycle of a track that reads it. */
export function locate(position: Position, flags: number, source: Track, track: Track): void {
  if (flags & Flag.Reversed) mirror(position, source)
  if (track !== source) scale(position, source, track)
  keepWithinLap(position, track)
}

/**
 * Gives a position within its cycle the time at which its clip is sampled. With frames a ping-pong's way back is shorter than
 * its way out. Curves cover it all the same, so that they never jump.
 */
export function toSampleTime(position: Position, { length, laps, cycle, lastCycle }: Track): Position {
  const lap = position.laps >= laps - 1 ? lastCycle : cycle
  if (position.time > length) position.time = (length * (lap - position.time)) / (lap - length)
  return position
}
