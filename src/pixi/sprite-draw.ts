import { Point, type Sprite, Texture } from 'pixi.js'
import { flipOf } from '../../components/pose'
import type { Store } from '../../components/store'
import { layerRow } from '../../systems/tree/layers'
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
  let flip = flipOf(PoseTable, eid)
  if (table.layer[row]) {
    const layer = layerRow(store, eid, table.layer[row] - 1)
    frame = layer ? store.Group.frame[layer] : -1
    flip = layer ? store.Group.flip[layer] : 0
  }
  const applied = table.settings[row] & Setting.Channels ? channels : undefined
  const sprite = table.sprite[row]
  if (!isAlive(sprite)) return false
  if (applied || flip !== table.flip[row]) overlayPose(sprite, applied ?? NO_CHANNELS, eid, (table.flip[row] = flip))
  drawFrame(store, table, row, eid, sprite, frame)
  return true
}

/** Only a destroyed sprite has no texture, and `destroyed` would be one more cache line to fetch. */
export function isAlive(sprite: Sprite | undefined): sprite is Sprite {
  return sprite !== undefined && sprite.texture !== null
}

/** Gives a row's sprite the texture and anchor of a frame. */
export function drawFrame(
  store: Store,
  table: SpriteTable,
  row: number,
  eid: number,
  sprite: Sprite,
  frame: number,
): void {
  const textures = table.textures[row]
  const settings = table.settings[row]
  if (frame === table.frame[row] || textures === undefined) return
  table.frame[row] = frame
  const texture = frame < 0 ? table.ownTexture[row] : textures[frame]
  const sized = sprite as unknown as Sized
  // A size that was given before there was any texture is meant for the first frame.
  if ((sized._width || sized._height) && sprite.texture !== Texture.EMPTY) sized._width = sized._height = 0
  sprite.texture = texture ?? Texture.EMPTY
  const anchor = frame < 0 ? undefined : texture?.defaultAnchor
  if (settings & Setting.UpdateAnchor && (anchor !== undefined || settings & Setting.Anchored))
    setAnchor(table, row, sprite, anchor)
  if (texture === undefined) reportMissingFrame(store, eid, frame, textures)
}
