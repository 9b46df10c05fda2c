import type { FadeTime, Time } from 'bitecs-animation'
import { round, clamp, parseNumber } from './numbers'

export type Unit = 's' | 'x' | 'f'

/** What gives the units x and f their meaning on a state. */
export interface Timing {
  /** Seconds of one forward pass; Infinity for a controller. */
  readonly length: number
  readonly frames: readonly number[]
  /** When each frame starts, and then the length. Empty without frames. */
  readonly edges: readonly number[]
}

export const UNITS = ['s', 'x', 'f'] as const
/** A state without frames is counted at the Spine editor's usual rate. The runtime cannot, so it is given seconds. */
export const NOMINAL_FPS = 30
const STEP = { s: 0.01, x: 0.01, f: 1 }

export function unitOf(time: Time): Unit {
  return typeof time === 'number' ? 's' : (time.at(-1) as Unit)
}

/** A time as people write it: `0.25s`, `3f`, `remaining`. */
export function showTime(time: FadeTime): string {
  return typeof time === 'number' ? `${round(time, 4)}s` : time
}

export function toSeconds(time: Time, { length, edges }: Timing): number {
  const amount = parseFloat(`${time}`)
  const unit = unitOf(time)
  if (unit === 's') return amount
  if (unit === 'x') return length < Infinity ? amount * length : 0
  const count = edges.length - 1
  if (count < 1) return 0
  const frame = Math.floor(amount % count)
  return Math.floor(amount / count) * length + edges[frame] + (amount % 1) * (edges[frame + 1] - edges[frame])
}

/** Seconds in another unit; NaN for x on a state without a length. */
export function amountIn(unit: Unit, seconds: number, { length, edges }: Timing): number {
  if (unit === 's') return seconds
  if (unit === 'x') return length > 0 && length < Infinity ? seconds / length : NaN
  if (edges.length === 0) return seconds * NOMINAL_FPS
  const laps = Math.floor(seconds / length + 1e-9)
  const within = Math.max(0, seconds - laps * length)
  const frame = Math.min(
    edges.length - 2,
    edges.findLastIndex((edge) => edge <= within + 1e-9),
  )
  const duration = edges[frame + 1] - edges[frame]
  return laps * (edges.length - 1) + frame + (duration && Math.max(0, within - edges[frame]) / duration)
}

export function makeTime(amount: number, unit: Unit): Time {
  return unit === 's' ? amount : `${round(amount, 6)}${unit}`
}

/** The time in `unit` nearest to these seconds, on whole steps (tenths of a step if `fine`) and within the bounds. */
export function snapTime(seconds: number, unit: Unit, timing: Timing, fine: boolean, least = 0, most = Infinity): Time {
  const step = STEP[unit] / (fine ? 10 : 1)
  const inUnit = (value: number) => (value < Infinity ? amountIn(unit, value, timing) || 0 : value)
  const amount = round(Math.round(inUnit(Math.max(0, seconds)) / step) * step)
  return makeTime(clamp(amount, inUnit(least), inUnit(most)), unit)
}

/** The seconds of a time that is moved by some steps of its own unit. */
export function stepFrom(time: Time, steps: number, timing: Timing): number {
  const unit = unitOf(time)
  return toSeconds(makeTime(Math.max(0, parseFloat(`${time}`) + steps * STEP[unit]), unit), timing)
}

/** Reads a typed time, which is in `unit` unless it ends in another. An empty text is no time. */
export function parseTime(text: string, unit: Unit, timing?: Timing): Time | undefined {
  if (!text.trim()) return undefined
  const match = /^(\d+[.,]?\d*|[.,]\d+)\s*([sxf]?)$/.exec(text.trim().toLowerCase())
  if (!match) throw new Error(`"${text}" is not a time. Write a number of 0 or more, like 0.25s, 0.5x or 3f.`)
  const [amount, given] = [parseNumber(match[1]), (match[2] as Unit) || unit]
  return given === 'f' && timing?.edges.length === 0 ? round(amount / NOMINAL_FPS, 6) : makeTime(amount, given)
}

export function parseFade(text: string, unit: Unit, timing?: Timing): FadeTime | undefined {
  return text.trim().toLowerCase() === 'remaining' ? 'remaining' : parseTime(text, unit, timing)
}
