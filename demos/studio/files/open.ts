// Turns dropped files and the present work into new work. Nothing here changes the store.
import type { LibraryDefinition } from 'bitecs-animation'
import { type GridLayout, parseDefinition } from 'bitecs-animation/sheets'
import { compile, standInEasings } from '../model/compile'
import { patch } from '../model/edits'
import { explain } from '../model/explain'
import { jsonInModule } from '../model/export'
import { followArt } from '../model/merge'
import { bytesOf, type Project, type ProjectFile, readProject, textOf } from '../model/project'
import { own } from '../model/states'
import type { Work } from '../model/studio'
import { type Art, decodeImage, findFile, findMismatch, stemOf } from './art'
import { kindOf, looseJson, ofKind } from './classify'
import { cutGrid, guessGrid } from './grid-art'
import { loadSheetArt } from './sheet-art'
import { loadSpineArt } from './spine-art'

export interface Opened {
  readonly work: Work
  readonly notes: readonly string[]
}

type ArtAndGrid = { readonly art?: Art; readonly grid?: GridLayout }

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
): Promise<ArtAndGrid & { updated: boolean }> {
  const described = files.filter((file) => kindOf(file) !== 'image')
  const telling = described.length > 0 ? described : files
  const updated = art !== undefined && !project.example && telling.every((file) => belongsTo(art, file))
  const others = project.example ? [] : project.files.filter(({ name }) => !findFile(files, name))
  if (updated) return { ...(await loadArt([...files, ...others].sort(byName), project.grid)), updated }

  // An image may have come before the file that describes it.
  const early = art?.kind === 'grid' && described.length > 0 ? others : []
  const alone = await loadArt(files.some(isSpine) ? [...files, ...early] : files)
  const found = alone.art?.missing.flatMap((name) => findFile(others, name) ?? []) ?? []
  return { ...(found.length > 0 ? await loadArt([...files, ...found]) : alone), updated }
}

/** A library's own states are enough, if it has them all. Otherwise it may build on those of its art. */
function readLibrary(file: ProjectFile, art: Art | undefined): LibraryDefinition {
  const isModule = /\.ts$/i.test(file.name)
  const text = isModule ? jsonInModule(textOf(file)) : textOf(file)
  if (text === undefined)
    throw new Error(`${file.name} is not a module as the studio exported it. Drop the JSON export.`)
  const options = { file: file.name, easings: standInEasings(looseJson(text)) }
  const read = (states?: Art['states']) =>
    patch(parseDefinition(isModule ? text : bytesOf(file), { ...options, states }), { easings: undefined })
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

/** The library for new art: the present one if that was made for it or waits for it, and otherwise a fresh one. */
function libraryFor(art: Art, updated: boolean, before: Work, notes: string[]): LibraryDefinition {
  const { definition } = before.project
  if (!before.art) return definition
  const waited = findMismatch(before.art, definition) !== undefined || !isMadeFor(before.art, definition)
  if (!updated)
    return waited && isMadeFor(art, definition) && !findMismatch(art, definition) ? definition : freshLibrary(art)
  try {
    const followed = followArt(definition, before.art.states, art.states)
    compile(followed)
    return followed
  } catch (error) {
    notes.push(
      `Your tuning no longer fits the art, so the library starts afresh. ${explain(error)} Undo brings it back.`,
    )
    return freshLibrary(art)
  }
}

export async function openFiles(dropped: readonly ProjectFile[], before: Work): Promise<Opened> {
  const files = dropped.toSorted(byName)
  const [[saved], [library]] = [ofKind(files, 'project'), ofKind(files, 'library')]
  const artFiles = files.filter((file) => isSpine(file) || kindOf(file) === 'sheet' || kindOf(file) === 'image')
  const notes: string[] = []
  let work: Work

  if (saved) work = await openProject(saved)
  else if (artFiles.length > 0) {
    const { art, grid, updated } = await openArt(artFiles, before)
    const definition = library ? readLibrary(library, art) : libraryFor(art as Art, updated, before, notes)
    work = { art, project: { files: art?.files ?? [], ...(grid && { grid }), definition } }
  } else if (library) {
    const definition = readLibrary(library, before.art)

    // Somebody's library is not shown on the example's art, unless it was mostly made from that.
    const keepsArt = !before.project.example || isMadeFor(before.art, definition)
    work = keepsArt
      ? { art: before.art, project: { ...before.project, definition } }
      : { project: { files: [], definition } }
  } else {
    const names = files.map(({ name }) => name).join(', ')
    throw new Error(
      `The studio cannot use ${names}. It takes sprite sheets (JSON or XML), images, Spine exports and libraries.`,
    )
  }

  const unused = files.filter((file) => file !== (saved ?? library) && !work.project.files.includes(file))
  if (unused.length > 0) notes.push(`Not used: ${unused.map(({ name }) => name).join(', ')}.`)
  return { work, notes }
}
