import { type CurveKey, getChannel, updateAnimation } from 'bitecs-animation'
import { compile } from '../model/compile'
import { range } from '../model/numbers'
import { type Timing, toSeconds } from '../model/times'
import { startRun } from './run'

const SAMPLES = 120

/** A curve's values at even times from 0 to `span`, as the runtime eases them. */
export function sampleCurve(keys: readonly CurveKey[], color: boolean, timing: Timing, span: number): number[] {
  const channel = color ? 'tint' : 'x'
  const curve = keys.map(([time, ...rest]): CurveKey => [toSeconds(time, timing), ...rest])
  const { world, eid } = startRun(
    compile({ states: { curve: { wrap: 'hold', curves: { [channel]: curve } } } }),
    'curve',
  )
  return range(SAMPLES + 1).map((i) => {
    updateAnimation(world, i && span / SAMPLES)
    return getChannel(world, eid, channel)
  })
}
