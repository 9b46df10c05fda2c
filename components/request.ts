import type { Mode, Span } from './library'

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

/** The options of a state that is about to start. */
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

/** Empties a request, so that one serves for every start. */
export function resetRequest(request: Request, cause: Cause): Request {
  request.cause = cause
  request.fade = request.fadeMode = request.easing = request.startTime = undefined
  request.speed = NaN
  request.serial = 0
  return request
}
