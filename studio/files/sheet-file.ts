// The sheet that the game loads where the art alone does not say it all: for a grid, and for frames with marks.
import type { LibraryDefinition } from 'bitecs-animation'
import { parseSheet, type Rect, type SheetFrame } from 'bitecs-animation/sheets'
import { type Marks, notesOf } from '../model/notes'
import { FORMAT } from '../model/project'
import { own } from '../model/states'
import type { Art, SpriteArt } from './art'
import { isDocument, ofKind } from './classify'
import { withTextures } from './sheet-art'

/** Milliseconds. The library has the real timing; a duration only makes this Aseprite's format, which has slices. */
const DURATION = 100
const NOWHERE = { x: 0, y: 0, width: 0, height: 0 }
const toBounds = ({ x, y, width, height }: Rect) => ({ x, y, w: width, h: height })

/** Whether marks can be drawn on it: a sheet of this format has one page, in an image file. */
export function takesMarks(art: Art | undefined): art is SpriteArt {
  return art !== undefined && art.kind !== 'spine' && art.sheet.pages.length === 1 && !isDocument(art.files[0].name)
}

export function needsSheetFile(art: Art | undefined, definition: LibraryDefinition): boolean {
  return takesMarks(art) && (art.kind === 'grid' || notesOf(definition).marks !== undefined)
}

/** All that is on a frame: what the art has, and over that what was drawn. */
export function marksOn(frame: SheetFrame, drawn: Marks = {}): Required<Marks> {
  const { anchor = NOWHERE, size, hitboxes, points } = frame
  return {
    anchor: drawn.anchor ?? { x: anchor.x * size.width, y: anchor.y * size.height },
    hitboxes: { ...hitboxes, ...drawn.hitboxes },
    points: { ...points, ...drawn.points },
  }
}

/** A slice for each name, with a key wherever it changes. A point is the pivot of a slice. */
function toSlices(all: readonly Required<Marks>[]) {
  const names = new Set(all.flatMap(({ hitboxes, points }) => Object.keys({ ...hitboxes, ...points })))
  return [...names].map((name) => {
    const keys = all.map(({ hitboxes, points }) => {
      const point = own(points, name)
      const box = own(hitboxes, name) ?? (point ? { ...point, width: 1, height: 1 } : NOWHERE)
      return { bounds: toBounds(box), pivot: point && { x: point.x - box.x, y: point.y - box.y } }
    })
    const changes = (i: number) => i === 0 || JSON.stringify(keys[i]) !== JSON.stringify(keys[i - 1])
    return { name, keys: keys.flatMap((key, frame) => (changes(frame) ? { frame, ...key } : [])) }
  })
}

/** As Aseprite would export it, so that `loadSheet` and the Vite plugin read it. `image` is the path to the picture. */
export function toSheetFile(art: SpriteArt, definition: LibraryDefinition, image?: string): object {
  const { marks } = notesOf(definition)
  const [page] = art.sheet.pages
  const all = art.sheet.frames.map((frame, i) => marksOn(frame, marks?.[i]))
  const frames = art.sheet.frames.map(({ rect, rotated, trim, size }, i) => ({
    filename: `${i}`,
    frame: toBounds({ ...trim, x: rect.x, y: rect.y }),
    rotated,
    spriteSourceSize: toBounds(trim),
    sourceSize: { w: size.width, h: size.height },
    anchor: { x: all[i].anchor.x / size.width || 0, y: all[i].anchor.y / size.height || 0 },
    duration: DURATION,
  }))
  const meta = {
    app: FORMAT,
    image: image ?? ofKind(art.files, 'image')[0]?.name ?? page.image,
    size: { w: art.images[0].width, h: art.images[0].height },
    scale: page.scale,
    slices: toSlices(all),
  }
  return { frames, meta }
}

let made: { art: SpriteArt; marks: string; sheet: SpriteArt['sheet'] } | undefined

/** The sheet as the game will have it. With marks, that is the file above, read back. */
export function gameSheet(art: SpriteArt, definition: LibraryDefinition): SpriteArt['sheet'] {
  const marks = JSON.stringify(notesOf(definition).marks)
  if (!marks || !takesMarks(art)) return art.sheet
  if (made?.art !== art || made.marks !== marks) {
    for (const texture of made?.sheet.textures ?? []) texture.destroy()
    made = { art, marks, sheet: withTextures(parseSheet(toSheetFile(art, definition)), art.images) }
  }
  return made.sheet
}
