// Finds the files that belong with the one that was chosen.
import type { LibraryDefinition } from 'bitecs-animation'
import { baseName } from '../files/art'
import { type FileKind, isDocument, kindOf, looseJson } from '../files/classify'
import { notesOf } from '../model/notes'
import { type ProjectFile, textOf } from '../model/project'
import { withoutExtension } from './outputs'
import { folderOf, resolveFrom } from './paths'
import type { Entry } from './protocol'

type Read = (path: string) => Promise<ProjectFile>

const ART: readonly FileKind[] = ['sheet', 'skeleton', 'image']

function twinsOf(path: string, entries: readonly Entry[], kind: FileKind): string[] {
  const twins = entries.filter(
    (entry) => entry.kind === kind && withoutExtension(entry.path) === withoutExtension(path),
  )
  return twins.map((entry) => entry.path)
}

/** The art of the same name as a file: a sheet or a skeleton if there is one, and otherwise an image. */
export function artNamedAs(path: string, entries: readonly Entry[]): string | undefined {
  return ART.flatMap((kind) => twinsOf(path, entries, kind))[0]
}

function wantedBy(file: ProjectFile, path: string, entries: readonly Entry[]): string[] {
  const kind = kindOf(file)
  if (kind === 'image' || isDocument(path)) return []
  if (kind === 'skeleton') {
    const atlases = entries.filter((entry) => entry.kind === 'atlas' && folderOf(entry.path) === folderOf(path))
    const twins = twinsOf(path, atlases, 'atlas')
    return twins.length > 0 ? twins : atlases.map((entry) => entry.path)
  }
  const text = textOf(file)
  const listed = (paths: unknown) =>
    [paths ?? []]
      .flat()
      .map((each) => resolveFrom(path, String(each)))
      .filter((each) => entries.some((entry) => entry.path === each))
  if (kind === 'library') {
    const art = listed(notesOf((looseJson(text) ?? {}) as unknown as LibraryDefinition).art)
    return art.length > 0 ? art : [artNamedAs(path, entries) ?? []].flat()
  }
  // Whatever the format, the paths of its images stand in quotes or on lines of their own.
  const images = text.match(/[^"'\r\n]+\.(png|jpe?g|webp|gif|avif|bmp)(?=["'\r\n])/gi) ?? []
  const { meta } = (looseJson(text) ?? {}) as { meta?: { image?: unknown; related_multi_packs?: unknown } }
  const named = meta?.image ? [String(meta.image)] : [...new Set(images)]
  const [exact, beside] = [listed(named), listed(named.map(baseName))]
  const found = [exact, beside, twinsOf(path, entries, 'image')].find((list) => list.length > 0) ?? []
  return [...found, ...listed(meta?.related_multi_packs)]
}

/** Some files, and all that they lead to. */
export async function withCompanions(first: readonly string[], entries: readonly Entry[], read: Read) {
  const paths = new Set(first)
  const files: ProjectFile[] = []
  for (const path of paths) {
    const file = await read(path)
    files.push(file)
    for (const wanted of wantedBy(file, path, entries)) paths.add(wanted)
  }
  return files
}
