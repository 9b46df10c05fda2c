// Every command checks all of its arguments before it changes anything.
import { AnimationError } from '../../components/error'
import type { CompiledLibrary, Span, State } from '../../components/library'
import { Cause, resetRequest, type Request } from '../../components/request'
import type { Store } from '../../components/store'
import { show, suggest } from '../../components/suggest'
import type { Easing, FadeMode, FadeTime, Time } from '../library/definition'
import { findLayer, type LayerRef } from '../library/handles'
import {
  EXPECTED_TIME,
  FADE_MODES,
  FASTEST_SPEED,
  lackFor,
  LONGEST_TIME,
  TIME_PATTERN,
  writeSpan,
} from '../library/span'

/** What one call to `play` or `queue` does differently from the state's definition. */
export interface PlayOptions {
  /** Default: the library's for this pair of states, then the state's own, then the library's, then 0. */
  readonly fade?: FadeTime
  /** Default: the state's own, or `'fixedSpeed'`. */
  readonly fadeMode?: FadeMode
  /** The fade's. Default: the state's own, or `'linear'`. */
  readonly easing?: Easing
  /** Replaces the definition's speed until the state stops. */
  readonly speed?: number
  /** In place of `speed`: the seconds that one cycle is to take. */
  readonly duration?: number
  /** The least seconds of a fade that is `'remaining'`. */
  readonly minFade?: number
  /** Where to start. Giving it restarts a state that is playing. */
  readonly startTime?: Time
  /** Default: the state's own, or the lowest. */
  readonly layer?: LayerRef
}

const PLAY_OPTIONS = ['fade', 'fadeMode', 'easing', 'speed', 'duration', 'minFade', 'startTime', 'layer']

export function badArgument(name: string, value: unknown, expected: string): AnimationError {
  return new AnimationError('invalid-argument', `${name}: found ${show(value)}, expected ${expected}`)
}

export function libraryIn(store: Store, eid: number): CompiledLibrary {
  return store.bindings[store.Animator.library[eid]].library
}

/** Refuses anything but undefined, or an object with none but the known keys. */
export function checkOptions(options: object | undefined, known: readonly string[]): void {
  if (options === undefined) return
  if (typeof options !== 'object' || !options) throw badArgument('options', options, 'an object')
  for (const key in options) {
    if (known.includes(key)) continue
    throw new AnimationError('invalid-argument', `Unknown option ${show(key)}${suggest(key, known) || '.'}`)
  }
}

export function checkFunction(name: string, value: unknown): void {
  if (typeof value !== 'function') throw badArgument(name, value, 'a function')
}

export function checkSpeed(speed: number): void {
  if (typeof speed === 'number' && Math.abs(speed) <= FASTEST_SPEED) return
  throw badArgument('speed', speed, 'a number between -1e6 and 1e6')
}

export function checkAmount(name: string, amount: number): void {
  if (typeof amount === 'number' && amount >= 0 && amount <= LONGEST_TIME) return
  throw badArgument(name, amount, 'a finite number, 0 or more')
}

/** Checks a time, or with the name "fade" a fade, against the state that it is measured on, and writes it to `room`. */
export function readTime(name: string, time: FadeTime, state: State | undefined, room: Span): Span {
  const fits =
    typeof time === 'number'
      ? time >= 0 && time <= LONGEST_TIME
      : typeof time === 'string' && (TIME_PATTERN.test(time) || (name === 'fade' && time === 'remaining'))
  if (!fits) throw badArgument(name, time, EXPECTED_TIME)
  writeSpan(room, time)
  // A time in a controller is one in whichever child it is in.
  const track = typeof time === 'string' ? state?.root.track : undefined
  const lack = track !== undefined && track.length < Infinity && lackFor(room, track)
  if (lack) throw badArgument(name, time, `another unit, since ${show(state?.name)} has no ${lack}`)
  return room
}

/** Checks the options of a play, puts them into `request`, and returns the index of its layer. */
export function readPlayOptions(
  request: Request,
  library: CompiledLibrary,
  state: State,
  options?: PlayOptions,
): number {
  resetRequest(request, Cause.Play)
  if (options === undefined) return state.layer
  checkOptions(options, PLAY_OPTIONS)
  const { fade, fadeMode, easing, speed, duration, minFade, startTime, layer } = options
  if (minFade !== undefined) checkAmount('minFade', minFade)
  if (duration !== undefined && !(typeof duration === 'number' && duration > 0 && duration <= LONGEST_TIME)) {
    throw badArgument('duration', duration, 'a finite number of seconds above 0')
  }
  if (duration !== undefined && speed !== undefined) throw badArgument('speed', speed, 'either a duration or a speed')
  if (fade !== undefined) request.fade = readTime('fade', fade, state, request.fadeRoom)
  if (startTime !== undefined) request.startTime = readTime('startTime', startTime, state, request.startRoom)
  if (fadeMode !== undefined) {
    request.fadeMode = FADE_MODES.indexOf(fadeMode)
    if (request.fadeMode < 0) throw badArgument('fadeMode', fadeMode, `one of "${FADE_MODES.join('", "')}"`)
  }
  if (easing !== undefined) {
    if (typeof easing !== 'string') throw badArgument('easing', easing, "a name; functions go in the library's easings")
    request.easing = library.easingByName.get(easing)
    if (request.easing === undefined) {
      throw new AnimationError(
        'unknown-name',
        `No easing ${show(easing)}${suggest(easing, library.easingByName.keys()) || '.'}`,
      )
    }
  }
  if (speed !== undefined) {
    checkSpeed(speed)
    request.speed = speed
  }
  return layer === undefined ? state.layer : findLayer(library, layer).index
}
