// Where the files that a sheet names are, and loading its images.
import { Assets, loadTextures, Texture, type TextureSourceOptions } from 'pixi.js'
import { AnimationError } from '../../components/error'
import { show } from '../../components/suggest'
import type { StateDefinition } from '../library/definition'
import { fileName } from '../sheets/names'
import { placed } from '../sheets/problems'
import type { Sheet, SheetPage } from '../sheets/sheet'
import type { SheetImage } from './texture-sheet'
import { own } from './unload-sheet'

const WEB_ADDRESS = /^(https?|data|blob):/i
export const HAS_FOLDER = /^[\w+.-]+:\/\//

/** Where a sheet's file came from, and what its alias in `Assets` asks of its images. */
export interface Origin {
  readonly url?: string
  readonly textureOptions?: TextureSourceOptions
}

/** A sheet, with the origin of each page's file if it was read, or each page's image if Pixi has it already. */
export interface Found {
  readonly sheet: Sheet<StateDefinition>
  readonly origins?: readonly Origin[]
  readonly images?: readonly SheetImage[]
}

export function failed(file: string | undefined, message: string, cause?: unknown): AnimationError {
  return new AnimationError('load-failed', placed(file, message), { cause })
}

/** A file with no query of its own gets the sheet's, as in Pixi, so that a version tag covers both. */
function beside(sheetUrl: string, name: string, query?: string): string {
  const url = new URL(name.replace(/%(?![\da-f]{2})|[#?:{}]/gi, encodeURIComponent), sheetUrl)
  url.search = query ?? new URL(sheetUrl).search
  return url.href
}

/**
 * The URLs at which a file that a sheet names may be: its path as it is written, then its file name alone. A `?` is
 * first taken to begin a query. A path on the artist's own disk is not tried.
 */
export function placesOf(sheetUrl: string | undefined, name: string): string[] {
  if (WEB_ADDRESS.test(name) || !sheetUrl) return [name]
  const paths = (path: string) => (/^([a-z]:|file:|\/\/)/i.test(path) ? [fileName(path)] : [path, fileName(path)])
  if (!HAS_FOLDER.test(sheetUrl)) return paths(name)
  const mark = name.indexOf('?')
  const queried = mark < 0 ? [] : paths(name.slice(0, mark)).map((path) => beside(sheetUrl, path, name.slice(mark)))
  return [...queried, ...paths(name).map((path) => beside(sheetUrl, path))]
}

/** Loads an image through `Assets`, which picks its parser by extension and so needs telling about any other URL. */
export async function loadTexture(src: string, data?: TextureSourceOptions): Promise<Texture> {
  const cached = Assets.cache.has(src)
  // The game may have loaded it under another name, which only the loader's list of URLs shows.
  const earlier = Object.keys(Assets.loader.promiseCache)
  const known = Assets.resolver.hasKey(src) || Assets.loader.parsers.some((parser) => parser.test?.(src))
  // The field was renamed in pixi.js 8.12, when parsers got ids. Each version ignores or warns of the other name.
  const parser = known ? {} : { ['id' in loadTextures ? 'parser' : 'loadParser']: 'loadTextures' }
  const texture: unknown = cached
    ? Assets.cache.get(src)
    : await Assets.load(known && !data ? src : { src, data, ...parser })
  if (!(texture instanceof Texture)) throw new Error('Pixi does not read it as an image')
  if (!cached && !earlier.includes(texture.source.label))
    own(texture.source, () => texture.destroyed || Assets.unload(src))
  return texture
}

/** Takes off the default search parameters that `Assets.load` is about to add again. */
function withoutDefaults(url: string): string {
  const defaults = (Assets.resolver.resolveUrl('sheet.png') as string).split('?')[1]
  return defaults && url.endsWith(defaults) ? url.slice(0, -defaults.length - 1) : url
}

/**
 * Loads a page's image. With the URL of its sheet, it looks where the sheet says, then beside the sheet, then among the
 * aliases of `Assets`, and last for an image named like the sheet, since files are often renamed in pairs.
 */
export async function loadImage(
  { image, file, premultiplied }: SheetPage,
  { url: sheetUrl, textureOptions }: Origin = {},
  warn?: (message: string) => void,
): Promise<Texture> {
  const stem =
    sheetUrl && warn && HAS_FOLDER.test(sheetUrl) && fileName(sheetUrl.split(/[?#]/)[0]).replace(/\.\w+$/, '')
  const twin = stem ? stem + (/\.\w+$/.exec(image?.split('?')[0] ?? '')?.[0] ?? '.png') : undefined
  const find = (name?: string) =>
    name ? placesOf(sheetUrl, name).map((url) => (sheetUrl ? withoutDefaults(url) : url)) : []
  const named = find(image)
  if (image && (Assets.resolver.hasKey(image) || Assets.cache.has(image))) named.push(image)
  const urls = new Set([...named, ...find(twin)])
  const data = premultiplied ? { alphaMode: 'premultiplied-alpha' as const, ...textureOptions } : textureOptions
  let cause: unknown
  for (const url of urls) {
    try {
      const texture = await loadTexture(url, data)
      if (image && !named.includes(url)) {
        warn?.(placed(file, `the image ${show(image)} was not found, so ${show(twin)} is used`))
      }
      return texture
    } catch (error) {
      cause ??= error
    }
  }
  const tried = Array.from(urls, (url) => url.slice(0, 200)).join(', ')
  const message = image ? `the image ${show(image)} is missing or cannot be read (tried ${tried})` : 'it names no image'
  throw failed(file, `${message}; the option images gives another`, cause)
}
