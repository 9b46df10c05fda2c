// The page's side of the folder that the command serves: open, save, and follow what changes on disk.
import { baseName } from '../files/art'
import { isWrittenSheet, looseJson } from '../files/classify'
import { openFiles, replacing } from '../files/open'
import { open } from '../files/transfer'
import { messageOf } from '../model/explain'
import { type ProjectFile, textOf } from '../model/project'
import { keep, recall } from '../model/storage'
import { ask, commit, NO_WORK, notify, studio, type Work } from '../model/studio'
import { withCompanions } from './companions'
import { libraryBeside, libraryPath, outputsOf, placed, sheetPath } from './outputs'
import type { Content, Listing, Saved, Write } from './protocol'

/** Milliseconds between two looks at the disk. */
const PERIOD = 1000

export const folder = {
  /** Undefined on a page that has no command behind it. */
  listing: undefined as Listing | undefined,
  reachable: true,
}

/** What the page knows of the disk. It is kept with the unsaved work, and is no part of the undo history. */
let known = {
  /** The versions that were opened or saved here, which a save may therefore replace. */
  versions: new Map<string, string>(),
  /** The library's path and content, as it would be saved, when it last matched the disk. */
  saved: '',
}
/** The stamp of each file when it was last looked at. */
const seen = new Map<string, string>()
const knownKey = () => `${studio.key} on disk`

export async function request(url: string, init?: RequestInit): Promise<Response> {
  const response = await fetch(url, init).catch(() => {
    throw new Error("The studio's command does not answer. Start it again: your work is still here.")
  })
  if (!response.ok) throw new Error(await response.text())
  return response
}

async function list(): Promise<Listing> {
  const listing: Listing = await (await request('/api/folder')).json()
  if (folder.listing && listing.root !== folder.listing.root)
    throw new Error(`The command now serves another folder, ${listing.root}. Reload the page to edit that.`)
  return listing
}

async function read(path: string): Promise<ProjectFile & Content> {
  const content: Content = await (await request(`/api/file?path=${encodeURIComponent(path)}`)).json()
  return { name: baseName(path), path, ...content }
}

export async function connect(): Promise<void> {
  folder.listing = await list()
  studio.key = `folder ${folder.listing.root}`
  known = ((await recall(knownKey())) as typeof known | undefined) ?? known
}

const prints = new WeakMap<Work, string>()

function printOf(work: Work): string {
  if (!prints.has(work)) prints.set(work, `${libraryPath(work)} ${outputsOf(work).at(-1)?.base64}`)
  return prints.get(work) as string
}

export const isSaved = (work: Work) => printOf(work) === known.saved

async function remember(versions: Saved['versions'], work?: Work): Promise<void> {
  known = { versions: new Map([...known.versions, ...versions]), saved: work ? printOf(work) : known.saved }
  studio.onChange()
  // A browser that cannot keep this cannot keep the work either, and then there is nothing to resume.
  await keep(knownKey(), known).catch(() => {})
}

/** Opens a library with its art, or art with its library if it has one. */
export async function openPath(chosen: string): Promise<void> {
  const entries = folder.listing?.entries ?? []
  const exists = (path: string) => entries.some((entry) => entry.path === path)
  const isLibrary = entries.some(({ path, kind }) => path === chosen && kind === 'library')
  const library = isLibrary ? chosen : libraryBeside(chosen)
  const versions = new Map<string, string>()
  let asOnDisk = false
  const work = await open(async (before) => {
    const files = await withCompanions([exists(library) ? library : chosen], entries, async (path) => {
      const { version, ...file } = await read(path)
      if (path === library) versions.set(path, version)
      return file
    })
    const opened = await openFiles(files, NO_WORK)
    const sheet = exists(sheetPath(opened.work)) ? await read(sheetPath(opened.work)) : undefined
    if (sheet && exists(library) && isWrittenSheet(looseJson(textOf(sheet))))
      versions.set(sheetPath(opened.work), sheet.version)
    asOnDisk = exists(library) && !opened.followed
    const unsaved = replacing(before, opened.work).losses
    const { art, project } = opened.work
    return { ...opened, work: { art, project: { ...project, path: library } }, losses: [...unsaved, ...opened.losses] }
  })
  if (work) await remember([...versions], asOnDisk ? work : undefined)
}

async function write(work: Work, agreed: ReadonlyMap<string, string>): Promise<void> {
  await list()
  const writes = outputsOf(work, agreed.has(sheetPath(work))).map(({ path, base64 }): Write => ({
    path,
    base64,
    over: agreed.get(path),
  }))
  const init = { method: 'POST', headers: { 'Content-Type': 'application/json' }, body: JSON.stringify(writes) }
  const { written, versions }: Saved = await (await request('/api/save', init)).json()
  const isNew = [work.project, ...work.project.files].some(({ path }) => !path)
  if (written && isNew && work === studio.work) commit(placed(work))
  if (written) return remember(versions, work)
  const paths = versions.map(([path]) => path)
  if (await ask('These files have changes on disk that were not made here:', paths, 'Overwrite'))
    await write(work, new Map([...agreed, ...versions]))
}

let saving = Promise.resolve()

/** Work that was dropped on the page is no version of any file here, so it replaces none unasked. */
export function saveToFolder(): void {
  const { work } = studio
  if (work === NO_WORK) return
  saving = saving
    .then(() => write(work, work.project.path ? known.versions : new Map()))
    .catch((error) => notify([{ kind: 'problem', text: `Not saved. ${messageOf(error)}` }]))
}

/** Takes in art that has changed on disk, and a library that has, unless there are edits to it here. */
async function followDisk({ entries }: Listing): Promise<void> {
  const { work } = studio
  const touched = entries.filter(({ path, stamp }) => seen.get(path) !== stamp)
  for (const { path, stamp } of touched) seen.set(path, stamp)
  const isTouched = (path?: string): path is string => touched.some((entry) => entry.path === path)

  const library = libraryPath(work)
  if (isTouched(library) && isSaved(work) && (await read(library)).version !== known.versions.get(library))
    return openPath(library)
  const paths = work.project.files.flatMap(({ path }) => path ?? [])
  if (!paths.some(isTouched) && !(touched.length > 0 && work.art?.missing.length)) return
  const present = paths.filter((path) => entries.some((entry) => entry.path === path))
  const files = await withCompanions(present, entries, async (path) => {
    const { name, base64 } = await read(path)
    return { name, base64, path }
  })
  const isNew = ({ path, base64 }: ProjectFile) =>
    !work.project.files.some((file) => file.path === path && file.base64 === base64)
  const isOurs = ({ path }: ProjectFile) => paths.includes(path ?? '') || work.art?.kind === 'sheet'
  if (files.filter(isOurs).some(isNew) && work === studio.work) await open((before) => openFiles(files, before))
  else if (work !== studio.work) for (const path of paths) seen.delete(path)
}

/** Looks at the disk for as long as the page is open. Asking works alike on every system, and on network drives. */
export async function watch(): Promise<void> {
  for (;;) {
    const before = JSON.stringify(folder)
    try {
      if (!document.hidden && !studio.gesture) {
        await saving
        await followDisk((folder.listing = await list()))
        folder.reachable = true
      }
    } catch {
      folder.reachable = false
      seen.clear()
    }
    if (JSON.stringify(folder) !== before) studio.onChange()
    await new Promise((resolve) => setTimeout(resolve, PERIOD))
  }
}
