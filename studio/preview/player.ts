// Plays what the studio is looking at: one state over and over, or a transition.
import {
  currentState,
  getTime,
  isFinished,
  onEvent,
  seek,
  updateAnimation,
  updateParameters,
  updateWeights,
  writePose,
} from 'bitecs-animation'
import { clamp } from '../model/numbers'
import { fieldsOf } from '../model/states'
import { studio } from '../model/studio'
import { toSeconds } from '../model/times'
import { layerOf, type Run, startRun, steer } from './run'
import { type Timeline, timelineOf } from './timeline'
import { planTransition, switchOver, type Transition } from './transition'

export interface LogLine {
  readonly id: number
  readonly kind: string
  readonly text: string
}

/** Seconds for which the last pose stays before a preview starts again. */
const REST = 0.45
const LOG_LINES = 7
/** How many seconds of a controller's endless axis are shown, at least. */
const CONTROLLER_SPAN = 4

export const player = {
  run: undefined as unknown as Run,
  /** The selected state's. */
  timeline: undefined as unknown as Timeline,
  transition: undefined as Transition | undefined,
  /** The seconds that the time axis shows, and the playhead on it. */
  span: 1,
  time: 0,
  playing: !matchMedia('(prefers-reduced-motion: reduce)').matches,
  rate: 1,
  log: [] as readonly LogLine[],
}

let resting = 0
let switched = false
let quiet = false
let lines = 0

function report(kind: string, text: string): void {
  if (!quiet) player.log = [...player.log.slice(1 - LOG_LINES), { id: lines++, kind, text }]
}

function restart(): void {
  const { library, view } = studio
  player.run = startRun(library, player.transition?.from ?? view.state, view, report)
  onEvent(player.run.world, ({ type, name, state }) => {
    if (type === 'marker' || type === 'open' || type === 'close') report(type, name)
    else if (type === 'end') report(type, state)
  })
  player.time = resting = 0
  switched = false
}

function advanceTransition(transition: Transition, dt: number): void {
  const { world } = player.run
  const until = Math.min(player.time + dt, transition.total)
  if (!switched && until >= transition.switchAt) {
    updateAnimation(world, transition.switchAt - player.time)
    switchOver(player.run, transition)
    player.time = transition.switchAt
    switched = true
  }
  updateAnimation(world, until - player.time)
  player.time = until
  if (until >= transition.total) resting = REST
}

/** Where the selected state is on its axis. The way back of a ping-pong is folded onto the way out. */
function position(): number {
  const { clip, length, edges } = player.timeline
  const time = getTime(player.run.world, player.run.eid, clip)
  return time > length + 1e-9 ? Math.max(0, length + (edges.at(-2) ?? length) - time) : time
}

function advanceState(dt: number): void {
  const { world, eid, library } = player.run
  const { state } = studio.view
  updateAnimation(world, dt)
  const current = currentState(world, eid, layerOf(library, state)) === state
  if (player.timeline.length === Infinity) player.time += dt
  else if (current) player.time = position()
  if (!current || isFinished(world, eid, state)) resting = REST
}

/** Moves the preview on by real seconds. Returns how far its own time moved. */
export function tick(seconds: number): number {
  if (!player.playing) return 0
  const dt = seconds * player.rate
  if (resting > 0) {
    resting -= seconds
    if (resting > 0) return 0
    restart()
  }
  if (player.transition) advanceTransition(player.transition, dt)
  else advanceState(dt)
  return dt
}

/** Shows a time on the axis, without firing what lies on the way. */
export function goTo(seconds: number): void {
  const { transition, timeline } = player
  const time = clamp(seconds, 0, transition?.total ?? player.span)
  restart()
  const { world, eid } = player.run
  quiet = true
  if (transition) advanceTransition(transition, time)
  else if (timeline.length === Infinity) updateAnimation(world, time)
  else {
    // No events are fired, so the state stays even at its end. The very end of a loop would be its start.
    updateParameters(world, 0)
    seek(world, eid, timeline.clip, clamp(time, 0, Math.max(0, timeline.length - 1e-6)))
    updateWeights(world)
    writePose(world)
  }
  quiet = false
  player.time = time
}

export function setPlaying(playing: boolean): void {
  player.playing = playing
  studio.onChange()
}

export function scrub(seconds: number): void {
  goTo(seconds)
  setPlaying(false)
}

function spanOf(timeline: Timeline): number {
  const { events = [], endTime } = fieldsOf(studio.definition, studio.view.state)
  const times = [endTime ?? 0, ...events.map(({ at, until }) => until ?? at)].map((time) => toSeconds(time, timeline))
  const latest = times.reduce((a, b) => Math.max(a, b))
  return timeline.length === Infinity ? Math.max(CONTROLLER_SPAN, latest + 1) : Math.max(timeline.length, latest) || 1
}

const last = new Map<string, readonly unknown[]>()

function changed(key: string, ...values: unknown[]): boolean {
  const before = last.get(key)
  last.set(key, values)
  return !before || values.some((value, i) => value !== before[i])
}

/** Brings the preview in line with the studio. An edit keeps the playhead; another subject starts from the top. */
export function follow(): void {
  const { library, view, gesture } = studio
  const paired = view.tab === 'transition' || view.tab === 'fades'
  const subject = paired ? changed('subject', view.from, view.to) : changed('subject', view.state, undefined)
  const edited = changed('edit', library, paired && view.switchAt)
  const steered = changed('inputs', view.facing, view.parameters)

  if (changed('timeline', view.state) || edited || steered) player.timeline = timelineOf(library, view.state, view)
  if (subject || edited || steered) player.transition = paired ? planTransition(library, view, view) : undefined
  // The axis keeps its scale under a drag, so that what is dragged stays under the pointer.
  if (!gesture || subject) player.span = player.transition?.total ?? spanOf(player.timeline)

  if (subject) {
    player.log = []
    restart()
    if (player.playing) tick(0)
    else goTo(0)
  } else if (edited || (steered && (paired || (!player.playing && player.timeline.length < Infinity))))
    goTo(player.time)
  else if (steered) steer(player.run, view)
}
