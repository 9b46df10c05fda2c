// The parts of a save's body, once they have been read and checked. Flags, types, units and modes are the runtime's again.
import type { Type } from '../../components/events'
import type { Mode, Span } from '../../components/library'
import type { NumberList } from '../../systems/solo/exact'
import type { Index } from './format'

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
  /** What a freeze has left, if the flags tell of one. */
  readonly thaw: number
  readonly speed: number
  readonly heading: number
  readonly direction: number
  readonly frame: number
  readonly flip: number
  readonly parameters: readonly { name: string; value: number; target: number; velocity: number }[]
  readonly channels: readonly { name: string; value: number; motion: number }[]
  readonly kept: readonly number[]
  readonly layers: readonly SavedLayer[]
  /** It lasts until the next entity is read. */
  readonly exact: NumberList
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

/** Where a save's events, or its changes of parameters, are. */
export interface Directory {
  readonly orders: number[]
  /** Whose each is, as a position among the save's entities. */
  readonly owners: number[]
  readonly offsets: number[]
}

/** A save that has been checked whole. It stays in its bytes, and each part is read as it is needed. */
export interface Save {
  readonly index: Index
  readonly elapsed: number
  /** By position among its entities: the id; the numbers of the library and the machine, or −1; and how many plays it has. */
  readonly eids: Int32Array
  readonly libraries: Int32Array
  readonly machines: Int32Array
  readonly plays: Int32Array
  readonly events: Directory
  readonly changes: Directory
  entityAt(position: number): SavedEntity
  /** By their places in the directories. */
  eventAt(entry: number): SavedEvent
  changeAt(entry: number): SavedChange
}
