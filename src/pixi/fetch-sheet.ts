// Fetches and reads the files of a sheet. `loadSheet` imports this when it is first needed, and this each rarer reader.
import { Assets, DOMAdapter, path, type Spritesheet } from 'pixi.js'
import { AnimationError } from '../../components/error'
import { assemble } from '../sheets/assemble'
import type { Atlas } from '../sheets/atlas'
import { checkLimit, fail, inFile } from '../sheets/problems'
import { checkLayerOptions, type Content, readAtlas, type Readers, recognise } from '../sheets/read-atlas'
import type { LayerOptions, SheetOptions } from '../sheets/sheet'
import { failed, type Found, HAS_FOLDER, type Origin, placesOf } from './load-files'

type Options = SheetOptions & LayerOptions

/** A file to fetch, or one whose content was given. */
interface Wanted extends Origin {
  readonly file?: string
  readonly input?: unknown
}

async function readersFor({ format }: Content, options: Options): Promise<Readers> {
  if (format === 'xml') return { xml: (await import('../sheets/xml-atlas')).readXmlAtlas }
  if (format === 'gdx') return { gdx: (await import('../sheets/gdx-atlas')).readGdxAtlas }
  if (format === 'gif') return { gif: (await import('../sheets/gif')).readGif }
  if (format !== 'aseprite') return {}
  const { readDocumentAtlas } = await import('../aseprite/document-atlas')
  return { aseprite: (bytes) => readDocumentAtlas(bytes, options) }
}

async function fetchBytes(url: string, file: string | undefined): Promise<ArrayBuffer> {
  try {
    const response = await DOMAdapter.get().fetch(url)
    if (!response.ok) throw new Error(`the server answered ${response.status}`)
    inFile(file, () => checkLimit('', 'bytes in a file', Number(response.headers.get('content-length'))))
    return await response.arrayBuffer()
  } catch (error) {
    throw error instanceof AnimationError
      ? error
      : failed(file, `could not be loaded: ${(error as Error).message}`, error)
  }
}

async function fetchAtlas({ url, file, input }: Wanted, options: Options): Promise<Atlas> {
  const content = recognise(url ? await fetchBytes(url, file) : input, file)
  return readAtlas(content, file, await readersFor(content, options))
}

/** A path or alias goes by the base path and default search parameters of `Assets`. */
function resolve(key: string): Wanted {
  const { src = key, data } = Assets.resolver.resolve(key)
  return { url: path.toAbsolute(src), file: key.slice(0, 200), textureOptions: data?.textureOptions }
}

/** Reads sheets and the pages that fetched ones link to, each once. */
async function fetchAtlases(wanted: readonly Wanted[], options: Options): Promise<[Origin, Atlas][]> {
  const seen = new Set<string>()
  const loaded: [Origin, Atlas][] = []
  const [{ file = '' }] = wanted
  while (wanted.length) {
    const fresh = wanted.filter(({ url }) => {
      const address = url && HAS_FOLDER.test(url) ? new URL(url).href : url
      return !address || (!seen.has(address) && seen.add(address))
    })
    checkLimit(file, 'pages', loaded.length + fresh.length)
    const atlases = await Promise.all(fresh.map((each) => fetchAtlas(each, options)))
    wanted = atlases.flatMap((atlas, i) => {
      const { url, textureOptions } = fresh[i]
      // Links that are followed here are not left for the sheet to warn about.
      loaded.push([{ url, textureOptions }, url ? { ...atlas, links: [] } : atlas])
      return url ? atlas.links.map((link) => ({ url: placesOf(url, link)[0], file: link, textureOptions })) : []
    })
  }
  return loaded
}

function readSpritesheet(first: Spritesheet, options: Options): Found {
  const sheets = new Set([first])
  for (const { linkedSheets } of sheets) for (const linked of linkedSheets) sheets.add(linked)
  const atlases = Array.from(sheets, ({ data, textureSource }) => {
    if (!data) fail('', 'the Spritesheet has been destroyed', 'destroyed')
    return readAtlas({ format: 'json', data }, textureSource.label?.slice(0, 200), {})
  })
  checkLayerOptions(atlases, options)
  return { sheet: assemble(atlases, options), images: Array.from(sheets, (sheet) => sheet.textureSource) }
}

/** Makes a sheet of whatever `loadSheet` takes that is not one yet. */
export async function fetchSheet(source: unknown, options: Options): Promise<Found> {
  if (source instanceof Object && 'linkedSheets' in source) return readSpritesheet(source as Spritesheet, options)
  const inputs = [source].flat()
  if (!inputs.length || inputs.some((each) => !each || (typeof each !== 'string' && typeof each !== 'object'))) {
    const expected = "expected a URL, a file's JSON or bytes, a list of those, a sheet or a Spritesheet"
    fail('loadSheet', expected, 'invalid-argument')
  }
  const wanted = inputs.map((input) => (typeof input === 'string' ? resolve(input) : { input }))
  const files = await fetchAtlases(wanted, options)
  const atlases = files.map(([, atlas]) => atlas)
  checkLayerOptions(atlases, options)
  return { sheet: assemble(atlases, options), origins: files.flatMap(([origin, { pages }]) => pages.map(() => origin)) }
}
