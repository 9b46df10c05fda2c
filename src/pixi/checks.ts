import type { World } from 'bitecs'
import type { Texture } from 'pixi.js'
import { AnimationError } from '../../components/error'
import type { Store } from '../../components/store'
import { show } from '../../components/suggest'
import { storeOf } from '../../components/world'

export function refuse(expected: string, found: unknown): never {
  throw new AnimationError('invalid-argument', `Expected ${expected}, found ${show(found)}.`)
}

/** Looks at the first entry only, because thousands of entities may share one long list. */
export function checkTextures(textures: readonly Texture[]): void {
  if (!Array.isArray(textures)) refuse('a list of textures by frame', textures)
  if (textures[0] && !textures[0].isTexture) refuse('a Texture for frame 0', textures[0])
}

/** Throws unless the adapter is still in use in the world that it was made for. */
export function checkAlive(world: World, store: Store, destroyed: boolean, adapter: string): void {
  if (destroyed || storeOf(world) !== store) throw new AnimationError('destroyed', `This ${adapter} was destroyed.`)
}

const reported = /* @__PURE__ */ new WeakSet<readonly Texture[]>()

/** Tells `onError` of a frame without a texture, once for each list: it would recur on every lap of every entity. */
export function reportMissingFrame(store: Store, eid: number, frame: number, textures: readonly Texture[]): void {
  if (reported.has(textures)) return
  reported.add(textures)
  const message = `Entity ${eid} shows frame ${frame}, which its list of ${textures.length} textures lacks.`
  store.onError(new AnimationError('invalid-argument', message))
}
