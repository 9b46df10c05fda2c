// The files that a piece of work becomes.
import type { LibraryDefinition } from 'bitecs-animation'
import { baseName } from '../files/art'
import { ofKind } from '../files/classify'
import { needsSheetFile, takesMarks, toSheetFile } from '../files/sheet-file'
import { toJson } from '../model/export'
import { setNotes } from '../model/notes'
import { type ProjectFile, toProjectFile } from '../model/project'
import type { Work } from '../model/studio'
import { folderOf, pathFrom } from './paths'

export const withoutExtension = (path: string) => path.replace(/(\.library)?\.[^./]*$/, '')
export const libraryBeside = (path: string) => `${withoutExtension(path)}.library.json`

export function libraryPath({ project: { path, files } }: Work): string {
  return path ?? libraryBeside(files[0]?.path ?? files[0]?.name ?? 'animation.json')
}

export function sheetPath(work: Work): string {
  const stem = withoutExtension(libraryPath(work))
  const taken = work.project.files.some(({ path }) => path === `${stem}.sheet.json`)
  return `${stem}.${taken ? 'marked' : 'sheet'}.json`
}

/** The library for a download. It takes its grid along, so that it opens again with its image. */
export function exported({ project: { definition, grid } }: Work): LibraryDefinition {
  return setNotes(definition, { grid })
}

/** Art that was dropped on the page goes beside the library. */
function placeOf(work: Work, { name, path }: ProjectFile): string {
  return path ?? folderOf(libraryPath(work)) + name
}

/** The work once a save has put all its art in the folder. */
export function placed(work: Work): Work {
  const files = work.project.files.map((file) => ({ ...file, path: placeOf(work, file) }))
  return { art: work.art, project: { ...work.project, files, path: libraryPath(work) } }
}

/** What a save writes: the library, its sheet if it needs or has one, and any art that was dropped on the page. */
export function outputsOf(work: Work, hasSheet = false): Required<ProjectFile>[] {
  const { art, project } = work
  const library = libraryPath(work)
  const toFile = (path: string, value: object) => ({
    ...toProjectFile(baseName(path), new TextEncoder().encode(toJson(value))),
    path,
  })
  const notes = {
    art: project.files.map((file) => pathFrom(library, placeOf(work, file))),
    states: art?.states,
  }
  const [image] = ofKind(project.files, 'image').map((file) => pathFrom(library, placeOf(work, file)))
  return [
    ...project.files.filter(({ path }) => !path).map((file) => ({ ...file, path: placeOf(work, file) })),
    ...(takesMarks(art) && (hasSheet || needsSheetFile(art, project.definition))
      ? [toFile(sheetPath(work), toSheetFile(art, project.definition, image))]
      : []),
    toFile(library, setNotes(exported(work), notes)),
  ]
}
