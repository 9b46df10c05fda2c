import type { Texture } from 'pixi.js'
import type { StateDefinition } from '../library/definition'
import { swaps } from './swaps'
import type { LoadedSheet } from './texture-sheet'
import { hold } from './unload-sheet'

function copyTexture(to: Texture, { source, frame, orig, trim, rotate, defaultAnchor, label }: Texture): void {
  to.frame.copyFrom(frame)
  Object.assign(to, { orig, trim, rotate, defaultAnchor, label, source })
  to.update()
}

/**
 * Makes a loaded sheet show another version of itself, which is used up. Its lists and textures stay the same objects,
 * so whatever holds one follows. A frame that is gone shows the first, in case a library still asks for it.
 */
export function swapTextures(sheet: LoadedSheet<StateDefinition>, next: LoadedSheet<StateDefinition>): void {
  const { textures, skinTextures = {} } = sheet
  // The images before these may still be bound on the GPU, so they are freed one swap later.
  const sources = new Set([...textures, ...next.textures].map(({ source }) => source))
  textures.forEach((texture, i) => copyTexture(texture, next.textures[i] ?? next.textures[0]))
  next.textures.forEach((texture, i) => {
    if (textures[i]) texture.destroy()
    else textures[i] = Object.assign(texture, { dynamic: true })
  })
  hold(textures, [...sources])
  hold(next.textures, [])

  const skins = Object.entries(next.skins ?? {}).map(([name, indices]) => {
    const list = Object.hasOwn(skinTextures, name) ? skinTextures[name] : []
    indices.forEach((index, i) => (list[i] = textures[index]))
    return [name, list]
  })
  Object.assign(sheet, next, { textures, skinTextures: Object.fromEntries(skins) })
  swaps.count++
}
