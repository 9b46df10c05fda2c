// Reads what an import names from the disk: a sheet with its linked pages and images, or a definition with its sheet.
import { readFileSync, statSync } from 'node:fs'
import { basename, dirname, extname, join, resolve } from 'node:path'
import { encode } from 'fast-png'
import { show } from '../../components/suggest'
import { readDocumentAtlas } from '../aseprite/document-atlas'
import type { LibraryDefinition, StateDefinition } from '../library/definition'
import { assemble } from '../sheets/assemble'
import { type Atlas, checkInside } from '../sheets/atlas'
import { gatherDirections } from '../sheets/gather-directions'
import { readGdxAtlas } from '../sheets/gdx-atlas'
import { readGif } from '../sheets/gif'
import { fileName } from '../sheets/names'
import { parseDefinition } from '../sheets/parse-definition'
import { checkLimit, fail, inFile, placed } from '../sheets/problems'
import { checkLayerOptions, readAtlas, recognise } from '../sheets/read-atlas'
import type { Sheet, SheetPage } from '../sheets/sheet'
import { readXmlAtlas } from '../sheets/xml-atlas'
import type { ImportOptions } from './options'

/** What reading needs to know of the project. Paths are absolute. */
export interface Project {
  readonly root: string
  readonly publicDir: string
  /** A path from the root, for messages. */
  nameOf(path: string): string
  optionsOf(path: string): ImportOptions
  /** Hears of every path that is looked at, whether or not a file is there. It throws for one that must not be read. */
  watch(path: string): void
}

/** A file to emit, or the URL of one that is elsewhere. */
export type Image = { readonly name: string; readonly bytes: Uint8Array } | string

export type Imported =
  | { readonly kind: 'sheet'; readonly sheet: Sheet<StateDefinition>; readonly images: readonly Image[] }
  | { readonly kind: 'library'; readonly definition: LibraryDefinition }

const SHEET_EXTENSIONS = ['.aseprite', '.ase', '.json', '.xml', '.atlas', '.gif']
const IMAGE = /\.(png|jpe?g|webp|avif|gif|bmp|svg|ktx2?|dds|basis)$/i

function firstFile(paths: readonly string[], project: Project): string | undefined {
  return paths.find((path) => {
    try {
      return statSync(path).isFile()
    } catch {
      return false
    } finally {
      project.watch(path)
    }
  })
}

function readBytes(path: string, project: Project): Uint8Array {
  return inFile(project.nameOf(path), () => {
    if (!firstFile([path], project)) fail('', 'there is no such file', 'load-failed')
    checkLimit('', 'bytes in a file', statSync(path).size)
    return readFileSync(path)
  })
}

/** The sheet as a game gets it, and the file that each of its pages is from. */
function readSheet(first: string, project: Project): { sheet: Sheet<StateDefinition>; origins: string[] } {
  const options = project.optionsOf(first)
  const aseprite = (bytes: Uint8Array) => readDocumentAtlas(bytes, options)
  const paths = new Set([first])
  const atlases: Atlas[] = []
  const origins: string[] = []
  for (const path of paths) {
    const file = project.nameOf(path)
    const content = recognise(readBytes(path, project), file)
    const atlas = readAtlas(content, file, { aseprite, gif: readGif, xml: readXmlAtlas, gdx: readGdxAtlas })
    for (const link of atlas.links) paths.add(resolve(dirname(path), link.split('?')[0]))
    checkLimit(file, 'pages', paths.size)
    atlases.push({ ...atlas, links: [] })
    origins.push(...atlas.pages.map(() => path))
  }
  checkLayerOptions(atlases, options)
  const sheet = assemble(atlases, options)
  const states = inFile(project.nameOf(first), () => gatherDirections(sheet.states, { side: options.side }))
  return { sheet: { ...sheet, states }, origins }
}

/** Looks where `loadSheet` does: where the sheet says, beside the sheet, and under the sheet's own name. */
function readImage(page: SheetPage, origin: string, alone: boolean, project: Project, warnings: string[]): Image {
  const { image = '', file, size, pixels } = page
  const stem = basename(origin, extname(origin))
  if (pixels && size) return { name: `${stem}.png`, bytes: encode({ ...size, data: pixels }) }
  if (/^(https?|data):/i.test(image)) return image

  const written = image.split('?')[0]
  const folder = dirname(origin)
  const served = written.startsWith('/') ? [project.publicDir || project.root, project.root] : [folder]
  const named = [...served.map((base) => join(base, written)), join(folder, fileName(written))]
  const twin = join(folder, stem + (IMAGE.exec(written)?.[0] ?? '.png'))
  const found = firstFile([...(IMAGE.test(written) ? named : []), ...(alone ? [twin] : [])], project)
  if (!found && written.startsWith('/')) return image
  if (!found) fail(file ?? '', image ? `the image ${show(image)} is missing` : 'it names no image', 'load-failed')
  if (image && !named.includes(found)) {
    warnings.push(placed(file, `the image ${show(image)} was not found, so ${show(basename(found))} is used`))
  }
  return { name: basename(found), bytes: readBytes(found, project) }
}

/** Refuses a PNG that is cut off or too small now, and not in the game. */
function checkPng(image: Image, sheet: Sheet<StateDefinition>, page: number): void {
  if (typeof image === 'string' || !/\.png$/i.test(image.name)) return
  const bytes = Buffer.from(image.bytes.buffer, image.bytes.byteOffset, image.bytes.length)
  if (bytes.length >= 24 && bytes.toString('latin1', 1, 4) !== 'PNG') return
  inFile(placed(sheet.pages[page].file, image.name), () => {
    if (bytes.lastIndexOf('IEND') < 24) fail('', 'the image is cut off')
    const size = { width: bytes.readUInt32BE(16), height: bytes.readUInt32BE(20) }
    for (const frame of sheet.frames) if (frame.page === page) checkInside(frame, size)
  })
}

function importSheet(path: string, project: Project): Imported {
  const { sheet, origins } = readSheet(path, project)
  const warnings = [...sheet.warnings]
  const images = sheet.pages.map((page, i) => {
    const alone = origins[i] !== origins[i - 1] && origins[i] !== origins[i + 1]
    const image = readImage(page, origins[i], alone, project, warnings)
    checkPng(image, sheet, i)
    return image
  })
  // Pixi takes a resolution from a name like hero@2x.png, which the image may not keep.
  const pages = sheet.pages.map(({ file, size, scale, premultiplied, image }) => {
    const named = Number(/@([\d.]+)x/.exec(image ?? '')?.[1]) || undefined
    return { file, size, scale: scale ?? named, premultiplied }
  })
  return { kind: 'sheet', sheet: { ...sheet, pages, warnings }, images }
}

function importLibrary(path: string, project: Project): Imported {
  const bytes = readBytes(path, project)
  const { sheet } = project.optionsOf(path)
  const stem = /^(.*)\.library\.json$/i.exec(path)?.[1]
  const beside = stem && sheet === undefined ? SHEET_EXTENSIONS.map((extension) => stem + extension) : []
  const art = sheet ? resolve(project.root, sheet) : firstFile(beside, project)
  const states = art === undefined ? undefined : readSheet(art, project).sheet.states
  return { kind: 'library', definition: parseDefinition(bytes, { file: project.nameOf(path), states }) }
}

export function readImport(kind: Imported['kind'], path: string, project: Project): Imported {
  return kind === 'sheet' ? importSheet(path, project) : importLibrary(path, project)
}
