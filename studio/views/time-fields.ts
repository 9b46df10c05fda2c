import type { FadeTime, Time } from 'bitecs-animation'
import { html } from 'lit-html'
import { parseNumber, round } from '../model/numbers'
import {
  amountIn,
  NOMINAL_FPS,
  parseFade,
  parseTime,
  type Timing,
  toSeconds,
  type Unit,
  unitOf,
  UNITS,
} from '../model/times'
import { type InputOptions, type Markup, refusalAt, textInput } from './fields'

const UNIT_NAMES = { s: 'seconds', x: 'x', f: 'frames' }
const text = (amount: number, places = 3) => (Number.isFinite(amount) ? `${round(amount, places)}` : '')

type Box = Omit<InputOptions, 'id'> & { readonly suffix: string }

/** One quantity in three units. The box of the unit that it is kept in is lit. */
function triple(label: string, help: string, box: (unit: Unit) => Box): Markup {
  const ids = UNITS.map((unit) => `${label} in ${UNIT_NAMES[unit]}`)
  const boxes = UNITS.map(box).map(
    (each, i) => html`<label class="unit">${textInput({ ...each, id: ids[i] })}<i>${each.suffix}</i></label>`,
  )
  return html`<div class="field" title=${help}>
      <span>${label}</span>
      <div>${boxes}</div>
    </div>
    ${refusalAt(...ids)}`
}

interface TimeOptions<Value> {
  readonly label: string
  readonly help: string
  readonly timing: Timing
  readonly value: Value | undefined
  /** What holds while there is no value. */
  readonly otherwise?: Value
  readonly set: (value: Value | undefined) => void
}

function timeBoxes<Value extends FadeTime>(
  options: TimeOptions<Value>,
  parse: (text: string, unit: Unit, timing: Timing) => Value | undefined,
) {
  const { label, help, timing, value, otherwise, set } = options
  const shown = (time: FadeTime | undefined, unit: Unit) => {
    if (time === undefined || time === 'remaining') return unit === 's' ? (time ?? '') : ''
    return text(
      unitOf(time) === unit ? parseFloat(`${time}`) : amountIn(unit, toSeconds(time, timing), timing),
      unit === 'f' ? 2 : 3,
    )
  }
  const kept = value === undefined ? undefined : value === 'remaining' ? 's' : unitOf(value)
  const note =
    timing.edges.length > 0
      ? ''
      : ` This state has no frames, so f counts ${NOMINAL_FPS} a second and is kept as seconds.`
  return triple(label, help + note, (unit) => ({
    suffix: shown(value ?? otherwise, unit) === 'remaining' ? '' : unit,
    value: shown(value, unit),
    placeholder: value === undefined ? shown(otherwise, unit) : '',
    className: unit === kept ? 'kept' : undefined,
    disabled: unit === 'x' && Number.isNaN(amountIn('x', 0, timing)),
    enter: (typed) => set(parse(typed, unit, timing)),
  }))
}

export const timeRow = (options: TimeOptions<Time>) => timeBoxes(options, parseTime)
export const fadeRow = (options: TimeOptions<FadeTime>) => timeBoxes(options, parseFade)

/** A speed as the seconds of one pass, as a factor, and as frames a second. */
export function speedRow(
  speed: number | undefined,
  { length, frames }: Timing,
  set: (speed: number | undefined) => void,
): Markup {
  const rate = frames.length > 0 ? frames.length / length : NOMINAL_FPS
  const timed = length > 0 && length < Infinity
  const sign = Math.sign(speed ?? 1) || 1
  const shown = {
    s: (of: number) => (timed ? length / Math.abs(of) : NaN),
    x: (of: number) => of,
    f: (of: number) => rate * Math.abs(of),
  }
  const read = {
    s: (amount: number) => (sign * length) / amount,
    x: (amount: number) => amount,
    f: (amount: number) => (sign * amount) / rate,
  }
  const help =
    'The seconds that one pass takes, the factor on its own speed (below 0 it plays backwards), and frames a second.'
  return triple('Speed', help, (unit) => ({
    suffix: unit === 'f' ? 'f/s' : unit,
    value: speed === undefined ? '' : text(shown[unit](speed), unit === 'f' ? 1 : 3),
    placeholder: speed === undefined ? text(shown[unit](1), unit === 'f' ? 1 : 3) : '',
    className: unit === 'x' && speed !== undefined ? 'kept' : undefined,
    disabled: unit === 's' && !timed,
    enter(typed) {
      const next = typed.trim() ? read[unit](parseNumber(typed.replace(/(?<=\d)\s*x\s*$/i, ''))) : undefined
      if (next !== undefined && !Number.isFinite(next)) throw new Error('One pass must take more than 0 seconds.')
      set(next && round(next, 6))
    },
  }))
}
