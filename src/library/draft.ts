import type { Channel, CompiledLibrary, Cue, Node, State, Stop } from '../../components/library'
import type {
  ClipDefinition,
  ControllerDefinition,
  DirectionalDefinition,
  LibraryDefinition,
  StateSettings,
} from './definition'
import type { Path, Report } from './report'
import { enforce } from './report'

export type Mutable<T> = { -readonly [K in keyof T]: T[K] }

/** A state's fields once `extends` is resolved, whatever its kind. Any may be missing or have been found bad. */
export type StateFields = StateSettings &
  Partial<Omit<ClipDefinition, 'type'> & Omit<DirectionalDefinition, 'type'> & Omit<ControllerDefinition, 'type'>> & {
    readonly type?: string
    readonly parameter?: string | readonly string[]
    readonly extrapolate?: boolean
    readonly children?: readonly {
      readonly state: string
      readonly at?: number | readonly number[]
      readonly parameter?: string
      readonly sync?: boolean
      readonly fade?: StateSettings['fade']
    }[]
  }

/** A library while it is being compiled. */
export interface Draft {
  readonly definition: LibraryDefinition
  readonly report: Report
  readonly library: Mutable<CompiledLibrary> & { nodes: Node[]; stops: Stop[]; cues: Cue[] }
  readonly channels: Map<string, Mutable<Channel>>
  readonly syncGroups: Map<string, number>
  /** By state. A state that is too broken to play has none, and neither its parents nor it get nodes. */
  readonly fields: Map<State, StateFields>
  /** Where each cue is defined. */
  readonly cuePaths: Map<Cue, Path>
  size: number
}

/** Counts towards the limit on a library's size. */
export function spend(draft: Draft, amount: number, path: Path): void {
  enforce('librarySize', (draft.size += amount), path)
}

/** The entries of a map by name, without those that were found bad. */
export function entriesOf<T>(map: Readonly<Record<string, T>> | undefined): [string, T][] {
  return Object.entries(map ?? {}).filter(([, value]) => value !== undefined)
}
