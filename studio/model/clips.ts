// Edits of a clip's frames and curves.
import type { CurveKey, LibraryDefinition } from 'bitecs-animation'
import { patch, setState } from './edits'
import { round } from './numbers'
import { fieldsOf, own } from './states'
import { type Timing, toSeconds } from './times'

/** One frame of a clip, and its seconds. */
export type Step = readonly [frame: number, seconds: number]

export function stepsOf(definition: LibraryDefinition, name: string): Step[] {
  const { frames = [], durations, fps = 10 } = fieldsOf(definition, name)
  return frames.map((frame, i) => [frame, durations?.[i] ?? 1 / fps])
}

/** Frames of one length are kept as a rate. */
export function setSteps(definition: LibraryDefinition, name: string, steps: readonly Step[]): LibraryDefinition {
  const [frames, durations] = [steps.map(([frame]) => frame), steps.map(([, seconds]) => round(seconds, 6))]
  const even = durations[0] > 0 && durations.every((seconds) => seconds === durations[0])
  const timing = even ? { fps: round(1 / steps[0][1], 6), durations: undefined } : { fps: undefined, durations }
  return setState(definition, name, { frames, length: undefined, ...timing })
}

/** The channels that need no declaring, with their values at rest. */
export const KNOWN_CHANNELS: Readonly<Record<string, CurveKey[1]>> = {
  x: 0,
  y: 0,
  rotation: 0,
  scaleX: 1,
  scaleY: 1,
  alpha: 1,
  tint: '#ffffff',
  flash: 0,
  flashColor: '#ffffff',
}

export function isColor({ channels }: LibraryDefinition, channel: string): boolean {
  return typeof own(KNOWN_CHANNELS, channel) === 'string' || own(channels, channel)?.kind === 'color'
}

export function showColor(value: CurveKey[1]): `#${string}` {
  return typeof value === 'string' ? value : `#${Math.round(value).toString(16).padStart(6, '0')}`
}

/** Puts the keys in order of time. With none, the curve goes. */
export function setCurve(
  definition: LibraryDefinition,
  name: string,
  channel: string,
  keys: readonly CurveKey[],
  timing: Timing,
): LibraryDefinition {
  const sorted = keys.toSorted(([a], [b]) => toSeconds(a, timing) - toSeconds(b, timing))
  const { curves: before = {}, frames, length, extends: base } = fieldsOf(definition, name)
  const curves = patch(before, { [channel]: keys.length > 0 ? sorted : undefined })
  if (Object.keys(curves).length > 0 || base !== undefined) return setState(definition, name, { curves })
  // Its last key may have been all that gave it a length.
  return setState(definition, name, { curves: undefined, length: frames ? length : timing.length })
}

/** Adds a curve that is flat at the channel's rest, and declares the channel if it is new. */
export function addCurve(definition: LibraryDefinition, name: string, channel: string, timing: Timing) {
  if (own(fieldsOf(definition, name).curves, channel)) throw new Error(`There is a curve for "${channel}" already.`)
  const [declared, known] = [own(definition.channels, channel), own(KNOWN_CHANNELS, channel)]
  const rest = declared?.default ?? known ?? 0
  const keys = [0, round(timing.length, 6) || 0.5].map((time): CurveKey => [time, rest])
  const isNew = !declared && known === undefined
  const channels = isNew ? { ...definition.channels, [channel]: { default: 0 } } : definition.channels
  return setCurve(patch(definition, { channels }), name, channel, keys, timing)
}
