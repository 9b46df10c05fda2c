import { FORMAT, type ProjectFile, textOf } from '../model/project'

export type FileKind = 'image' | 'sheet' | 'skeleton' | 'atlas' | 'library' | 'project' | 'other'

/** A file's JSON, or undefined if it holds none. Whoever reads the file properly says what is wrong with it. */
export function looseJson(text: string): Record<string, unknown> | undefined {
  try {
    const json = JSON.parse(text)
    return json instanceof Object ? json : undefined
  } catch {
    return undefined
  }
}

export function isWrittenSheet(json: Record<string, unknown> | undefined): boolean {
  return (json?.meta as { app?: unknown } | undefined)?.app === FORMAT
}

export const isDocument = (name: string) => /\.(ase|aseprite)$/i.test(name)

function classify(file: ProjectFile): FileKind {
  const name = file.name.toLowerCase()
  if (/\.(png|jpe?g|webp|gif|avif|bmp)$/.test(name)) return 'image'
  if (/\.atlas(\.txt)?$/.test(name)) return 'atlas'
  if (/\.skel(\.bytes)?$/.test(name)) return 'skeleton'
  if (isDocument(name)) return 'sheet'
  if (name.endsWith('.ts')) return 'library'

  const text = textOf(file)
  const json = looseJson(text)
  const has = (...keys: string[]) => keys.some((key) => (json ? key in json : text.includes(`"${key}"`)))
  if (json ? json.format === FORMAT : has(FORMAT)) return 'project'
  // A sheet that the studio wrote follows from its library, and is no art of its own.
  if (isWrittenSheet(json)) return 'other'
  if (has('skeleton', 'bones')) return 'skeleton'
  if (has('states', 'fades', 'initial') && !(json && has('frames', 'textures'))) return 'library'
  return /^\s*[{<]/.test(text) || /\.(json|xml)$/.test(name) ? 'sheet' : 'other'
}

const kinds = new WeakMap<ProjectFile, FileKind>()

export function kindOf(file: ProjectFile): FileKind {
  const kind = kinds.get(file) ?? classify(file)
  kinds.set(file, kind)
  return kind
}

export function ofKind(files: readonly ProjectFile[], kind: FileKind): ProjectFile[] {
  return files.filter((file) => kindOf(file) === kind)
}
