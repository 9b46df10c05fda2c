import { show } from '../../components/suggest'
import type { Fields } from './fields'
import { fail } from './problems'
import type { SheetFrame, SheetPage, Size } from './sheet'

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
}

export function showSize({ width, height }: Size): string {
  return `${width}×${height}`
}

/** Refuses a frame that does not lie on its image. */
export function checkInside({ name, rect }: SheetFrame, size: Size | undefined): void {
  const { x, y, width, height } = rect
  // Fractional rectangles are rounded by their exporters, and may pass the edge by less than a pixel.
  const beyond = size && (x + width >= size.width + 1 || y + height >= size.height + 1)
  if (width && height && (x < 0 || y < 0 || beyond)) {
    const image = size ? `${showSize(size)} image` : 'image'
    fail(`frame ${show(name)}`, `its rectangle, ${showSize(rect)} at ${x}, ${y}, lies outside the ${image}`)
  }
}
