import type { Spritesheet } from 'pixi.js'
import { badArgument, checkFunction, checkOptions } from '../commands/arguments'
import type { StateDefinition } from '../library/definition'
import { assemble } from '../sheets/assemble'
import { fail } from '../sheets/problems'
import { readAtlas } from '../sheets/read-atlas'
import { type Sheet, SHEET_OPTIONS, type SheetOptions } from '../sheets/sheet'
import { fetchAtlases, loadImage } from './load-files'
import {
  checkScaleMode,
  type LoadedSheet,
  type SheetImage,
  type TextureSheetOptions,
  textureSheet,
} from './texture-sheet'

/** The options of `loadSheet`. */
export interface LoadSheetOptions extends SheetOptions, TextureSheetOptions {
  /** A URL or an image for each page, in place of what the sheet names. For bundlers that rename files. */
  readonly images?: readonly (string | SheetImage | undefined)[]
  /** Hears each of the sheet's `warnings`. Default: `console.warn`. */
  readonly onWarning?: (message: string) => void
}

type Source = string | readonly string[] | Spritesheet | Sheet<StateDefinition>

/** A sheet, with the URL of each page's file if it was fetched, or each page's image if Pixi has it already. */
interface Found {
  readonly sheet: Sheet<StateDefinition>
  readonly urls?: readonly string[]
  readonly images?: readonly SheetImage[]
}

function checkLoadOptions(options: LoadSheetOptions): void {
  checkOptions(options, [...SHEET_OPTIONS, 'images', 'onWarning', 'scaleMode'])
  const { images, onWarning, scaleMode } = options
  if (images !== undefined && !Array.isArray(images)) throw badArgument('images', images, 'a list, one for each page')
  if (onWarning !== undefined) checkFunction('onWarning', onWarning)
  checkScaleMode(scaleMode)
}

function readSpritesheet(first: Spritesheet, options: SheetOptions): Found {
  const sheets = new Set([first])
  for (const { linkedSheets } of sheets) for (const linked of linkedSheets) sheets.add(linked)
  const atlases = Array.from(sheets, ({ data, textureSource }) => {
    if (!data) fail('', 'the Spritesheet has been destroyed', 'destroyed')
    return readAtlas(data, textureSource.label?.slice(0, 200))
  })
  return { sheet: assemble(atlases, options), images: Array.from(sheets, (sheet) => sheet.textureSource) }
}

async function findSheet(source: Source, options: SheetOptions): Promise<Found> {
  if (source instanceof Object && 'linkedSheets' in source) return readSpritesheet(source, options)
  if (source instanceof Object && 'pages' in source) {
    const late = SHEET_OPTIONS.find((key) => options[key] !== undefined)
    if (late)
      fail('loadSheet', `this sheet is made already: give ${late} to gridSheet or parseSheet`, 'invalid-argument')
    return { sheet: source }
  }
  const keys = [source].flat()
  if (!keys.length || keys.some((key) => typeof key !== 'string' || !key)) {
    fail('loadSheet', 'expected a URL, a list of URLs, a sheet or a Spritesheet', 'invalid-argument')
  }
  const files = await fetchAtlases(keys)
  const atlases = files.map(([, atlas]) => atlas)
  return { sheet: assemble(atlases, options), urls: files.flatMap(([url, { pages }]) => pages.map(() => url)) }
}

/**
 * Loads a sprite sheet, its linked pages and its images, and makes a texture for each frame. It takes the URL or
 * `Assets` alias of any file that `parseSheet` reads, a list of those, or a Pixi `Spritesheet`.
 * Images go through Pixi's `Assets`, and are cached there.
 *
 * @throws Rejects with an `AnimationError` that names the file, the place and the cause.
 */
export function loadSheet(
  source: string | readonly string[] | Spritesheet,
  options?: LoadSheetOptions,
): Promise<LoadedSheet>
/**
 * Loads the images of a sheet from `gridSheet` or `parseSheet`, and makes a texture for each frame.
 *
 * @throws Rejects with an `AnimationError` that names the file and the cause.
 */
export function loadSheet<State extends StateDefinition>(
  sheet: Sheet<State>,
  options?: LoadSheetOptions,
): Promise<LoadedSheet<State>>
export async function loadSheet(source: Source, options: LoadSheetOptions = {}): Promise<LoadedSheet<StateDefinition>> {
  checkLoadOptions(options)
  const { sheet, urls, images } = await findSheet(source, options)
  const warnings = [...sheet.warnings]
  const loading = sheet.pages.map((page, i) => {
    const given = options.images?.[i] ?? images?.[i]
    if (typeof given === 'string') return loadImage({ ...page, image: given })
    // An image named like the sheet can only stand in for the page of a file that has no other.
    const alone = urls?.[i] !== urls?.[i - 1] && urls?.[i] !== urls?.[i + 1]
    return given ?? loadImage(page, urls?.[i], alone ? (message) => warnings.push(message) : undefined)
  })
  const loaded = textureSheet({ ...sheet, warnings }, await Promise.all(loading), { scaleMode: options.scaleMode })
  for (const warning of loaded.warnings) (options.onWarning ?? console.warn)(warning)
  return loaded
}
