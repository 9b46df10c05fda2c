import { checkOptions } from '../commands/arguments'
import { assemble } from './assemble'
import { readGdxAtlas } from './gdx-atlas'
import { readGif } from './gif'
import { checkLimit, fail } from './problems'
import { readAtlas, recognise } from './read-atlas'
import { type Sheet, SHEET_OPTIONS, type SheetInput, type SheetOptions } from './sheet'
import { readXmlAtlas } from './xml-atlas'

const READERS = { xml: readXmlAtlas, gdx: readGdxAtlas, gif: readGif }

/** The options of `parseSheet`. */
export interface ParseSheetOptions extends SheetOptions {
  /** The name of the file, or of each file, for messages. */
  readonly file?: string | readonly string[]
}

/**
 * Reads a sprite sheet: the JSON of Aseprite, TexturePacker, AssetPack, free-tex-packer or Phaser, Starling XML, a libGDX
 * atlas or a GIF. The format is recognised from the content. Give a list for a sheet of several files.
 *
 * @throws An `AnimationError` with the file, the place and the cause. What is only doubtful goes to `warnings`.
 */
export function parseSheet(input: SheetInput | readonly SheetInput[], options: ParseSheetOptions = {}): Sheet {
  checkOptions(options, [...SHEET_OPTIONS, 'file'])
  const inputs: readonly unknown[] = Array.isArray(input) ? input : [input]
  if (!inputs.length) fail('', 'expected a sprite sheet, found an empty list')
  checkLimit('', 'pages', inputs.length)
  const files = [options.file].flat()
  const atlases = Array.from(inputs, (each, i) => {
    const file = files[i] ?? (inputs.length > 1 ? `file ${i + 1}` : undefined)
    const content = recognise(each, file)
    return readAtlas(content, file, READERS)
  })
  return assemble(atlases, options)
}
