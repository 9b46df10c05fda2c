import type { Spritesheet } from 'pixi.js'
import { badArgument, checkFunction, checkOptions } from '../commands/arguments'
import type { StateDefinition } from '../library/definition'
import { fail } from '../sheets/problems'
import {
  LAYER_OPTIONS,
  type LayerOptions,
  type Sheet,
  SHEET_OPTIONS,
  type SheetInput,
  type SheetOptions,
} from '../sheets/sheet'
import { type Found, loadImage } from './load-files'
import {
  checkScaleMode,
  type LoadedSheet,
  type SheetImage,
  sourceOf,
  type TextureSheetOptions,
  textureSheet,
} from './texture-sheet'

/** The options of `loadSheet`. */
export interface LoadSheetOptions extends SheetOptions, LayerOptions, TextureSheetOptions {
  /** A URL or an image for each page, in place of what the sheet names. For bundlers that rename files. */
  readonly images?: readonly (string | SheetImage | undefined)[]
  /** Hears each of the sheet's `warnings`. Default: `console.warn`. */
  readonly onWarning?: (message: string) => void
}

const READ_OPTIONS = [...SHEET_OPTIONS, ...LAYER_OPTIONS]

function checkLoadOptions(options: LoadSheetOptions): void {
  checkOptions(options, [...READ_OPTIONS, 'images', 'onWarning', 'scaleMode'])
  const { images, onWarning, scaleMode } = options
  if (images !== undefined && !Array.isArray(images)) throw badArgument('images', images, 'a list, one for each page')
  if (onWarning !== undefined) checkFunction('onWarning', onWarning)
  checkScaleMode(scaleMode)
}

async function findSheet(source: unknown, options: LoadSheetOptions): Promise<Found> {
  if (!(source instanceof Object && 'pages' in source && 'states' in source)) {
    return (await import('./fetch-sheet')).fetchSheet(source, options)
  }
  const late = READ_OPTIONS.find((key) => options[key] !== undefined)
  if (late)
    fail('loadSheet', `this sheet is made already: give ${late} to the function that made it`, 'invalid-argument')
  return { sheet: source as Sheet<StateDefinition> }
}

/**
 * Loads a sprite sheet, its linked pages and its images, and makes a texture for each frame. It takes the URL or
 * `Assets` alias of an Aseprite document or of any file that `parseSheet` reads, a list of those, or a Pixi
 * `Spritesheet`. Images go through Pixi's `Assets`, and are cached there until `unloadSheet`.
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
/**
 * Loads a sheet from a file's parsed JSON or its bytes, or a list of those. Its images are looked for from the base path
 * of `Assets`, unless the option `images` gives them.
 *
 * @throws Rejects with an `AnimationError` that names the place and the cause.
 */
export function loadSheet(content: SheetInput | readonly SheetInput[], options?: LoadSheetOptions): Promise<LoadedSheet>
export async function loadSheet(
  source: unknown,
  options: LoadSheetOptions = {},
): Promise<LoadedSheet<StateDefinition>> {
  checkLoadOptions(options)
  const { sheet, origins, images } = await findSheet(source, options)
  const warnings = [...sheet.warnings]
  const loading = sheet.pages.map((page, i) => {
    const given = options.images?.[i] ?? images?.[i]
    const origin = origins?.[i]
    if (typeof given === 'string') return loadImage({ ...page, image: given }, { ...origin, url: undefined })
    if (given) return given
    if (page.pixels && page.size) return sourceOf(page.pixels, page.size, origin?.textureOptions)
    // An image named like the sheet can only stand in for the page of a file that has no other.
    const alone = origin !== origins?.[i - 1] && origin !== origins?.[i + 1]
    return loadImage(page, origin, alone ? (message) => warnings.push(message) : undefined)
  })
  const loaded = textureSheet({ ...sheet, warnings }, await Promise.all(loading), { scaleMode: options.scaleMode })
  for (const warning of loaded.warnings) (options.onWarning ?? console.warn)(warning)
  return loaded
}
