// Turns dropped files and the present work into new work. Nothing here changes the store.
import type { LibraryDefinition } from 'bitecs-animation'
import { type GridLayout, parseDefinition } from 'bitecs-animation/sheets'
import { compile, standInEasings } from '../model/compile'
import { patch } from '../model/edits'
import { explain } from '../model/explain'
import { jsonInModule } from '../model/export'
import { lossesOf, lostClips } from '../model/losses'
import { carryOver } from '../model/merge'
import { notesOf, setNotes } from '../model/notes'
import { bytesOf, type Project, type ProjectFile, readProject, textOf } from '../model/project'
import { own, same } from '../model/states'
import type { Work } from '../model/studio'
import { type Art, decodeImage, findFile, findMismatch, stemOf } from './art'
import { kindOf, looseJson, ofKind } from './classify'
import { cutGrid, guessGrid } from './grid-art'
import { host } from './host'
import { loadSheetArt } from './sheet-art'
import { loadSpineArt } from './spine-art'

export interface Opened {
  readonly work: Work
  readonly notes: readonly string[]
  /** What of the user's work it would take away. */
  readonly losses: readonly string[]
  /** Whether a library had to follow a change of its art, and so is no longer as in its file. */
  readonly followed?: boolean
}

type ArtAndGrid = { readonly art?: Art; readonly grid?: GridLayout }

const isModule = (file: ProjectFile) => /\.ts$/i.test(file.name)
const isSpine = (file: ProjectFile) => kindOf(file) === 'skeleton' || kindOf(file) === 'atlas'

async function loadArt(files: readonly ProjectFile[], layout?: GridLayout): Promise<ArtAndGrid> {
  if (files.some(isSpine)) return { art: await loadSpineArt(files) }
  if (ofKind(files, 'sheet').length > 0) return { art: await loadSheetArt(files) }
  const [file] = ofKind(files, 'image')
  if (!file) return {}
  const image = await decodeImage(file)
  const grid = layout ?? guessGrid(image)
  return { art: cutGrid(grid, file, image), grid }
}

export async function loadProject(project: Project): Promise<Work> {
  compile(project.definition)
  return { project, art: (await loadArt(project.files, project.grid)).art }
}

function byName(a: ProjectFile, b: ProjectFile): number {
  return a.name.localeCompare(b.name, 'en', { numeric: true })
}

/** Whether a file is a new version of one in use, an image that the art lacks, or another page of its sheet. */
function belongsTo(art: Art, file: ProjectFile): boolean {
  const standsIn = kindOf(file) === 'image' && art.missing.length > 0 && stemOf(file.name) === stemOf(art.files[0].name)
  if (standsIn || findFile(art.files, file.name) || art.missing.some((name) => findFile([file], name))) return true
  const linked = (sheet: ProjectFile) => {
    const { meta } = (looseJson(textOf(sheet)) ?? {}) as { meta?: { related_multi_packs?: unknown } }
    return [meta?.related_multi_packs ?? []].flat().some((path) => findFile([file], String(path)))
  }
  return ofKind(art.files, 'sheet').some(linked)
}

/** The art after a drop, and whether it carries on from the present art. */
async function openArt(
  files: readonly ProjectFile[],
  { art, project }: Work,
  layout?: GridLayout,
): Promise<ArtAndGrid & { updated: boolean }> {
  const described = files.filter((file) => kindOf(file) !== 'image')
  const telling = described.length > 0 ? described : files
  const updated = art !== undefined && !project.example && telling.every((file) => belongsTo(art, file))
  const others = project.example ? [] : project.files.filter(({ name }) => !findFile(files, name))
  if (updated) return { ...(await loadArt([...files, ...others].sort(byName), layout ?? project.grid)), updated }

  // An image may have come before the file that describes it.
  const early = art?.kind === 'grid' && described.length > 0 ? others : []
  const alone = await loadArt(files.some(isSpine) ? [...files, ...early] : files, layout)
  const found = alone.art?.missing.flatMap((name) => findFile(others, name) ?? []) ?? []
  return { ...(found.length > 0 ? await loadArt([...files, ...found]) : alone), updated }
}

function libraryText(file: ProjectFile): string {
  const text = isModule(file) ? jsonInModule(textOf(file)) : textOf(file)
  if (text !== undefined) return text
  throw new Error(`${file.name} is not a module as the studio exported it. Drop the JSON export.`)
}

/** A library's own states are enough, if it has them all. Otherwise it may build on those of its art. */
function readLibrary(file: ProjectFile, art: Art | undefined): LibraryDefinition {
  const text = libraryText(file)
  const options = { file: file.name, easings: standInEasings(looseJson(text)) }
  const read = (states?: Art['states']) =>
    patch(parseDefinition(isModule(file) ? text : bytesOf(file), { ...options, states }), { easings: undefined })
  try {
    return read()
  } catch (error) {
    if (!art) throw error
    return read(art.states)
  }
}

async function openProject(file: ProjectFile): Promise<Work> {
  try {
    return await loadProject(readProject(looseJson(textOf(file))))
  } catch (error) {
    throw new Error(`The project ${file.name} was not opened. ${explain(error)}`, { cause: error })
  }
}

function freshLibrary(art: Art): LibraryDefinition {
  return { name: stemOf(art.files[0].name), states: art.states }
}

/** Whether most of a library's states are named as the art's are. */
function isMadeFor(art: Art | undefined, { states }: LibraryDefinition): boolean {
  const names = Object.keys(states)
  return names.filter((name) => own(art?.states, name)).length * 2 > names.length
}

/** The library for other art: the present one if that waits for it, and otherwise a fresh one. */
function libraryFor(art: Art, before: Work): LibraryDefinition {
  const { definition } = before.project
  if (!before.art) return before.untouched ? freshLibrary(art) : definition
  const waited = findMismatch(before.art, definition) !== undefined || !isMadeFor(before.art, definition)
  return waited && isMadeFor(art, definition) && !findMismatch(art, definition) ? definition : freshLibrary(art)
}

/** Work that takes the place of the present work, with what of that would go. */
export function replacing(before: Work, work: Work): Opened {
  const { definition, grid } = before.project
  const losses = [
    ...lossesOf({ definition, states: before.art?.states }, work.project.definition),
    ...lostClips(grid, work.project.grid),
  ]
  return { work, notes: [], losses: before.untouched || host.isSaved?.(before) ? [] : losses }
}

function toWork({ art, grid }: ArtAndGrid, definition: LibraryDefinition): Work {
  return { art, project: { files: art?.files ?? [], ...(grid && { grid }), definition } }
}

async function openArtAlone(files: readonly ProjectFile[], before: Work): Promise<Opened> {
  // A library that came before its image has brought the grid along.
  const loaded = await openArt(files, before, before.art ? undefined : before.project.grid)
  const art = loaded.art as Art
  if (!loaded.updated || !before.art) return replacing(before, toWork(loaded, libraryFor(art, before)))
  const { definition, path } = before.project
  const carried = carryOver({ definition, states: before.art.states }, art.states)
  return { ...carried, work: { art, project: patch(toWork(loaded, carried.definition).project, { path }) } }
}

/** The art for a library that came without any: the present art, cut as the library says. */
async function artInUse({ art, project }: Work, library: ProjectFile, grid?: GridLayout): Promise<ArtAndGrid> {
  // Somebody's library is not shown on the example's art, unless it was mostly made from that.
  if (!art || (project.example && !isMadeFor(art, readLibrary(library, art)))) return { grid }
  return art.kind === 'grid' && grid ? loadArt(project.files, grid) : { art, grid: project.grid }
}

async function openLibrary(library: ProjectFile, files: readonly ProjectFile[], before: Work): Promise<Opened> {
  const text = libraryText(library)
  const { grid } = notesOf((looseJson(text) ?? {}) as unknown as LibraryDefinition)
  const loaded = await (files.length > 0 ? openArt(files, before, grid) : artInUse(before, library, grid))
  const read = readLibrary(library, loaded.art)
  const { states } = notesOf(read)
  const definition = setNotes(read, { grid: undefined, art: undefined, states: undefined })
  const carried =
    states && loaded.art && files.length > 0
      ? carryOver({ definition, states }, loaded.art.states)
      : { definition, notes: [], losses: [] }
  const { art, project } = toWork(loaded, carried.definition)
  const example = (art === before.art && before.project.example) || undefined
  const { work, losses } = replacing(before, { art, project: patch(project, { path: library.path, example }) })
  const followed = !same(carried.definition, definition)
  return { work, notes: carried.notes, losses: [...losses, ...carried.losses], followed }
}

export async function openFiles(dropped: readonly ProjectFile[], before: Work): Promise<Opened> {
  const files = dropped.toSorted(byName)
  const [[saved], [library]] = [ofKind(files, 'project'), ofKind(files, 'library')]
  const artFiles = files.filter((file) => isSpine(file) || kindOf(file) === 'sheet' || kindOf(file) === 'image')
  const names = (list: readonly ProjectFile[]) => list.map(({ name }) => name).join(', ')
  if (!saved && !library && artFiles.length === 0) {
    throw new Error(
      `The studio cannot use ${names(files)}. It takes Aseprite documents, sprite sheets (JSON or XML), images, Spine exports and libraries.`,
    )
  }
  const opened = saved
    ? replacing(before, await openProject(saved))
    : await (library ? openLibrary(library, artFiles, before) : openArtAlone(artFiles, before))
  const unused = files.filter((file) => file !== (saved ?? library) && !opened.work.project.files.includes(file))
  return unused.length > 0 ? { ...opened, notes: [...opened.notes, `Not used: ${names(unused)}.`] } : opened
}
