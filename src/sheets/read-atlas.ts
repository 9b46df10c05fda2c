import { type Atlas, checkAtlas } from './atlas'
import { bytesOf, decode, isAseprite } from './decode'
import { parseSheetJson, readJsonAtlas } from './json-atlas'
import { checkLimit, fail, inFile } from './problems'
import { LAYER_OPTIONS, type LayerOptions } from './sheet'

/** A file whose format is known: its bytes, its text, or for JSON perhaps its parsed value. */
export type Content =
  | { readonly format: 'aseprite' | 'gif'; readonly data: Uint8Array }
  | { readonly format: 'xml' | 'gdx'; readonly data: string }
  | { readonly format: 'json'; readonly data: unknown }

/** The readers of all formats but JSON are handed in, so that a bundle can leave each out until it is needed. */
export interface Readers {
  aseprite?(bytes: Uint8Array): Atlas
  gif?(bytes: Uint8Array): Atlas
  xml?(text: string): Atlas
  gdx?(text: string): Atlas
}

/** Tells a file's format from its content. */
export function recognise(input: unknown, file: string | undefined): Content {
  return inFile(file, (): Content => {
    const bytes = bytesOf(input)
    if (bytes) checkLimit('', 'bytes in a file', bytes.length)
    if (bytes && isAseprite(bytes)) return { format: 'aseprite', data: bytes }
    if (bytes && /^GIF8[79]a/.test(String.fromCharCode(...bytes.subarray(0, 6)))) return { format: 'gif', data: bytes }
    const data = decode(input)
    if (data === undefined || /^\s*[{[]/.test(data)) return { format: 'json', data: data ?? input }
    if (/^\s*</.test(data)) return { format: 'xml', data }
    return { format: /^[ \t]*(bounds|xy|filter)[ \t]*:/m.test(data) ? 'gdx' : 'json', data }
  })
}

/** Reads one file. */
export function readAtlas({ format, data }: Content, file: string | undefined, readers: Readers): Atlas {
  return inFile(file, () => {
    if (format === 'json')
      return checkAtlas(readJsonAtlas(typeof data === 'string' ? parseSheetJson(data) : data), file)
    const read = readers[format] as ((content: typeof data) => Atlas) | undefined
    if (!read) fail('', 'this is an Aseprite document; read it with loadSheet, or with parseAseprite of /aseprite')
    return checkAtlas(read(data), file)
  })
}

/** Refuses an option about layers where no file has any. */
export function checkLayerOptions(atlases: readonly Atlas[], options: LayerOptions): void {
  const given = LAYER_OPTIONS.find((key) => options[key] !== undefined)
  if (!given || atlases.some(({ skins }) => skins)) return
  fail(atlases[0].file ?? '', `the option ${given} is for Aseprite documents, and this is none`, 'invalid-argument')
}
