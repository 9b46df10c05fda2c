import type { Atlas } from './atlas'
import type { Warn } from './problems'
import type { SheetClip, SheetOptions } from './sheet'

/** One file of a sheet that is being put together. */
export interface Part {
  readonly atlas: Atlas
  /** The index of its first frame in the whole sheet. */
  readonly offset: number
  readonly warn: Warn
}

/** What the steps that make clips share. */
export interface Build {
  readonly options: SheetOptions
  readonly fps: number
  readonly clips: { name: string; clip: SheetClip; path: string; warn: Warn }[]
  /** Second readings of some frames. Each becomes a state if its name is free. */
  readonly spares: { name: string; clip: SheetClip }[]
  /** Counts frames and markers towards their limit, before they are made. */
  spend(path: string, count: number): void
}
