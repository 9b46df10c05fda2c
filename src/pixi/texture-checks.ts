import type { Texture } from 'pixi.js'
import { AnimationError } from '../../components/error'
import type { Store } from '../../components/store'
import { refuse } from '../adapter/checks'

/** Looks at the first entry only, because thousands of entities may share one long list. */
export function checkTextures(textures: readonly Texture[]): void {
  if (!Array.isArray(textures)) refuse('a list of textures by frame', textures)
  if (textures[0] && !textures[0].isTexture) refuse('a Texture for frame 0', textures[0])
}

const reported = /* @__PURE__ */ new WeakSet<readonly Texture[]>()

/** Tells `onError` of a frame without a texture, once for each list: it would recur on every lap of every entity. */
export function reportMissingFrame(store: Store, eid: number, frame: number, textures: readonly Texture[]): void {
  if (reported.has(textures)) return
  reported.add(textures)
  const message = `Entity ${eid} shows frame ${frame}, which its list of ${textures.length} textures lacks.`
  store.onError(new AnimationError('invalid-argument', message))
}
