// Version 1 of the format, as docs/snapshot-format.md describes it. Saves last for ever, so no number or name in
// here may change: the lists give the saved code of each of the runtime's values, whatever that value becomes.
import { AnimatorFlag } from '../../components/animator'
import { Type } from '../../components/event-queue'
import { Kind, Mode, Unit, type Span } from '../../components/library'
import { Flag } from '../../components/playback'

export const VERSION = 1

/** By bit. */
export const ANIMATOR_BITS = [AnimatorFlag.Paused, AnimatorFlag.Backward, AnimatorFlag.Leftward]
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
export type Family = (typeof FAMILIES)[number]

export function familyOf(kind: Kind): Family {
  if (kind === Kind.Clip) return 'clip'
  if (kind === Kind.Directional) return 'directional'
  if (kind === Kind.Sequence) return 'sequence'
  return kind === Kind.Controller ? 'controller' : 'mixer'
}

export function toBits(flags: number, bits: readonly number[]): number {
  let saved = 0
  for (let bit = 0; bit < bits.length; bit++) if (flags & bits[bit]) saved |= 1 << bit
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

// The body, once it has been read and checked. Flags, types, units and modes are the runtime's again.

export interface SavedFade {
  readonly from: number
  readonly target: number
  readonly progress: number
  readonly rate: number
  readonly easing: string
  readonly reports: number
}

export interface SavedWindow {
  readonly place: number
  readonly name: string
}

export interface SavedClock {
  readonly time: number
  readonly laps: number
  readonly cycle: number
  readonly windows: readonly SavedWindow[]
}

export interface SavedChildren {
  readonly list: readonly SavedPlayback[]
  readonly current: number
  readonly driver: number
  readonly boost: number
  /** A place, or −1. */
  readonly goal: number
}

export interface SavedPlayback {
  readonly place: number
  readonly play: number
  readonly flags: number
  readonly weight: number
  readonly speed: number | undefined
  readonly fade: SavedFade | undefined
  readonly clock: SavedClock | undefined
  readonly angles: readonly { readonly name: string; readonly value: number }[]
  readonly children: SavedChildren | undefined
}

export interface SavedQueued {
  readonly state: string
  readonly play: number
  readonly fade: Span | undefined
  readonly startTime: Span | undefined
  readonly fadeMode: Mode | undefined
  readonly easing: string | undefined
  readonly speed: number
}

export interface SavedLayer {
  readonly name: string
  readonly frame: number
  readonly flip: number
  readonly ended: string | undefined
  readonly factor: SavedFade | undefined
  readonly presence: SavedFade | undefined
  readonly playbacks: readonly SavedPlayback[]
  /** An index into `playbacks`, or −1. */
  readonly current: number
  readonly queue: readonly SavedQueued[]
}

export interface SavedEvent {
  readonly order: number
  readonly type: Type
  readonly play: number
  readonly place: number
  readonly layer: string
  readonly name: string | undefined
  /** Which of the state's events of that name; for a `loop`, its laps. */
  readonly detail: number
  readonly at: number
  readonly commanded: number
}

export interface SavedChange {
  readonly order: number
  readonly name: string
  readonly value: number
  readonly previous: number
}

export interface SavedAnimator {
  readonly library: number
  readonly flags: number
  readonly speed: number
  readonly heading: number
  readonly direction: number
  readonly frame: number
  readonly flip: number
  readonly parameters: readonly { name: string; value: number; target: number; velocity: number }[]
  readonly channels: readonly { name: string; value: number; motion: number }[]
  readonly kept: readonly number[]
  readonly layers: readonly SavedLayer[]
  readonly events: readonly SavedEvent[]
  readonly changes: readonly SavedChange[]
  readonly exact: readonly number[]
  /** How many plays it numbers. */
  readonly plays: number
}

export interface SavedLogic {
  readonly machine: number
  readonly state: string
  readonly buffered: string | undefined
  readonly timeout: number
}

export interface SavedEntity {
  readonly eid: number
  readonly animator: SavedAnimator | undefined
  readonly logic: SavedLogic | undefined
}

export interface Save {
  readonly index: Index
  readonly elapsed: number
  readonly entities: readonly SavedEntity[]
}
