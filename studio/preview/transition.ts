import { getLayerWeight, getWeight, type Library, onEvent, play, updateAnimation } from 'bitecs-animation'
import { ANY, fadeBetween } from '../model/fades'
import { round } from '../model/numbers'
import { mainStates } from '../model/states'
import { toSeconds } from '../model/times'
import { type Inputs, layerOf, type Run, runUntil, startRun } from './run'
import { speedAlong, timelineOf } from './timeline'

/** One state and then another, as the runtime plays them. Times are seconds from the start of the first. */
export interface Transition {
  readonly from: string
  readonly to: string
  readonly switchAt: number
  /** The latest switch: the end of `from`, or a few laps of it. */
  readonly latest: number
  readonly fade: number
  readonly total: number
  /** The weights of `from` and `to` over time. */
  readonly samples: readonly { readonly time: number; readonly weights: readonly [number, number] }[]
}

/** The most seconds that a preview waits for anything. */
const LONGEST = 60
const SAMPLES = 48
/** A switch at a state's end comes this much before it, ahead of any hand-over. */
const HAIR = 1e-6

/** Seconds until a run's state reports this type of event. */
function timeUntil(run: Run, state: string, type: 'end' | 'faded'): number | undefined {
  let late: number | undefined
  let time: number | undefined
  onEvent(run.world, (event) => {
    if (event.type === type && event.state === state) late ??= event.late
  })
  runUntil(run, LONGEST, (elapsed) => (time = late === undefined ? late : elapsed - late) !== undefined)
  return time
}

/** Real seconds of one pass. */
function passOf(library: Library, state: string, inputs: Inputs): number {
  const { length, chain } = timelineOf(library, state, inputs)
  const seconds = length / Math.abs(speedAlong(library, chain))
  return seconds > 0 && seconds < Infinity ? Math.min(seconds, LONGEST) : 1
}

export function switchOver({ world, eid }: Run, { from, to }: Pick<Transition, 'from' | 'to'>): void {
  play(world, eid, to, from === to ? { fadeMode: 'fromStart' } : undefined)
}

export function planTransition(
  library: Library,
  pair: { from: string; to: string; switchAt?: number },
  inputs: Inputs,
): Transition {
  const { definition } = library
  const other = (name: string) => mainStates(definition).find((each) => each !== name) ?? mainStates(definition)[0]
  const to = pair.to === ANY ? other(pair.from) : pair.to
  const from = pair.from === ANY ? other(to) : pair.from

  const pass = passOf(library, from, inputs)
  const end = timeUntil(startRun(library, from, inputs), from, 'end')
  const latest = end === undefined ? pass * 3 : Math.max(0, end - HAIR)
  const switchAt = Math.min(latest, pair.switchAt ?? (end === undefined ? round(Math.min(pass, 0.6), 2) : latest))
  const switched = () => {
    const run = startRun(library, from, inputs)
    updateAnimation(run.world, switchAt)
    switchOver(run, { from, to })
    return run
  }

  const given = fadeBetween(definition, from, to).fade
  const fade =
    given === 'remaining' ? (timeUntil(switched(), to, 'faded') ?? 0) : toSeconds(given, timelineOf(library, to))
  const total = switchAt + Math.max(Math.min(fade, LONGEST) + 0.2, passOf(library, to, inputs))

  const run = switched()
  const weightOf = (state: string) =>
    getWeight(run.world, run.eid, state) * getLayerWeight(run.world, run.eid, layerOf(library, state))
  const samples: Transition['samples'][number][] = [0, switchAt].map((time) => ({ time, weights: [1, 0] }))
  const faded = Math.min(switchAt + fade, total)
  let time = switchAt
  for (let i = 0; i <= SAMPLES * 2; i++) {
    const next =
      i <= SAMPLES ? switchAt + ((faded - switchAt) * i) / SAMPLES : faded + (total - faded) * (i / SAMPLES - 1)
    updateAnimation(run.world, Math.max(0, next - time))
    time = next
    samples.push({ time, weights: [weightOf(from), weightOf(to)] })
  }
  return { from, to, switchAt, latest, fade, total, samples }
}
