import { Mode, Unit, type Span, type Track } from '../../components/library'
import type { FadeMode, FadeTime } from './definition'

/** Times and speeds are bounded so that their sums and products stay finite. */
export const LONGEST_TIME = 1e12
export const FASTEST_SPEED = 1e6
export const TIME_PATTERN = /^(\d{1,12}(\.\d*)?|\.\d+)(e-\d+)?[sxf]$/
export const EXPECTED_TIME = 'seconds of 0 or more, or a time like "0.25s", "0.4x" or "3f"'

/** In the order of `Mode`. */
export const FADE_MODES = ['fixedSpeed', 'fixedDuration', 'fromStart'] as const

/** Writes a time that has been checked into `span`. */
export function writeSpan(span: Span, time: FadeTime): Span {
  if (typeof time === 'number') {
    span.amount = time
    span.unit = Unit.Seconds
  } else {
    span.amount = parseFloat(time) || 0
    span.unit = 'sxfg'.indexOf(time[time.length - 1]) // The g is that of "remaining".
  }
  return span
}

export function toSpan(time: FadeTime): Span
export function toSpan(time: FadeTime | undefined): Span | undefined
export function toSpan(time: FadeTime | undefined): Span | undefined {
  return time === undefined ? undefined : writeSpan({ amount: NaN, unit: Unit.Seconds }, time)
}

export function toMode(mode: FadeMode | undefined): Mode | undefined {
  return mode && FADE_MODES.indexOf(mode)
}

/** What a track lacks for a time to mean something on it, if anything. */
export function lackFor(span: Span | undefined, track: Pick<Track, 'length' | 'edges'>): string | undefined {
  if (span?.unit === Unit.Frames && track.edges.length === 0) return 'frames'
  return span?.unit === Unit.Lengths && track.length === Infinity ? 'length' : undefined
}
