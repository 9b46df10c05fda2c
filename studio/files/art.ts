import type { LibraryDefinition, StateDefinition } from 'bitecs-animation'
import type { LoadedSheet } from 'bitecs-animation/pixi'
import type * as Spine from 'spine-pixi-4.2'
import { customEasings } from '../model/compile'
import { notesOf } from '../model/notes'
import { bytesOf, type ProjectFile } from '../model/project'
import { isMirrored } from '../model/states'

interface Loaded {
  /** The states as the files give them. */
  readonly states: LibraryDefinition['states']
  /** The files that it was made from, its main one first. */
  readonly files: readonly ProjectFile[]
  /** The names of images that it needs and was not given. */
  readonly missing: readonly string[]
  readonly warnings: readonly string[]
}

export interface SpriteArt extends Loaded {
  readonly kind: 'sheet' | 'grid'
  readonly sheet: LoadedSheet<StateDefinition>
  /** One for each page. */
  readonly images: readonly (ImageBitmap | HTMLCanvasElement)[]
}

export interface SpineArt extends Loaded {
  readonly kind: 'spine'
  /** Of the export's own version. What the studio uses of it has the same types in each. */
  readonly runtime: typeof Spine
  readonly data: Spine.SkeletonData
}

export type Art = SpriteArt | SpineArt

/** Says that the files are good so far, and that more of them are needed. */
export class IncompleteError extends Error {}

export function baseName(path: string): string {
  return path.split(/[\\/]/).at(-1) ?? path
}

export function stemOf(path: string): string {
  return baseName(path).replace(/\..*$/, '')
}

/** The file that a path names. Dropped files have no folders, and their case may have changed on the way. */
export function findFile(files: readonly ProjectFile[], path: string): ProjectFile | undefined {
  const wanted = baseName(path)
  return (
    files.find(({ name }) => name === wanted) ?? files.find(({ name }) => name.toLowerCase() === wanted.toLowerCase())
  )
}

export async function decodeImage(file: ProjectFile, options?: ImageBitmapOptions): Promise<ImageBitmap> {
  try {
    return await createImageBitmap(new Blob([bytesOf(file)]), options)
  } catch {
    throw new Error(`${file.name} cannot be read as an image. Save it again as a PNG.`)
  }
}

/** Why the art cannot show a library, if it cannot. */
export function findMismatch(art: Art | undefined, { states }: LibraryDefinition): string | undefined {
  for (const [name, state] of Object.entries(states)) {
    const { frames = [], animation } = state as { frames?: number[]; animation?: string }
    if (!art && (frames.length > 0 || animation !== undefined)) {
      return 'This library has no art yet. Drop its sheet or Spine export to see it.'
    }
    if (art?.kind === 'spine') {
      const known = animation === undefined ? frames.length === 0 : art.data.findAnimation(animation)
      if (!known) return `${art.files[0].name} has no animation for the state "${name}".`
    } else if (art) {
      const count = art.sheet.frames.length
      const beyond = frames.find((frame) => frame >= count)
      if (beyond !== undefined)
        return `The state "${name}" shows frame ${beyond}, but ${art.files[0].name} has only ${count} frames.`
      if (animation !== undefined && frames.length === 0) return `The state "${name}" needs a Spine export.`
    }
  }
}

/** What is doubtful about a library and its art, for as long as it is. */
export function listWarnings(art: Art | undefined, definition: LibraryDefinition): string[] {
  const easings = customEasings(definition)
  const { marks } = notesOf(definition)
  const frames = art && art.kind !== 'spine' && isMirrored(definition) ? art.sheet.frames : []
  const swings = frames.length > 0 && frames.every(({ anchor }, i) => !anchor && !marks?.[i]?.anchor)
  return [
    ...(art?.warnings ?? []),
    ...(swings ? ['The frames have no anchor, so a mirrored one jumps sideways. Place one under Hitboxes.'] : []),
    ...easings.map(
      (name) => `The easing "${name}" is not built in, so the game must supply it. Here it plays as linear.`,
    ),
  ]
}
