import { Point, Texture } from 'pixi.js'
import { flipOf } from '../../components/pose'
import type { Store } from '../../components/store'
import type { Channels } from './channels'
import { layerPose } from './layer-pose'
import { NO_CHANNELS, overlayPose } from './sprite-overlay'
import { Setting, type SpriteTable, type Target } from './sprite-table'
import { reportMissingFrame } from './texture-checks'

/** A `Sprite` keeps a `width` or `height` that was once set, and would stretch each frame to it by rewriting `scale`. */
interface Sized {
  _width?: number
  _height?: number
}

/** Gives a row's sprite a frame's anchor, or with none its own. */
export function setAnchor(table: SpriteTable, row: number, sprite: Target, anchor?: Texture['defaultAnchor']): void {
  const anchored = table.settings[row] & Setting.Anchored
  if (!sprite.anchor || (!anchor && !anchored)) return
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
  const settings = table.settings[row]
  if (settings & Setting.Layered) {
    const shown = layerPose(store, eid, table.layer[row] as string)
    frame = shown >> 2
    flip = shown & 3
  }
  const applied = settings & Setting.Channels ? channels : undefined
  const sprite = table.sprite[row]
  if (sprite === undefined || (settings & Setting.Sprite ? sprite.texture === null : sprite.destroyed)) return false
  if (applied || flip !== table.flip[row]) {
    table.flip[row] = flip
    table.overlay[row] = overlayPose(store, sprite, table.overlay[row], applied ?? NO_CHANNELS, eid, flip)
  }
  drawFrame(store, table, row, eid, sprite, frame)
  return true
}

/** Gives a row's sprite the texture and anchor of a frame. */
export function drawFrame(
  store: Store,
  table: SpriteTable,
  row: number,
  eid: number,
  sprite: Target,
  frame: number,
): void {
  const textures = table.textures[row]
  const settings = table.settings[row]
  if (frame === table.frame[row] || textures === undefined) return
  table.frame[row] = frame
  const texture = frame < 0 ? table.ownTexture[row] : textures[frame]
  const sized = sprite as unknown as Sized
  // A size that was given before there was any texture is meant for the first frame.
  if (settings & Setting.Sprite && (sized._width || sized._height) && sprite.texture !== Texture.EMPTY)
    sized._width = sized._height = 0
  sprite.texture = texture ?? Texture.EMPTY
  const anchor = frame < 0 ? undefined : texture?.defaultAnchor
  if (settings & Setting.UpdateAnchor && (anchor !== undefined || settings & Setting.Anchored))
    setAnchor(table, row, sprite, anchor)
  if (texture === undefined) reportMissingFrame(store, eid, frame, textures)
}
