// Sheets may share an image, so each that this package loaded or made is freed with the last sheet that shows it.
import type { Texture, TextureSource } from 'pixi.js'
import { badArgument } from '../commands/arguments'

interface Owned {
  sheets: number
  readonly free: () => unknown
}

const owned = /* @__PURE__ */ new WeakMap<TextureSource, Owned>()
const held = /* @__PURE__ */ new WeakMap<readonly Texture[], Owned[]>()

/** Notes that an image is ours to free, and how. */
export function own(source: TextureSource, free: () => unknown): void {
  if (!owned.has(source)) owned.set(source, { sheets: 0, free })
}

/** Notes that a sheet's textures show these images, in place of any that they showed. Frees those that none shows now. */
export function hold(textures: readonly Texture[], sources: readonly TextureSource[]): Promise<unknown> {
  const before = held.get(textures) ?? []
  const images = sources.flatMap((source) => owned.get(source) ?? [])
  for (const image of images) image.sheets++
  held.set(textures, images)
  return Promise.all(before.map((image) => --image.sheets || image.free()))
}

/**
 * Frees a loaded sheet: its textures, and those of its images that no other sheet shows. An image that you gave it, or
 * had loaded through `Assets` before, stays yours. Take its textures off every sprite and crowd first.
 */
export async function unloadSheet(sheet: { readonly textures: readonly Texture[] }): Promise<void> {
  if (!Array.isArray(sheet?.textures)) throw badArgument('sheet', sheet, 'a sheet that has textures')
  for (const texture of sheet.textures) if (!texture.destroyed) texture.destroy()
  await hold(sheet.textures, [])
}
