import { Assets, DOMAdapter, path, Texture } from 'pixi.js'
import { AnimationError } from '../../components/error'
import { show } from '../../components/suggest'
import type { Atlas } from '../sheets/atlas'
import { decode } from '../sheets/decode'
import { fileName } from '../sheets/names'
import { checkLimit, inFile, placed } from '../sheets/problems'
import { isXml, readAtlas } from '../sheets/read-atlas'
import type { SheetPage } from '../sheets/sheet'

const WEB_ADDRESS = /^(https?|data|blob):/i
const HAS_FOLDER = /^[\w+.-]+:\/\//

function failed(file: string | undefined, message: string, cause?: unknown): AnimationError {
  return new AnimationError('load-failed', placed(file, message), { cause })
}

/** The absolute URL of a path or alias, by the base path and default search parameters of `Assets`. */
function resolve(key: string): string {
  return path.toAbsolute(Assets.resolver.resolveUrl(key) as string)
}

/** The URL of a file that a sheet names. It gets the sheet's query, as in Pixi, so that a version tag covers both. */
function beside(sheetUrl: string, name: string): string {
  if (WEB_ADDRESS.test(name) || !HAS_FOLDER.test(sheetUrl)) return name
  const url = new URL(name.replace(/%(?![\da-f]{2})|[#?:{}]/gi, encodeURIComponent), sheetUrl)
  url.search = new URL(sheetUrl).search
  return url.href
}

/** A path as it is written, then its file name alone. A path on the artist's own disk is not tried. */
function placesOf(name: string): string[] {
  if (WEB_ADDRESS.test(name)) return [name]
  return [...new Set(/^([a-z]:|file:|\/\/)/i.test(name) ? [fileName(name)] : [name, fileName(name)])]
}

async function fetchAtlas(url: string, file: string): Promise<Atlas> {
  let bytes: ArrayBuffer
  try {
    const response = await DOMAdapter.get().fetch(url)
    if (!response.ok) throw new Error(`the server answered ${response.status}`)
    inFile(file, () => checkLimit('', 'bytes in a file', Number(response.headers.get('content-length'))))
    bytes = await response.arrayBuffer()
  } catch (error) {
    throw error instanceof AnimationError
      ? error
      : failed(file, `could not be loaded: ${(error as Error).message}`, error)
  }
  const text = inFile(file, () => decode(bytes))
  return readAtlas(text, file, isXml(text) ? (await import('../sheets/xml-atlas')).readXmlAtlas : undefined)
}

/** Fetches sheets and the pages that they link to, each once. Gives the URL of every file with what it says. */
export async function fetchAtlases(keys: readonly string[]): Promise<[url: string, atlas: Atlas][]> {
  const seen = new Set<string>()
  const loaded: [string, Atlas][] = []
  let wanted = keys.map((key) => ({ url: resolve(key), file: key.slice(0, 200) }))
  while (wanted.length) {
    const fresh = wanted.filter(({ url }) => {
      const address = HAS_FOLDER.test(url) ? new URL(url).href : url
      return !seen.has(address) && seen.add(address)
    })
    checkLimit(keys[0], 'pages', seen.size)
    const atlases = await Promise.all(fresh.map(({ url, file }) => fetchAtlas(url, file)))
    wanted = atlases.flatMap((atlas, i) => {
      // Every link is followed here, so none is left for the sheet to warn about.
      loaded.push([fresh[i].url, { ...atlas, links: [] }])
      return atlas.links.map((link) => ({ url: beside(fresh[i].url, placesOf(link)[0]), file: link }))
    })
  }
  return loaded
}

/** Loads an image through `Assets`, which picks its parser by extension and so needs telling about a blob. */
async function loadTexture(src: string): Promise<Texture> {
  const texture: unknown = await Assets.load(src.startsWith('blob:') ? { src, parser: 'loadTextures' } : src)
  if (texture instanceof Texture) return texture
  throw new Error('Pixi does not read it as an image')
}

/** Takes off the default search parameters that `Assets.load` is about to add again. */
function withoutDefaults(url: string): string {
  const defaults = (Assets.resolver.resolveUrl('sheet.png') as string).split('?')[1]
  return defaults && url.endsWith(defaults) ? url.slice(0, -defaults.length - 1) : url
}

/**
 * Loads a page's image. With the URL of its sheet, it looks where the sheet says, then beside the sheet, and last for an
 * image named like the sheet, since files are often renamed in pairs.
 */
export async function loadImage(
  { image, file }: SheetPage,
  sheetUrl?: string,
  warn?: (message: string) => void,
): Promise<Texture> {
  const stem =
    sheetUrl && warn && HAS_FOLDER.test(sheetUrl) && fileName(sheetUrl.split(/[?#]/)[0]).replace(/\.\w+$/, '')
  const twin = stem ? stem + (/\.\w+$/.exec(image ?? '')?.[0] ?? '.png') : undefined
  const named = !image ? [] : sheetUrl ? placesOf(image) : [image]
  const urls = [...named, ...(twin ? [twin] : [])].map((name) =>
    sheetUrl ? withoutDefaults(beside(sheetUrl, name)) : name,
  )
  let cause: unknown
  for (const url of new Set(urls)) {
    try {
      const texture = await loadTexture(url)
      if (image && urls.indexOf(url) >= named.length) {
        warn?.(placed(file, `the image ${show(image)} was not found, so ${show(twin)} is used`))
      }
      return texture
    } catch (error) {
      cause ??= error
    }
  }
  const tried = [...new Set(urls)].map((url) => url.slice(0, 200)).join(', ')
  const message = image ? `the image ${show(image)} is missing or cannot be read (tried ${tried})` : 'it names no image'
  throw failed(file, `${message}; the option images gives another`, cause)
}
