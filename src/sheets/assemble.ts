import { show } from '../../components/suggest'
import { addAsepriteClips } from './aseprite/clips'
import type { Atlas, AtlasFrame } from './atlas'
import type { Build, Part } from './build'
import { expected, optional, readPoint, readPositive } from './fields'
import { addNamedClips } from './named-clips'
import { createNamer } from './names'
import { checkLimit, createBudget, inFile, LIMITS, placed } from './problems'
import { DEFAULT_FPS, type Point, type Sheet, type SheetFrame, type SheetOptions, type SheetPage } from './sheet'

const MOST_WARNINGS = 200

/** Takes out undefined fields, so that a sheet is the same after a trip through JSON. */
function defined<Fields extends object>(fields: Fields): Fields {
  for (const key in fields) if (fields[key] === undefined) delete fields[key]
  return fields
}

function nameStates({ clips, spares }: Build): Sheet['states'] {
  checkLimit('', 'states', clips.length)
  const unique = createNamer(clips.map(({ name }) => name))
  const states = new Map(
    clips.map(({ name, clip, path, warn }) => {
      const given = unique(name)
      if (given !== name) warn(path, `the name ${show(name)} is taken, so this state is ${show(given)}`)
      return [given, clip]
    }),
  )
  for (const { name, clip } of spares) if (!states.has(name) && states.size < LIMITS.states) states.set(name, clip)
  return Object.fromEntries(states)
}

/** Lists the frames of all files, and after them those of their skins. A file without a skin shows its own frames. */
function joinPages(parts: readonly Part[], fallback: Point | undefined): Pick<Sheet, 'pages' | 'frames' | 'skins'> {
  const pages: SheetPage[] = []
  const frames: SheetFrame[] = []
  const add = (frame: AtlasFrame, firstPage: number, anchor = fallback) => {
    const { name, page, rect, rotated, counterclockwise, trim, size, hitboxes, points } = frame
    const place = { name, page: firstPage + page, rect, rotated, counterclockwise, trim, size }
    return frames.push(defined({ ...place, anchor, hitboxes, points })) - 1
  }
  const firstPages = parts.map(({ atlas }) => {
    const first = pages.length
    for (const frame of atlas.frames) add(frame, first, frame.anchor)
    for (const page of atlas.pages) pages.push(defined({ ...page, file: atlas.file }))
    checkLimit('', 'pages', pages.length)
    return first
  })

  const own = frames.map((_, i) => i)
  const skins = new Map<string, number[]>()
  parts.forEach(({ atlas, offset }, part) => {
    for (const [name, pictures] of atlas.skins ?? []) {
      const list = skins.get(name) ?? [...own]
      pictures.forEach((frame, i) => (list[offset + i] = add(frame, firstPages[part], atlas.frames[i].anchor)))
      skins.set(name, list)
    }
  })
  return { pages, frames, ...(skins.size > 0 && { skins: Object.fromEntries(skins) }) }
}

/** Joins the files of a sheet, and makes its states. */
export function assemble(atlases: readonly Atlas[], options: SheetOptions): Sheet {
  const fallback = optional(readPoint, options.anchor, 'options.anchor')
  const { pivot } = options
  if (pivot !== undefined && pivot !== false && typeof pivot !== 'string') {
    expected("a slice's name or false", pivot, 'options.pivot')
  }
  const build: Build = {
    options,
    fps: readPositive(options.fps ?? DEFAULT_FPS, 'options.fps'),
    clips: [],
    spares: [],
    spend: createBudget('frames and markers in all clips'),
  }

  const warnings: string[] = []
  let count = 0
  const parts = atlases.map((atlas): Part => {
    const offset = count
    inFile(atlas.file, () => checkLimit('frames', 'frames', (count += atlas.frames.length)))
    const warn = (path: string, message: string) => {
      if (warnings.length < MOST_WARNINGS) warnings.push(placed(atlas.file, path, message))
      else warnings[MOST_WARNINGS] = 'further warnings are left out'
    }
    for (const [path, message] of atlas.warnings ?? []) warn(path, message)
    if (atlas.links.length >= atlases.length) {
      warn('meta.related_multi_packs', `not every page was given (${atlas.links.map(show)}), so clips may lack frames`)
    }
    return { atlas, offset, warn }
  })

  for (const part of parts) if (part.atlas.aseprite) inFile(part.atlas.file, () => addAsepriteClips(build, part))
  const untagged = parts.filter(({ atlas }) => !atlas.aseprite)
  addNamedClips(build, untagged)

  const states = inFile(atlases[0].file, () => nameStates(build))
  return { ...joinPages(parts, fallback), states, warnings }
}
