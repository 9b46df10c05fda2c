import { badArgument, checkOptions } from '../commands/arguments'
import { isObject } from '../sheets/fields'
import type { GatherOptions } from '../sheets/gather-directions'
import { LAYER_OPTIONS, type LayerOptions, SHEET_OPTIONS, type SheetOptions } from '../sheets/sheet'

/** How one file is read. */
export interface ImportOptions extends SheetOptions, LayerOptions, GatherOptions {
  /**
   * For a definition: the path from Vite's root of the sheet whose states it may name and extend, or `false` for none.
   * Default: for `hero.library.json`, the sheet named `hero` beside it.
   */
  readonly sheet?: string | false
}

/** The options of the plugin. Those that it shares with `ImportOptions` apply to every sheet. */
export interface AnimationPluginOptions extends SheetOptions, GatherOptions {
  /** Options for single files, by their paths from Vite's root. */
  readonly files?: Readonly<Record<string, ImportOptions>>
  /** The path from Vite's root of the types to write, or `false`. Default: `animation.d.ts`, in `src` if that exists. */
  readonly types?: string | false
}

export function checkPluginOptions(options: AnimationPluginOptions): void {
  checkOptions(options, [...SHEET_OPTIONS, 'side', 'files', 'types'])
  const { files = {}, types = false } = options
  if (!isObject(files)) throw badArgument('files', files, 'an object of options by path')
  for (const each of Object.values(files)) checkOptions(each, [...SHEET_OPTIONS, ...LAYER_OPTIONS, 'side', 'sheet'])
  if (types !== false && !String(types).endsWith('.d.ts'))
    throw badArgument('types', types, 'the path of a .d.ts, or false')
}
