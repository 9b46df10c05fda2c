/// <reference types="node" />
// All that the command reads and writes for the page. Every path goes through `locate`.
import { createHash, randomUUID } from 'node:crypto'
import * as fs from 'node:fs'
import { basename, dirname, isAbsolute, join, relative, sep } from 'node:path'
import { type FileKind, kindOf, looseJson } from '../files/classify'
import type { Content, Entry, Listing, Saved, Write } from '../folder/protocol'
import { textOf } from '../model/project'

const USABLE = /\.(png|jpe?g|webp|gif|avif|bmp|json|xml|ase|aseprite|atlas(\.txt)?|skel(\.bytes)?)$/i
const DESCRIBED = /\.(json|xml)$/i
const UNLISTED = /^(\..*|node_modules|dist)$/
const MOST_VISITS = 20_000
export const LARGEST_FILE = 64 * 2 ** 20

/** A request that is turned down, with its HTTP status. */
export class Refusal extends Error {
  readonly status: number

  constructor(status: number, message: string) {
    super(message)
    this.status = status
  }
}

const versionOf = (bytes: Buffer) => createHash('sha256').update(bytes).digest('hex')

/** The real place of a file that may not exist yet. It must be art or a library inside the folder, links followed. */
function locate(root: string, path: string): string {
  const outside = new Refusal(403, `${path} is not art or a library inside the folder.`)
  const allowed = (place: string) => {
    const steps = relative(root, place)
    return (
      !isAbsolute(steps) && USABLE.test(steps) && !steps.split(sep).some((step) => /^(\.|node_modules$)/.test(step))
    )
  }
  if (/[\\:\0]/.test(path) || isAbsolute(path) || !allowed(join(root, path))) throw outside
  const given = join(root, path)
  let real: string
  try {
    const exists = fs.lstatSync(given, { throwIfNoEntry: false })
    real = exists ? fs.realpathSync(given) : join(fs.realpathSync(dirname(given)), basename(given))
  } catch {
    throw new Refusal(404, `There is no ${path} in the folder.`)
  }
  if (!allowed(real)) throw outside
  return real
}

function readBytes(place: string): Buffer | undefined {
  const stats = fs.statSync(place, { throwIfNoEntry: false })
  if (!stats) return undefined
  if (!stats.isFile()) throw new Refusal(403, `${basename(place)} is not a file.`)
  if (stats.size > LARGEST_FILE)
    throw new Refusal(413, `${basename(place)} is larger than ${LARGEST_FILE / 2 ** 20} MiB.`)
  return fs.readFileSync(place)
}

/** A dropped JSON file is taken for a sheet unless it is something else. Among a project's files, it must look like one. */
function classify(place: string, name: string): FileKind {
  if (!DESCRIBED.test(name)) return kindOf({ name, base64: '' })
  const file = { name, base64: readBytes(place)?.toString('base64') ?? '' }
  if (kindOf(file) !== 'sheet') return kindOf(file)
  const text = textOf(file)
  const json = looseJson(text)
  return (json ? 'frames' in json || 'textures' in json : /<TextureAtlas|"frames"/.test(text)) ? 'sheet' : 'other'
}

/** A reader sees the old file or the new one, never a part; and nothing is replaced until all are on the disk. */
function replaceAll(files: readonly { place: string; bytes: Buffer }[]): void {
  const drafts = files.map(({ place }) => join(dirname(place), `.${randomUUID()}.tmp`))
  try {
    files.forEach(({ place, bytes }, i) => {
      const mode = fs.statSync(place, { throwIfNoEntry: false })?.mode
      fs.writeFileSync(drafts[i], bytes, { flag: 'wx', flush: true, mode })
    })
    files.forEach(({ place }, i) => fs.renameSync(drafts[i], place))
  } finally {
    for (const draft of drafts) fs.rmSync(draft, { force: true })
  }
}

export function openFolder(folder: string) {
  const root = fs.realpathSync(folder)
  if (!fs.statSync(root).isDirectory()) throw new Error(`${folder} is not a folder.`)
  const known = new Map<string, Entry>()

  function describe(path: string): Entry {
    const place = locate(root, path)
    const { size, mtimeMs, ctimeMs } = fs.statSync(place)
    const stamp = `${size} ${mtimeMs} ${ctimeMs}`
    if (known.get(path)?.stamp !== stamp) known.set(path, { path, stamp, kind: classify(place, basename(path)) })
    return known.get(path) as Entry
  }

  /** Nearest files first. Linked folders are not entered, and a file that cannot be read is left out. */
  function list(): Listing {
    const entries: Entry[] = []
    const pending = [{ path: '', isFolder: true }]
    for (let i = 0; i < Math.min(pending.length, MOST_VISITS); i++) {
      const { path, isFolder } = pending[i]
      try {
        if (!isFolder) entries.push(describe(path))
        for (const item of isFolder ? fs.readdirSync(join(root, path), { withFileTypes: true }) : []) {
          if (UNLISTED.test(item.name) || !(item.isDirectory() || USABLE.test(item.name))) continue
          pending.push({ path: path ? `${path}/${item.name}` : item.name, isFolder: item.isDirectory() })
        }
      } catch {
        continue
      }
    }
    return { root, entries, partial: pending.length > MOST_VISITS }
  }

  function read(path: string): Content {
    const bytes = readBytes(locate(root, path))
    if (!bytes) throw new Refusal(404, `There is no ${path} in the folder.`)
    return { base64: bytes.toString('base64'), version: versionOf(bytes) }
  }

  /** It does not yield between the check and the write, so two pages cannot both pass the check. */
  function save(writes: readonly Write[]): Saved {
    const files = writes.map(({ path, base64, over }) => {
      const [place, bytes] = [locate(root, path), Buffer.from(base64, 'base64')]
      const present = readBytes(place)
      return { path, place, bytes, over, version: versionOf(bytes), found: present && versionOf(present) }
    })
    const changed = files.filter(({ found, version }) => found !== version)
    const inTheWay = changed.flatMap(({ path, found, over }) =>
      found && found !== over ? [[path, found] as const] : [],
    )
    if (inTheWay.length > 0) return { written: false, versions: inTheWay }
    replaceAll(changed)
    return { written: true, versions: files.map(({ path, version }) => [path, version]) }
  }

  return { root, list, read, save }
}
