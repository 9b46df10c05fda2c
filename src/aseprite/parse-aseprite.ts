import { checkOptions } from '../commands/arguments'
import { assemble } from '../sheets/assemble'
import { checkAtlas } from '../sheets/atlas'
import { bytesOf } from '../sheets/decode'
import { expected } from '../sheets/fields'
import { inFile } from '../sheets/problems'
import { LAYER_OPTIONS, type LayerOptions, type Sheet, SHEET_OPTIONS, type SheetOptions } from '../sheets/sheet'
import { readDocumentAtlas } from './document-atlas'

/** The options of `parseAseprite`. */
export interface ParseAsepriteOptions extends SheetOptions, LayerOptions {
  /** The name of the file, for messages, and for the one state of a document without tags. */
  readonly file?: string
}

/**
 * Reads an `.aseprite` or `.ase` document. Frame i of the sheet is the document's frame i, drawn, trimmed and packed on
 * pages that have `size` and `pixels`. Tags, slices and the user data of cels mean what they do in an export.
 *
 * @throws An `AnimationError` with the file, the place and the cause, if the document is damaged or over a limit.
 */
export function parseAseprite(bytes: Uint8Array | ArrayBuffer, options: ParseAsepriteOptions = {}): Sheet {
  checkOptions(options, [...SHEET_OPTIONS, ...LAYER_OPTIONS, 'file'])
  const atlas = inFile(options.file, () => {
    const data = bytesOf(bytes) ?? expected('the bytes of an Aseprite document', bytes, '')
    return checkAtlas(readDocumentAtlas(data, options), options.file)
  })
  return assemble([atlas], options)
}
