// Work on its way into the page: dropped files, an example, or what the browser has kept.
import { explain, messageOf } from '../model/explain'
import { isFromLaterRelease, type ProjectFile, readProject, toProjectFile } from '../model/project'
import { recall } from '../model/storage'
import { commit, look, type Notice, notify, show, studio, type Work } from '../model/studio'
import { findFile, IncompleteError } from './art'
import { kindOf } from './classify'
import { loadExample } from './examples'
import { loadProject, type Opened, openFiles } from './open'

const LARGEST_FILE = 64 * 2 ** 20

const problem = (text: string): Notice => ({ kind: 'problem', text })

/** The part of a Spine export that has come so far. */
let waiting: readonly ProjectFile[] = []
/** Drops are opened one after the other, since each builds on the last. */
let queue = Promise.resolve()

function lookAfresh(work: Work, state = ''): void {
  const tab = work.art?.kind === 'grid' && !work.project.grid?.states ? 'files' : 'timeline'
  look({
    tab,
    state,
    from: '',
    to: '',
    event: undefined,
    switchAt: undefined,
    skin: undefined,
    search: '',
    parameters: new Map(),
  })
}

function open(load: () => Promise<Opened>): void {
  studio.opening++
  studio.onChange()
  queue = queue.then(async () => {
    try {
      const { work, notes } = await load()
      const another =
        work.project.definition.name !== studio.definition.name || work.art?.kind !== studio.work.art?.kind
      commit(work)
      if (another) lookAfresh(work)
      notify(notes.map((text) => ({ kind: 'note', text })))
    } catch (error) {
      notify([{ kind: error instanceof IncompleteError ? 'note' : 'problem', text: messageOf(error) }])
    } finally {
      studio.opening--
    }
  })
}

async function readFile(file: File): Promise<ProjectFile> {
  if (file.size > LARGEST_FILE) throw new Error(`${file.name} is larger than ${LARGEST_FILE / 2 ** 20} MiB.`)
  return toProjectFile(file.name, new Uint8Array(await file.arrayBuffer()))
}

export function takeFiles(picked: readonly File[] | Promise<readonly File[]>): void {
  open(async () => {
    const dropped = await Promise.all((await picked).map(readFile))
    if (dropped.length === 0) throw new Error('There were no files in that.')
    const files = [...dropped, ...waiting.filter(({ name }) => !findFile(dropped, name))]
    const unrelated = dropped.some((file) => ['sheet', 'project'].includes(kindOf(file)))
    waiting = []
    return openFiles(unrelated ? dropped : files, studio.work).catch((error) => {
      if (error instanceof IncompleteError) waiting = files
      throw error
    })
  })
}

export function openExample(name: 'knight' | 'fox'): void {
  open(async () => ({ work: await loadExample(name), notes: [] }))
}

/** Closes the notices, and stops waiting for the rest of an export. */
export function dismiss(): void {
  waiting = []
  notify([])
}

/** Shows the work that this browser has kept, or else the example. */
export async function resume(): Promise<void> {
  const saved = await recall()
  try {
    if (saved !== undefined) {
      show(await loadProject(readProject(saved)))
      studio.saving = 'saved'
      return
    }
  } catch (error) {
    const later = isFromLaterRelease(saved)
    if (later) studio.saving = 'off'
    const outcome = later ? 'It is left as it is, so nothing that you do here is kept.' : 'Your next edit replaces it.'
    notify([problem(`The work kept in this browser was not opened. ${explain(error)} ${outcome}`)])
  }
  try {
    show(await loadExample('knight'))
    lookAfresh(studio.work, 'slash')
  } catch (error) {
    notify([...studio.notices, problem(messageOf(error))])
  }
}
