import type { LibraryDefinition } from 'bitecs-animation'
import type { GridLayout } from 'bitecs-animation/sheets'
import * as v from 'valibot'

export interface ProjectFile {
  readonly name: string
  readonly base64: string
  /** Where it is in the folder that the command serves, if it came from there. */
  readonly path?: string
}

/** All of a user's work, as plain JSON. */
export interface Project {
  /** The art: a sheet's or a Spine export's files, and their images. */
  readonly files: readonly ProjectFile[]
  /** How the one image is cut, if the art is a grid. Without `states`, each line of cells is a clip. */
  readonly grid?: GridLayout
  /** Set while the art is one of the site's own. */
  readonly example?: boolean
  /** Where the library is in the folder that the command serves, if it came from there. */
  readonly path?: string
  readonly definition: LibraryDefinition
}

export const FORMAT = 'bitecs-animation-studio'
/** Raise this when the shape changes, and have `readProject` convert every earlier version. */
const VERSION = 1

const version1 = v.object({
  files: v.array(v.object({ name: v.string(), base64: v.string(), path: v.optional(v.string()) })),
  path: v.optional(v.string()),
  grid: v.optional(v.custom<GridLayout>((value) => value instanceof Object)),
  example: v.optional(v.boolean()),
  definition: v.custom<LibraryDefinition>((value) => value instanceof Object),
})

/** The form in which a project is kept in the browser and saved as a file. */
export function writeProject(project: Project): object {
  return { format: FORMAT, version: VERSION, ...project }
}

export function isFromLaterRelease(saved: unknown): boolean {
  return v.is(v.object({ version: v.pipe(v.number(), v.gtValue(VERSION)) }), saved)
}

export function readProject(saved: unknown): Project {
  if (isFromLaterRelease(saved))
    throw new Error(`It is from a later release; this one reads format version ${VERSION}.`)
  const result = v.safeParse(v.object({ format: v.literal(FORMAT), version: v.literal(1), ...version1.entries }), saved)
  if (!result.success)
    throw new Error(`It is damaged: ${v.getDotPath(result.issues[0]) ?? 'all of it'} cannot be read.`)
  return v.parse(version1, saved)
}

export function toProjectFile(name: string, bytes: Uint8Array): ProjectFile {
  const CHUNK = 0x4000
  let binary = ''
  for (let i = 0; i < bytes.length; i += CHUNK) binary += String.fromCharCode(...bytes.subarray(i, i + CHUNK))
  return { name, base64: btoa(binary) }
}

export function bytesOf({ base64 }: ProjectFile): Uint8Array<ArrayBuffer> {
  const binary = atob(base64)
  const bytes = new Uint8Array(binary.length)
  for (let i = 0; i < bytes.length; i++) bytes[i] = binary.charCodeAt(i)
  return bytes
}

export function textOf(file: ProjectFile): string {
  const bytes = bytesOf(file)
  const [first, second] = bytes
  const encoding = first === 0xff || second === 0 ? 'utf-16le' : first === 0xfe || first === 0 ? 'utf-16be' : 'utf-8'
  return new TextDecoder(encoding).decode(bytes)
}
