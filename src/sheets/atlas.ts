import { show } from '../../components/suggest'
import type { Fields } from './fields'
import { fail } from './problems'
import type { Rect, SheetFrame, SheetPage, Size } from './sheet'

/** A frame while its sheet is being put together. */
export interface AtlasFrame extends SheetFrame {
  /** Milliseconds. */
  readonly duration?: number
  /** How many of its name's trailing digits are its number, where the format says so. */
  readonly digits?: number
  anchor?: SheetFrame['anchor']
  hitboxes?: SheetFrame['hitboxes']
  points?: SheetFrame['points']
}

/** What one file says, whatever its format. A frame's `page` counts within the file. */
export interface Atlas {
  readonly file?: string
  readonly pages: readonly SheetPage[]
  readonly frames: readonly AtlasFrame[]
  /** The files of the sheet's other pages. */
  readonly links: readonly string[]
  /** Frame names by clip, if the file lists them. */
  readonly animations?: readonly (readonly [name: string, frames: string[]])[]
  /** The `meta` of an Aseprite export. */
  readonly aseprite?: Fields
  /** Set where frame i is frame i of the timeline, so that names need not be asked. */
  readonly timeline?: boolean
  /** Further pictures for each of `frames`, by the name of their skin. */
  readonly skins?: readonly (readonly [name: string, frames: readonly AtlasFrame[]])[]
  /** Set where frames with `digits` also make a clip by their whole numbers. */
  readonly wholeNumbers?: boolean
  readonly warnings?: readonly (readonly [path: string, message: string])[]
}

export function showSize({ width, height }: Size): string {
  return `${width}×${height}`
}

/** Fractional rectangles are rounded by their exporters, and may pass the edge by less than a pixel. */
function passes({ x, y, width, height }: Rect, size: Size | undefined): boolean {
  return Boolean(size && width && height && (x + width >= size.width + 1 || y + height >= size.height + 1))
}

/** Refuses a frame that does not lie on its image. */
export function checkInside({ name, rect }: SheetFrame, size: Size | undefined): void {
  const { x, y, width, height } = rect
  if ((width && height && (x < 0 || y < 0)) || passes(rect, size)) {
    const image = size ? `${showSize(size)} image` : 'image'
    fail(`frame ${show(name)}`, `its rectangle, ${showSize(rect)} at ${x}, ${y}, lies outside the ${image}`)
  }
}

/** Checks what a reader found. A stated size that the frames do not fit is dropped, so that the real image decides. */
export function checkAtlas(atlas: Atlas, file: string | undefined): Atlas {
  if (!atlas.frames.length) fail('frames', 'the sheet has no frames')
  const pages = [...atlas.pages]
  const warnings = [...(atlas.warnings ?? [])]
  for (const frame of atlas.frames) {
    checkInside(frame, undefined)
    const { size, ...rest } = pages[frame.page]
    if (!size || !passes(frame.rect, size)) continue
    pages[frame.page] = rest
    warnings.push([`frame ${show(frame.name)}`, `it lies outside the stated size, ${showSize(size)}, which is ignored`])
  }
  return { ...atlas, pages, warnings, file }
}
