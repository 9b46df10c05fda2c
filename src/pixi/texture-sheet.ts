import {
  BufferImageSource,
  Rectangle,
  type SCALE_MODE,
  Texture,
  type TextureSource,
  type TextureSourceLike,
  type TextureSourceOptions,
} from 'pixi.js'
import { badArgument, checkOptions } from '../commands/arguments'
import type { StateDefinition } from '../library/definition'
import { checkInside, showSize } from '../sheets/atlas'
import { fail, inFile, placed } from '../sheets/problems'
import type { Rect, Sheet, SheetClip, SheetFrame, SheetPage, Size } from '../sheets/sheet'
import { hold, own } from './unload-sheet'

/** A sheet with a texture for each of its frames. */
export interface LoadedSheet<State extends StateDefinition = SheetClip> extends Sheet<State> {
  /** In the order of `frames`, each with its trim, its rotation, and its anchor as `defaultAnchor`. */
  readonly textures: Texture[]
  /** For each of its `skins`, the textures to show in place of `textures`. */
  readonly skinTextures?: Readonly<Record<string, Texture[]>>
}

/** A page's image: a Pixi texture or source, or an `ImageBitmap`, canvas or loaded image element. */
export type SheetImage = Texture | Exclude<TextureSourceLike, string>

/** How a sheet's images are sampled. */
export interface TextureSheetOptions {
  /** `'nearest'` keeps pixel art sharp. Default: as Pixi has it. */
  readonly scaleMode?: SCALE_MODE
}

export function checkScaleMode(scaleMode: SCALE_MODE | undefined): void {
  if (scaleMode === undefined || scaleMode === 'nearest' || scaleMode === 'linear') return
  throw badArgument('scaleMode', scaleMode, '"nearest" or "linear"')
}

function sizeOf(source: TextureSource): Size {
  return { width: source.pixelWidth, height: source.pixelHeight }
}

function nameOf({ file, image }: SheetPage): string {
  return placed(file, image?.slice(0, 200))
}

/** A cell of a grid that divides its image, whatever the size of that. */
function stretchFrame(frame: SheetFrame, from: Size, to: Size): SheetFrame {
  const scale = ({ x, y, width, height }: Rect) => ({
    x: (x * to.width) / from.width,
    y: (y * to.height) / from.height,
    width: (width * to.width) / from.width,
    height: (height * to.height) / from.height,
  })
  const rect = scale(frame.rect)
  if (rect.width % 1 || rect.height % 1) fail('', `the ${showSize(to)} image does not divide into whole cells`)
  return { ...frame, rect, trim: scale(frame.trim), size: { width: rect.width, height: rect.height } }
}

/** WebGPU does not multiply the colours of a buffer by their alpha as it uploads them, so that is done here. */
export function sourceOf(pixels: Uint8Array, size: Size, options?: TextureSourceOptions): TextureSource {
  const resource = new Uint8Array(pixels)
  for (let i = 0; i < resource.length; i += 4) {
    const alpha = resource[i + 3]
    for (let part = i; alpha < 255 && part < i + 3; part++) resource[part] = (resource[part] * alpha + 127) / 255
  }
  const layout = { ...size, resource, resolution: 1, format: 'rgba8unorm', alphaMode: 'premultiplied-alpha' } as const
  const source = new BufferImageSource({ ...options, ...layout })
  if (options?.resolution) source.resolution = options.resolution
  own(source, () => source.destroy())
  return source
}

function cutTexture(frame: SheetFrame, source: TextureSource): Texture {
  const { name, rect, rotated, counterclockwise, trim, size, anchor } = frame
  const unit = source.resolution
  const scaled = ({ x, y, width, height }: Rect) => new Rectangle(x / unit, y / unit, width / unit, height / unit)
  const trimmed = trim.x || trim.y || trim.width !== size.width || trim.height !== size.height
  return new Texture({
    source,
    label: name,
    frame: scaled(rect),
    orig: scaled({ x: 0, y: 0, ...size }),
    trim: trimmed ? scaled(trim) : undefined,
    // In Pixi's numbering of the symmetries of a square, 2 undoes a quarter turn clockwise, and 6 one the other way.
    rotate: rotated ? (counterclockwise ? 6 : 2) : 0,
    defaultAnchor: anchor && { ...anchor },
  })
}

/**
 * Makes a sheet's textures from images that are already in hand, one for each of its `pages`. A page that has `pixels`
 * needs none. A page's `scale` becomes the resolution of its image.
 *
 * @throws An `AnimationError` if an image is missing or a frame lies outside it.
 */
export function textureSheet<State extends StateDefinition>(
  sheet: Sheet<State>,
  images: readonly (SheetImage | undefined)[] = [],
  options: TextureSheetOptions = {},
): LoadedSheet<State> {
  checkOptions(options, ['scaleMode'])
  const { scaleMode } = options
  checkScaleMode(scaleMode)
  const warnings = [...sheet.warnings]
  const sources = sheet.pages.map((page, i) => {
    const image = images[i]
    if (!image && page.pixels && page.size) return sourceOf(page.pixels, page.size)
    if (!image || typeof image !== 'object') fail(nameOf(page), `no image was given for page ${i}`, 'invalid-argument')
    const { source } = image instanceof Texture ? image : Texture.from(image, true)
    const actual = showSize(sizeOf(source))
    if (page.size && !page.stretch && showSize(page.size) !== actual) {
      warnings.push(placed(nameOf(page), `the image is ${actual}, but the sheet was made for ${showSize(page.size)}`))
    }
    return source
  })
  const frames = sheet.frames.map((frame) => {
    const page = sheet.pages[frame.page]
    const size = sizeOf(sources[frame.page])
    return inFile(nameOf(page), () => {
      if (page.stretch && page.size) return stretchFrame(frame, page.size, size)
      checkInside(frame, size)
      return frame
    })
  })

  const pages = sheet.pages.map((page, i): SheetPage => {
    const source = sources[i]
    if (page.scale) source.resolution = page.scale
    if (scaleMode && scaleMode !== source.scaleMode) {
      source.scaleMode = scaleMode
      source.style.update()
    }
    return { ...page, size: sizeOf(source), scale: source.resolution }
  })
  const textures = frames.map((frame) => cutTexture(frame, sources[frame.page]))
  hold(textures, sources)
  const { states, skins } = sheet
  const loaded = { pages, frames, states, warnings, textures }
  if (!skins) return loaded
  const lists = Object.entries(skins).map(([name, indices]) => [name, indices.map((i) => textures[i])])
  return { ...loaded, skins, skinTextures: Object.fromEntries(lists) }
}
