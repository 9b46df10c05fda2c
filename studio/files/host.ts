import type { Work } from '../model/studio'
import type { SpineArt } from './art'

/** What differs between the page that the command serves and the page among the demos. */
export interface Host {
  /** The Spine runtime for an export of this version. The studio has none of its own. */
  loadSpine(version: '4.2' | '4.3'): Promise<SpineArt['runtime']>
  /** Whether some work is on disk as it is, so that opening something else loses nothing. */
  isSaved?(work: Work): boolean
  /** The first is shown on a first visit, with its `state` selected. */
  examples: readonly { readonly title: string; readonly state?: string; readonly load: () => Promise<Work> }[]
}

/** Filled in by `startStudio`. */
export const host = {} as Host
