import type { Binding } from './binding'
import type { CompiledLibrary, Mode, Span } from './library'

/**
 * The entity that is being worked on, and the numbers that the steps hand to each other. V8 allocates for every
 * fractional argument or result of a call that it does not inline, so those travel in these fields instead.
 * Nothing here outlives a command or a system's visit to one entity.
 */
export class Focus {
  eid = 0
  binding!: Binding
  library!: CompiledLibrary
  /** Whether a command is at work, not a system. */
  commanded = true
  /** When the events being recorded happen, in seconds of `dt` since the last `fireEvents`. */
  at = NaN
  /** Seconds of the entity's time by which the present is ahead of its rows. */
  ahead = NaN
  /** Seconds of the entity's time that the present step has left to cover. */
  remaining = NaN
  /** The result of `measure`, and the argument of a seek. */
  seconds = NaN
  /** A point on a track: seconds into a lap, and laps before it. */
  time = NaN
  laps = 0
  /** The length, target weight and easing of a fade that is about to start. */
  duration = NaN
  target = NaN
  easing = 0
  /** The argument and result of `ease`, and the result of sampling a curve or weighing a layer. */
  value = NaN
  /** The next moment: seconds of the entity's time until it, its kind, and its playback or layer. */
  until = NaN
  moment = 0
  row = 0
  /** The lead, and the seconds until anything else is due. */
  lead = 0
  horizon = NaN
  /** Whether the entity must be stepped on every update, and whether one of its clocks is skipping laps. */
  restless = false
  skipping = false
  /** Hand-overs in the present step. */
  handOvers = 0
  /** The last playback linked by the present `refresh`. */
  tail = 0
}

/** Why a state starts. */
export const enum Cause {
  Play,
  /** A controller's conditions hold. */
  Condition,
  /** The rest are hand-overs, which always start a fresh copy. */
  Queue,
  Next,
  Sequence,
  Exit,
  Travel,
}

/** The options of the state that is about to start. */
export class Request {
  cause = Cause.Play
  fade: Span | undefined = undefined
  fadeMode: Mode | undefined = undefined
  easing: number | undefined = undefined
  startTime: Span | undefined = undefined
  /** NaN if not given. */
  speed = NaN
  /** A queued state's serial; otherwise 0. */
  serial = 0
  /** Room for a fade and a start time that are not part of a library. */
  readonly fadeRoom: Span = { amount: NaN, unit: 0 }
  readonly startRoom: Span = { amount: NaN, unit: 0 }
}

export function resetRequest(request: Request, cause: Cause): Request {
  request.cause = cause
  request.fade = request.fadeMode = request.easing = request.startTime = undefined
  request.speed = NaN
  request.serial = 0
  return request
}
