import { EPSILON } from '../../components/limits'
import { Kind, Unit, type Cue, type Node, type Span, type State, type Track } from '../../components/library'
import { show } from '../../components/suggest'
import { secondsOn } from '../../systems/tree/track'
import { compileLap, type PlacedCue } from './compile-stops'
import type { Wrap } from './definition'
import { spend, type Draft } from './draft'
import { complain, enforce, type Path } from './report'
import { lackFor } from './span'

/** What a state and the mixers and directional sets above it put on its track. `up` counts the nodes to the owner. */
export interface Demands {
  readonly wrap: Wrap | undefined
  readonly repeat: number | undefined
  readonly endTime: { readonly span: Span; readonly path: Path } | undefined
  readonly cues: readonly { readonly cue: Cue; readonly up: number }[]
  readonly exits: readonly {
    readonly transition: number
    readonly span: Span
    readonly up: number
    readonly path: Path
  }[]
}

/** Seconds of a time on a state's timeline; a unit that means nothing there is reported. */
export function place(draft: Draft, span: Span, state: State, track: Pick<Track, 'length' | 'edges'>, path: Path) {
  const lack = lackFor(span, track)
  if (lack)
    complain(
      draft.report,
      path,
      `found a time in ${lack === 'frames' ? 'f' : 'x'}, but ${show(state.name)} has no ${lack}`,
    )
  return secondsOn(span, track)
}

/** About how long a child of a sequence plays, at speed 1 of the sequence. An endless loop counts as one cycle. */
function durationOf(node: Node): number {
  const { track, state } = node
  const start = state.startTime ? secondsOn(state.startTime, track) : 0
  let duration = Math.max(0, (track.ends[0] < Infinity ? track.ends[0] : track.cycle) - start)
  for (let inner = node; ; inner = inner.children[0]) {
    duration /= Math.abs(inner.state.speed) || 1
    if (inner.kind === Kind.Clip || inner.kind >= Kind.Sequence) return duration < Infinity ? duration : 0
  }
}

/** The track of a clip, sequence or controller. */
export function compileTrack(draft: Draft, node: Node, demands: Demands): Track {
  const { state } = node
  const { stops } = draft.library
  const path = ['states', state.name]
  const { frames = [], edges = [] } = state.clip ?? {}

  const offsets = state.kind === Kind.Sequence ? [0] : []
  if (offsets.length) node.children.forEach((child, i) => offsets.push(offsets[i] + durationOf(child)))
  const length = state.clip?.length ?? offsets.at(-1) ?? Infinity

  let { wrap = state.clip ? 'loop' : 'hold', repeat } = demands
  if (state.kind === Kind.Controller || (state.clip && length === 0)) {
    wrap = wrap === 'once' && state.clip ? wrap : 'hold'
    repeat = 1
  } else if (wrap === 'pingpong' && !state.clip) {
    complain(draft.report, [...path, 'wrap'], 'found "pingpong" on a sequence, expected "loop", "hold" or "once"')
  }
  const pingpong = wrap === 'pingpong' && frames.length !== 1
  const laps = repeat ?? (wrap === 'loop' || wrap === 'pingpong' ? Infinity : 1)
  const turn = edges.at(-2) ?? length
  const cycle = pingpong ? length + (turn - (edges[1] ?? 0)) : length
  const lastCycle = pingpong ? length + turn : length
  const total = laps === 1 ? lastCycle : laps < Infinity ? (laps - 1) * cycle + lastCycle : Infinity

  const measure = { length, edges }
  const { endTime } = demands
  const end = endTime ? place(draft, endTime.span, state, measure, endTime.path) : total
  // Backwards, an early end is reached from the other side. Where there is no other side it comes after as long.
  const backwardEnd = total < Infinity && !pingpong && end < total - EPSILON ? total - end : end

  const windows: Track['windows'][number][] = []
  const firstStops: number[] = []
  const once = wrap === 'once'
  const ends = [end, backwardEnd]
  const track = { length, cycle, laps, lastCycle, total, pingpong, once, edges, firstStops, ends, windows, offsets }

  const cues = demands.cues.map(({ cue, up }) => {
    const bit = cue.until ? windows.push({ cue: cue.index, up }) - 1 : 0
    return { ...placeCue(draft, cue, state, track), up, bit }
  })
  enforce('windows', windows.length, [...path, 'events'])
  const exits = demands.exits.map((exit) => ({ ...exit, at: place(draft, exit.span, state, track, exit.path) }))
  const keys = node.motion.flatMap(({ sampler }) => sampler.curves[0].times)
  const timeline = { node: node.index, frames, cues, exits, keys }

  const size = stops.length
  for (const backward of [false, true]) {
    // A ping-pong is the same both ways, and a controller's own clock only runs forwards.
    if (backward && (pingpong || length === Infinity)) firstStops.push(...firstStops)
    else {
      const lap = compileLap(stops, track, timeline, backward, laps === 1)
      firstStops.push(lap, laps > 1 && laps < Infinity ? compileLap(stops, track, timeline, backward, true) : lap)
    }
  }
  spend(draft, stops.length - size, path)
  return track
}

function placeCue(draft: Draft, cue: Cue, state: State, track: Track): Omit<PlacedCue, 'up' | 'bit'> {
  const path = draft.cuePaths.get(cue) ?? []
  const within = (span: Span, key: string, least: number) => {
    const seconds = place(draft, span, state, track, [...path, key])
    const late = seconds > track.length + EPSILON
    if (late || seconds < least - EPSILON) {
      const expected = late ? `at most ${track.length} s, the length of ${show(state.name)}` : `at least ${least} s`
      complain(draft.report, [...path, key], `found ${+seconds.toFixed(9)} s, expected ${expected}`)
    }
    return Math.max(least, Math.min(seconds, track.length))
  }
  const at = within(cue.at, 'at', 0)
  const { amount, unit } = cue.at
  const onFrame = unit === Unit.Frames && Number.isInteger(amount) && amount < track.edges.length - 1
  return { cue: cue.index, at, until: cue.until && within(cue.until, 'until', at), frame: onFrame ? amount : -1 }
}
