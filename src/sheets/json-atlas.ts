import { show } from '../../components/suggest'
import type { Atlas, AtlasFrame } from './atlas'
import { lineAt } from './decode'
import {
  expected,
  type Fields,
  isObject,
  optional,
  readFlag,
  readLength,
  readList,
  readName,
  readObject,
  readPath,
  readPoint,
  readPositive,
  readRect,
  readSize,
} from './fields'
import { parseJson } from './json'
import { animateDigits } from './names'
import { refuseOtherJson } from './other-formats'
import { checkLimit, fail } from './problems'
import type { SheetPage } from './sheet'

function readFrame(value: unknown, path: string, page: number, key?: string): AtlasFrame {
  const fields = readObject(value, path)
  const rotated = optional(readFlag, fields.rotated, `${path}.rotated`) ?? false
  const trimmed = optional(readFlag, fields.trimmed, `${path}.trimmed`) ?? true
  const duration = optional(readLength, fields.duration, `${path}.duration`)
  const cut = optional(readRect, fields.spriteSourceSize, `${path}.spriteSourceSize`)
  const size = optional(readSize, fields.sourceSize, `${path}.sourceSize`)
  const stored = readRect(fields.frame, `${path}.frame`)

  // Aseprite's inner padding grows `frame` alike on all sides, and leaves `spriteSourceSize` as it was.
  const extra = cut && duration !== undefined ? stored.width - cut.width : 0
  const padding = cut && extra > 0 && extra === stored.height - cut.height ? extra / 2 : 0
  const width = stored.width - 2 * padding
  const height = stored.height - 2 * padding
  const offset = (trimmed && cut) || { x: 0, y: 0 }
  const origin = fields.anchor == null ? 'pivot' : 'anchor'
  return {
    name: readName(key ?? fields.filename ?? fields.name ?? '', `${path}.filename`),
    page,
    rect: {
      x: stored.x + padding,
      y: stored.y + padding,
      width: rotated ? height : width,
      height: rotated ? width : height,
    },
    rotated,
    trim: { x: offset.x, y: offset.y, width, height },
    size: (trimmed && size) || { width, height },
    anchor: optional(readPoint, fields[origin], `${path}.${origin}`),
    duration,
  }
}

/** ShoeBox and templates like it close the list with an entry of their own, so that every frame may end in a comma. */
function isEndMarker(item: unknown): boolean {
  return isObject(item) ? (item.frame ?? item.filename ?? item.name) === undefined : item === null
}

function readFrames(value: unknown, path: string, page: number): AtlasFrame[] {
  if (Array.isArray(value)) {
    const items = value.length > 1 && isEndMarker(value.at(-1)) ? value.slice(0, -1) : value
    return readList(items, path, (item, place) => readFrame(item, place, page))
  }
  if (!isObject(value)) expected('the frames of a sprite sheet', value, path)
  const names = Object.keys(value).filter((name) => name !== 'EOL' || (value.EOL as Fields | null)?.frame)
  checkLimit(path, 'frames', names.length)
  // JavaScript lists the keys 10 and 11 before 08 and 09.
  if (names.every((name) => /^\d+$/.test(name))) names.sort((a, b) => Number(a) - Number(b))
  return names.map((name) => readFrame(value[name], `${path}[${show(name)}]`, page, name))
}

function readPage(fields: Fields, path: string): SheetPage {
  return {
    image: optional(readPath, fields.image, `${path}.image`),
    size: optional(readSize, fields.size, `${path}.size`),
    scale: optional(readPositive, fields.scale, `${path}.scale`),
  }
}

function readAnimations(value: unknown, path: string): Atlas['animations'] {
  return Object.entries(readObject(value, path)).map(([name, frames]) => [
    readName(name, path),
    readList(frames, `${path}[${show(name)}]`, readName),
  ])
}

function withDigits(atlas: Atlas): Atlas {
  const digits = animateDigits(atlas.frames.map(({ name }) => name))
  if (!digits.some(Boolean)) return atlas
  return { ...atlas, frames: atlas.frames.map((frame, i) => ({ ...frame, digits: digits[i] })), wholeNumbers: true }
}

/** Parses a sheet's JSON. Two frames under one key are refused, since one of them would be lost. */
export function parseSheetJson(text: string): unknown {
  return parseJson(text, (key, parent, position) => {
    if (parent !== 'frames' && parent !== 'animations') return
    fail(lineAt(text, position), `${show(key)} is in "${parent}" twice; export with names that differ, or as an array`)
  })
}

/** Reads the JSON of Aseprite, TexturePacker and their like, or a Phaser multi-atlas. */
export function readJsonAtlas(json: unknown): Atlas {
  if (!isObject(json)) expected('the text, bytes or JSON object of a sprite sheet', json, '')
  refuseOtherJson(json)
  const meta = optional(readObject, json.meta, 'meta') ?? {}
  const links = readList(meta.related_multi_packs, 'meta.related_multi_packs', readPath)
  checkLimit('meta.related_multi_packs', 'pages', links.length)
  const animations = optional(readAnimations, json.animations, 'animations')

  if (json.frames == null && Array.isArray(json.textures)) {
    checkLimit('textures', 'pages', json.textures.length)
    const textures = readList(json.textures, 'textures', readObject)
    const pages = textures.map((texture, i) => readPage(texture, `textures[${i}]`))
    const frames = textures.flatMap((texture, i) => readFrames(texture.frames, `textures[${i}].frames`, i))
    return withDigits({ pages, frames, links, animations })
  }

  const frames = readFrames(json.frames, 'frames', 0)
  const tagged = readList(meta.frameTags, 'meta.frameTags', readObject).length > 0
  const timed = !animations?.length && frames.some((frame) => frame.duration !== undefined)
  const atlas = { pages: [readPage(meta, 'meta')], frames, links, animations }
  return tagged || timed ? { ...atlas, aseprite: meta } : withDigits(atlas)
}
