// The imports of one project: what each last gave, which files it came from, and the file of their types.
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs'
import { dirname, relative, resolve } from 'node:path'
import { isFileLoadingAllowed, normalizePath, type ResolvedConfig } from 'vite'
import { fail } from '../sheets/problems'
import type { AnimationPluginOptions } from './options'
import { type Imported, type Project, readImport } from './read-import'
import { listedImports, type Typed, writeTypes } from './write-types'

const QUERY = /\?(sheet|library)$/

export interface Entry {
  /** Every path that a change to would change it. */
  readonly files: Set<string>
  /** The last version that could be read. */
  good?: Imported
  /** Why the present version cannot. */
  error?: Error
}

export type Imports = ReturnType<typeof createImports>

/** An import is known by its specifier: its path from the root, with its query. */
export function createImports(config: ResolvedConfig, { files = {}, types, ...shared }: AnimationPluginOptions) {
  const { root, publicDir, logger } = config
  const client = Object.assign({}, config, config.environments.client)
  const entries = new Map<string, Entry>()
  const own = new Map(Object.entries(files).map(([path, options]) => [resolve(root, path), options]))
  const nameOf = (path: string) => normalizePath(relative(root, path))
  const usualTypes = existsSync(resolve(root, 'src')) ? 'src/animation.d.ts' : 'animation.d.ts'
  const typesFile = types === false ? undefined : resolve(root, types ?? usualTypes)
  const typesOnDisk = () => (typesFile && existsSync(typesFile) ? readFileSync(typesFile, 'utf8') : undefined)
  const pathOf = (specifier: string) => resolve(root, specifier.replace(QUERY, ''))
  for (const path of own.keys()) {
    if (!existsSync(path)) logger.warn(`bitecs-animation: the option files names ${nameOf(path)}, which does not exist`)
  }

  function read(specifier: string): Entry {
    const entry: Entry = { files: new Set(), good: entries.get(specifier)?.good }
    const project: Project = {
      root,
      publicDir,
      nameOf,
      optionsOf: (path) => ({ ...shared, ...own.get(path) }),
      watch(path) {
        const file = normalizePath(path)
        const allowed = config.command === 'build' || isFileLoadingAllowed(client, file)
        if (allowed) entry.files.add(file)
        else if (existsSync(file)) fail('', `${nameOf(path)} is outside of what server.fs allows`, 'load-failed')
      },
    }
    try {
      entry.good = readImport(specifier.endsWith('?library') ? 'library' : 'sheet', pathOf(specifier), project)
    } catch (error) {
      entry.error = error as Error
    }
    entries.set(specifier, entry)
    return entry
  }

  /** A dev server sees only the imports of the pages that are opened, so it starts from those that the types list. */
  function recall(): void {
    for (const specifier of listedImports(typesOnDisk() ?? '') ?? []) if (existsSync(pathOf(specifier))) read(specifier)
  }

  /** While a file that the types list cannot be read, they stay as they are. */
  function saveTypes(): void {
    const present = [...entries].filter(([specifier]) => existsSync(pathOf(specifier)))
    const typed = present.flatMap(([specifier, { good }]): Typed[] => (good ? [[specifier, good]] : []))
    const before = typesOnDisk()
    const listed = before === undefined ? [] : listedImports(before)
    if (!typesFile || !typed.length) return
    if (!listed)
      return logger.warnOnce(`bitecs-animation: ${nameOf(typesFile)} is yours; name another with the option types`)
    if (present.some(([specifier, { good }]) => !good && listed.includes(specifier))) return
    const text = writeTypes(typed)
    if (text === before) return
    mkdirSync(dirname(typesFile), { recursive: true })
    writeFileSync(typesFile, text)
  }

  return { entries, nameOf, pathOf, read, recall, saveTypes }
}
