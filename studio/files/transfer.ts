// Work on its way into the page: dropped files, an example, or what the browser has kept.
import { explain, messageOf } from '../model/explain'
import { isFromLaterRelease, type ProjectFile, readProject, toProjectFile } from '../model/project'
import { recall } from '../model/storage'
import { look, type Notice, notify, propose, show, studio, type Work } from '../model/studio'
import { findFile, IncompleteError } from './art'
import { kindOf } from './classify'
import { host } from './host'
import { loadProject, type Opened, openFiles, replacing } from './open'

const LARGEST_FILE = 64 * 2 ** 20

const problem = (text: string): Notice => ({ kind: 'problem', text })

/** The part of a Spine export that has come so far. */
let waiting: readonly ProjectFile[] = []
/** Drops are opened one after the other, since each builds on the last. */
let queue: Promise<Work | undefined> = Promise.resolve(undefined)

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

/** Opens something after all that came before it. It resolves to the work, unless that failed or the user said no. */
export function open(load: (before: Work) => Promise<Opened>): Promise<Work | undefined> {
  studio.opening++
  studio.onChange()
  const step = async () => {
    try {
      let before: Work, opened: Opened
      // An edit that was made while the files were read must not be passed over.
      do opened = await load((before = studio.work))
      while (before !== studio.work)
      const { work, notes, losses } = opened
      const another = work.project.definition.name !== studio.definition.name || work.art?.kind !== before.art?.kind
      if (!(await propose(work, losses))) return undefined
      if (another) lookAfresh(work)
      notify(notes.map((text) => ({ kind: 'note', text })))
      return work
    } catch (error) {
      notify([{ kind: error instanceof IncompleteError ? 'note' : 'problem', text: messageOf(error) }])
    } finally {
      studio.opening--
      studio.onChange()
    }
  }
  return (queue = queue.then(step))
}

async function readFile(file: File): Promise<ProjectFile> {
  if (file.size > LARGEST_FILE) throw new Error(`${file.name} is larger than ${LARGEST_FILE / 2 ** 20} MiB.`)
  return toProjectFile(file.name, new Uint8Array(await file.arrayBuffer()))
}

export function takeFiles(picked: readonly File[] | Promise<readonly File[]>): void {
  void open(async (before) => {
    const dropped = await Promise.all((await picked).map(readFile))
    if (dropped.length === 0) throw new Error('There were no files in that.')
    const files = [...dropped, ...waiting.filter(({ name }) => !findFile(dropped, name))]
    const unrelated = dropped.some((file) => ['sheet', 'project'].includes(kindOf(file)))
    waiting = []
    return openFiles(unrelated ? dropped : files, before).catch((error) => {
      if (error instanceof IncompleteError) waiting = files
      throw error
    })
  })
}

export function openExample(load: () => Promise<Work>): void {
  void open(async (before) => replacing(before, await load()))
}

/** Closes the notices, and stops waiting for the rest of an export. */
export function dismiss(): void {
  waiting = []
  notify([])
}

/** Shows the work that this browser has kept, or else the first example. */
export async function resume(): Promise<void> {
  const saved = await recall(studio.key)
  try {
    if (saved !== undefined) {
      show(await loadProject(readProject(saved)))
      studio.saving = 'saved'
      return
    }
  } catch (error) {
    studio.saving = isFromLaterRelease(saved) ? 'off' : 'idle'
    const outcome =
      studio.saving === 'off'
        ? 'It is left as it is, so nothing that you do here is kept.'
        : 'Your next edit replaces it.'
    notify([problem(`The work kept in this browser was not opened. ${explain(error)} ${outcome}`)])
  }
  const [example] = host.examples
  if (!example) return look({ tab: 'files' })
  try {
    show(await example.load())
    lookAfresh(studio.work, example.state)
  } catch (error) {
    notify([...studio.notices, problem(messageOf(error))])
  }
}
