// What the page and the command say to each other. Paths are from the served folder, with forward slashes.
import type { FileKind } from '../files/classify'

export interface Entry {
  readonly path: string
  readonly kind: FileKind
  /** Changes whenever the file does. */
  readonly stamp: string
}

/** The answer to `GET /api/folder`. */
export interface Listing {
  readonly root: string
  readonly entries: readonly Entry[]
  /** Whether there were too many files to list them all. */
  readonly partial: boolean
}

/** The answer to `GET /api/file?path=…`. The version is a hash of the content. */
export interface Content {
  readonly base64: string
  readonly version: string
}

/** `POST /api/save` takes a list of these. `over` is the version that may be replaced; without it the file must be new. */
export interface Write {
  readonly path: string
  readonly base64: string
  readonly over?: string
}

/** Either all files were written, and these are their versions; or none was, and these are the ones in the way. */
export interface Saved {
  readonly written: boolean
  readonly versions: readonly (readonly [path: string, version: string])[]
}
