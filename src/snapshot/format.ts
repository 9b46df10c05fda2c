// Version 1 of the format, as docs/snapshot-format.md describes it. Saves last for ever, so no number or name in
// here may change: the lists give the saved code of each of the runtime's values, whatever that value becomes.
import { AnimatorFlag } from '../../components/animator'
import { Type } from '../../components/events'
import { Kind, Mode, Unit } from '../../components/library'
import { Flag } from '../../components/playback'

export const VERSION = 1

/** By bit. */
export const ANIMATOR_BITS = [
  AnimatorFlag.Paused,
  AnimatorFlag.Backward,
  AnimatorFlag.Leftward,
  AnimatorFlag.CutShort,
  AnimatorFlag.Frozen,
]
export const PLAYBACK_BITS = [
  Flag.Started,
  Flag.Reversed,
  Flag.Paused,
  Flag.Ended,
  Flag.Interrupted,
  Flag.Outgoing,
  Flag.Quiet,
  Flag.Fresh,
  Flag.AtRest,
  Flag.Opening,
  Flag.Missed,
  Flag.Unheard,
  Flag.Released,
  Flag.Took,
  Flag.Locked,
  Flag.Check,
]

/** By code. */
export const UNITS = [undefined, Unit.Seconds, Unit.Lengths, Unit.Frames, Unit.Remaining]
export const MODES = [undefined, Mode.FixedSpeed, Mode.FixedDuration, Mode.FromStart]
export const TYPES = [
  Type.Start,
  Type.Marker,
  Type.Open,
  Type.Close,
  Type.Loop,
  Type.End,
  Type.Interrupt,
  Type.Faded,
  Type.Stop,
]

/** Which optional parts of a playback follow. */
export const enum Part {
  Speed = 1,
  Fade = 2,
  Clock = 4,
  Angles = 8,
  Children = 16,
}

export const FAMILIES = ['clip', 'mixer', 'directional', 'sequence', 'controller'] as const
type Family = (typeof FAMILIES)[number]

export function familyOf(kind: Kind): Family {
  if (kind === Kind.Clip) return 'clip'
  if (kind === Kind.Directional) return 'directional'
  if (kind === Kind.Sequence) return 'sequence'
  return kind === Kind.Controller ? 'controller' : 'mixer'
}

export function toBits(flags: number, bits: readonly number[]): number {
  let saved = 0
  for (let bit = 0; flags !== 0 && bit < bits.length; flags &= ~bits[bit++]) if (flags & bits[bit]) saved |= 1 << bit
  return saved
}

export function fromBits(saved: number, bits: readonly number[]): number {
  let flags = 0
  for (let bit = 0; saved >> bit; bit++) if (saved & (1 << bit)) flags |= bits[bit]
  return flags
}

export function hasCue(type: Type): boolean {
  return type === Type.Marker || type === Type.Open || type === Type.Close
}

/** A library or a machine. */
export interface Source {
  readonly name: string | null
  readonly digest: number
}

/** A state in one place of one tree. */
export interface Place {
  readonly library: number
  readonly parent: number | null
  readonly state: string
  readonly family: Family
  /** In a directional set its direction; elsewhere how many earlier children of its parent are the same state. */
  readonly key: number
  /** For a root, see `shapeOf`. */
  readonly shape: number
}

/** All that the body refers to by number. */
export interface Index {
  readonly names: readonly string[]
  readonly libraries: readonly Source[]
  readonly machines: readonly Source[]
  readonly places: readonly Place[]
}
