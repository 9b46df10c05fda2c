import { Point, type Sprite, Texture } from 'pixi.js'
import type { Store } from '../../components/store'
import { layerRow } from '../../systems/rows'
import type { Channels } from './channels'
import { NO_CHANNELS, overlayPose } from './sprite-overlay'
import { Setting, type SpriteTable } from './sprite-table'
import { reportMissingFrame } from './texture-checks'

/** Pixi keeps a `width` or `height` that was once set, and would stretch each frame to it by rewriting `scale`. */
interface Sized {
  _width?: number
  _height?: number
}

/** Gives a row's sprite a frame's anchor, or with none its own. */
export function setAnchor(table: SpriteTable, row: number, sprite: Sprite, anchor?: Texture['defaultAnchor']): void {
  const anchored = table.settings[row] & Setting.Anchored
  if (!anchor && !anchored) return
  if (!anchor || !anchored) {
    const own = (table.ownAnchor[row] ??= new Point())
    table.settings[row] ^= Setting.Anchored
    if (anchor) own.copyFrom(sprite.anchor)
    anchor ??= own
  }
  sprite.anchor.copyFrom(anchor)
}

/**
 * Brings a row's sprite up to date. `channels` is `undefined` in a world that animates none. Returns false if the
 * sprite turns out to be destroyed.
 */
export function draw(store: Store, table: SpriteTable, row: number, eid: number, channels?: Channels): boolean {
  const { PoseTable } = store
  let frame = PoseTable.frame[eid]
  let flip = PoseTable.flipX[eid] | (PoseTable.flipY[eid] << 1)
  if (table.layer[row]) {
    const layer = layerRow(store, eid, table.layer[row] - 1)
    frame = layer ? store.Group.frame[layer] : -1
    flip = layer ? store.Group.flip[layer] : 0
  }
  const settings = table.settings[row]
  const applied = settings & Setting.Channels ? channels : undefined
  const sprite = table.sprite[row]
  // Only a destroyed sprite has no texture, and `destroyed` would be one more cache line to fetch.
  if (!sprite || sprite.texture === null) return false
  if (applied || flip !== table.flip[row]) overlayPose(sprite, applied ?? NO_CHANNELS, eid, (table.flip[row] = flip))

  const textures = table.textures[row]
  if (frame === table.frame[row] || !textures) return true
  table.frame[row] = frame
  const texture = frame < 0 ? table.ownTexture[row] : textures[frame]
  const sized = sprite as unknown as Sized
  // A size that was given before there was any texture is meant for the first frame.
  if ((sized._width || sized._height) && sprite.texture !== Texture.EMPTY) sized._width = sized._height = 0
  sprite.texture = texture ?? Texture.EMPTY
  if (settings & Setting.UpdateAnchor) setAnchor(table, row, sprite, frame < 0 ? undefined : texture?.defaultAnchor)
  if (texture === undefined) reportMissingFrame(store, eid, frame, textures)
  return true
}

/**
 * Reads the fields that a change of texture touches, for a batch of entities. The loop is so short that the processor
 * fetches many sprites at once, where `draw` would wait for each in turn.
 */
export function prefetch(table: SpriteTable, eids: Int32Array, from: number, to: number): void {
  const { first, sprite: sprites } = table
  let sum = 0
  for (let i = from; i < to; i++) {
    const sprite = eids[i] < first.length ? sprites[first[eids[i]]] : undefined
    if (sprite !== undefined) {
      sum ^= sprite._didViewChangeTick ^ +(sprite.didViewUpdate === true) ^ +(sprite.texture === null)
    }
  }
  table.fetched = sum
}
