// Files that are not read, but that people take for sprite sheets. Each is refused by name, with what to use instead.
import type { Fields } from './fields'
import { fail } from './problems'

const AS_GRID = 'and describe that with gridSheet'
const PHASER = "this is a list of Phaser animations, which has no rectangles; give the atlas's JSON instead"
const EASEL = 'this is an EaselJS sprite sheet; export it as JSON (Hash), JSON (Array) or Starling instead'
const GODOT = `this is a Godot resource; export the art as JSON (Hash) instead, or take its image ${AS_GRID}`
const TILED = `this is a Tiled map or tileset; take its image instead, ${AS_GRID}`
const PLIST = 'this is a plist, as for Cocos2d; export it as JSON (Hash), JSON (Array) or Starling instead'
const PISKEL = 'this is a Piskel document; export it as a PixiJS Movie or a GIF instead'
const PIXELORAMA = `this is a Pixelorama project; export it as a GIF instead, or as a spritesheet ${AS_GRID}`
const ZIP =
  'this is a zip archive, as a Pixelorama or Krita project is; unpack it, or export a GIF or a sheet with JSON'
const SPINE = 'this is a Spine skeleton; load it with a Spine runtime, and play it through /spine'

/** Looks at the first characters or bytes of a file. */
export function refuseOtherFile(head: string): void {
  if (/^\[gd_(resource|scene)\b/.test(head)) fail('', GODOT)
  if (head.startsWith('bplist')) fail('', PLIST)
  if (head.startsWith('PK\x03\x04')) fail('', ZIP)
  if (head.startsWith('GCPF')) fail('', PIXELORAMA)
}

export function refuseOtherJson(json: Fields): void {
  const framed = json.frames != null || json.textures != null
  const rectangles = Array.isArray(json.frames) ? json.frames[0] : json.frames
  if (json.pixelorama_version !== undefined) fail('', PIXELORAMA)
  if (Array.isArray(json.images) && (Array.isArray(rectangles) || Number((rectangles as Fields)?.width)))
    fail('', EASEL)
  if (json.key !== undefined && (rectangles as Fields)?.key !== undefined) fail('', PHASER)
  if (framed) return
  if (json.anims) fail('', PHASER)
  if (json.piskel) fail('', PISKEL)
  if (json.tiledversion ?? json.tilewidth) fail('', TILED)
  if (json.skeleton) fail('', SPINE)
}

/** What to add to the message about an XML file with this root. */
export function otherXml(root: string | undefined): string {
  if (root === 'plist') return `: ${PLIST}`
  return root === 'tileset' || root === 'map' ? `: ${TILED}` : ''
}
