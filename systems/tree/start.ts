// The rules by which a state starts, in either form: with which fade, from where, and what becomes of the others.
import {
  Mode,
  pairKey,
  type CompiledLibrary,
  type Node,
  type PairFade,
  type Span,
  type State,
} from '../../components/library'
import { Flag } from '../../components/playback'
import { Cause, type Request } from '../../components/request'
import type { Entity } from '../../components/store'
import { fadeLayer, takeWeight, type Timing } from './fades'

/** Of one state in one group. */
export const MOST_COPIES = 3

export function nextSerial({ Animator, eid }: Entity): number {
  return ++Animator.serial[eid]
}

function findPair(library: CompiledLibrary, from: State | undefined, to: State): PairFade | undefined {
  const { pairs } = library
  if (pairs.size === 0) return undefined
  return (
    pairs.get(pairKey(library, from, to)) ??
    pairs.get(pairKey(library, undefined, to)) ??
    pairs.get(pairKey(library, from, undefined)) ??
    pairs.get(0)
  )
}

/** The fade that a request takes from one state, or from none, into another. */
export function fadeBetween(
  { library }: Entity,
  request: Request,
  from: State | undefined,
  to: State,
): Span | undefined {
  return request.fade ?? findPair(library, from, to)?.duration ?? to.fade ?? library.fade
}

export function startBetween(
  { library }: Entity,
  request: Request,
  from: State | undefined,
  to: State,
): Span | undefined {
  return request.startTime ?? findPair(library, from, to)?.startTime ?? to.startTime
}

export function modeOf(request: Request, state: State): Mode {
  return request.fadeMode ?? state.fadeMode
}

/** Whether a start carries on from the newest copy of its state, which has these flags, and needs no fresh one. */
export function reusesCopy(
  request: Request,
  state: State,
  flags: number,
  isCurrent: boolean,
  restarts: boolean,
): boolean {
  if (request.cause > Cause.Condition || modeOf(request, state) === Mode.FromStart) return false
  return isCurrent && !(flags & Flag.Outgoing) ? request.cause === Cause.Play && restarts : !(flags & Flag.Ended)
}

/** Whether a new copy takes over the phase of its sync group. */
export function joinsGroup(request: Request, { state, track }: Node): boolean {
  return modeOf(request, state) !== Mode.FromStart && (request.cause <= Cause.Condition || track.laps === Infinity)
}

/** Whether a state with these flags goes on firing its events while another fades in over it. */
export function playsOn({ cause }: Request, state: State, flags: number, wasCurrent: boolean): boolean {
  const finishing = (flags & (Flag.Outgoing | Flag.Quiet)) === Flag.Outgoing
  if (finishing ? cause >= Cause.Queue : cause === Cause.Queue && wasCurrent) return true
  return state.eventsWhileFading && !(flags & Flag.Unheard)
}

/** Fades in a layer that was empty, or that is fading, for a state that starts on it. `timing` is that of a whole fade. */
export function fadeLayerIn(
  entity: Entity,
  layer: number,
  wasEmpty: boolean,
  mode: Mode,
  timing: Timing,
  reports: boolean,
) {
  const { Group, Fade } = entity
  if (!wasEmpty && !Group.presence[layer]) return
  const presence = Group.presence[layer] || takeWeight(entity, 0)
  if (mode === Mode.FixedSpeed) timing.seconds *= 1 - Fade.value[presence]
  Group.presence[layer] = fadeLayer(entity, presence, 1, timing, reports)
}
