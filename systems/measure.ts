import { Unit, type Span, type Track } from '../components/library'

/** Sets `out.seconds` to a time on a track. Frames count on past the last, lap by lap. What has no length gives 0. */
export function measure(out: { seconds: number }, span: Span, track: Pick<Track, 'length' | 'edges'>): void {
  const { amount, unit } = span
  const { length, edges } = track
  if (unit === Unit.Seconds) out.seconds = amount
  else if (unit === Unit.Lengths && length < Infinity) out.seconds = amount * length
  else if (unit === Unit.Frames && edges.length > 0) {
    const count = edges.length - 1
    const within = amount % count
    const frame = Math.floor(within)
    const start = edges[frame] + (within - frame) * (edges[frame + 1] - edges[frame])
    out.seconds = Math.round((amount - within) / count) * length + start
  } else out.seconds = 0
}
