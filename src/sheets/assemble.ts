import { show } from '../../components/suggest'
import { addAsepriteClips } from './aseprite/clips'
import type { Atlas } from './atlas'
import type { Build, Part } from './build'
import { expected, optional, readPoint, readPositive } from './fields'
import { addNamedClips } from './named-clips'
import { createNamer } from './names'
import { checkLimit, inFile, placed } from './problems'
import { DEFAULT_FPS, type Sheet, type SheetFrame, type SheetOptions, type SheetPage } from './sheet'

const MOST_WARNINGS = 200

/** Takes out undefined fields, so that a sheet is the same after a trip through JSON. */
function defined<Fields extends object>(fields: Fields): Fields {
  for (const key in fields) if (fields[key] === undefined) delete fields[key]
  return fields
}

function nameStates({ clips }: Build): Sheet['states'] {
  checkLimit('', 'states', clips.length)
  const unique = createNamer(clips.map(({ name }) => name))
  return Object.fromEntries(
    clips.map(({ name, clip, path, warn }) => {
      const given = unique(name)
      if (given !== name) warn(path, `the name ${show(name)} is taken, so this state is ${show(given)}`)
      return [given, clip]
    }),
  )
}

/** Joins the files of a sheet, and makes its states. */
export function assemble(atlases: readonly Atlas[], options: SheetOptions): Sheet {
  const fallback = optional(readPoint, options.anchor, 'options.anchor')
  const { pivot } = options
  if (pivot !== undefined && pivot !== false && typeof pivot !== 'string') {
    expected("a slice's name or false", pivot, 'options.pivot')
  }
  let spent = 0
  const build: Build = {
    options,
    fps: readPositive(options.fps ?? DEFAULT_FPS, 'options.fps'),
    clips: [],
    spend: (path, count) => checkLimit(path, 'frames and markers in all clips', (spent += count)),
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
    if (atlas.links.length >= atlases.length) {
      warn('meta.related_multi_packs', `not every page was given (${atlas.links.map(show)}), so clips may lack frames`)
    }
    return { atlas, offset, warn }
  })

  for (const part of parts) if (part.atlas.aseprite) inFile(part.atlas.file, () => addAsepriteClips(build, part))
  const untagged = parts.filter(({ atlas }) => !atlas.aseprite)
  addNamedClips(build, untagged)

  const pages: SheetPage[] = []
  const frames: SheetFrame[] = []
  for (const atlas of atlases) {
    for (const { name, page, rect, rotated, trim, size, anchor = fallback, hitboxes, points } of atlas.frames) {
      const frame = { name, page: pages.length + page, rect, rotated, trim, size }
      frames.push(Object.assign(frame, anchor && { anchor }, hitboxes && { hitboxes }, points && { points }))
    }
    for (const page of atlas.pages) pages.push(defined({ ...page, file: atlas.file }))
    checkLimit('', 'pages', pages.length)
  }
  return { pages, frames, states: inFile(atlases[0].file, () => nameStates(build)), warnings }
}
