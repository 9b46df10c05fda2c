import type { World } from 'bitecs'
import type { Sprite, Texture } from 'pixi.js'
import type { Observer } from '../../components/hooks'
import type { Store } from '../../components/store'
import { animatedStore, storeOf } from '../../components/world'
import { layerRow } from '../../systems/rows'
import { findLayer, type LayerRef } from '../library/handles'
import { type Channels, findChannels } from './channels'
import { checkAlive, checkTextures, refuse, reportMissingFrame } from './checks'
import { type Attachment, restoreAnchor, showFrame } from './sprite-attachment'
import { overlayPose } from './sprite-overlay'

/** How one sprite follows its entity. */
export interface AttachOptions {
  /** Shows this layer's frames and flips, whatever plays above it. Default: those of the whole pose. */
  readonly layer?: LayerRef
  /** `false` leaves out the entity's channels, so that a shadow does not bob or flash. Default `true`. */
  readonly channels?: boolean
  /** `false` keeps the sprite's anchor even on frames that have their own. Default `true`. */
  readonly updateAnchor?: boolean
}

/** Shows poses on Pixi sprites. */
export interface SpriteAdapter {
  /**
   * Makes a sprite show an entity's pose, from now on. `textures` are by frame; without them the sprite keeps its own
   * texture and takes only flips and channels. An entity may have several sprites. Attaching a sprite again replaces
   * its entity, textures and options.
   */
  attach(eid: number, sprite: Sprite, textures?: readonly Texture[], options?: AttachOptions): void
  /** Lets go of one of an entity's sprites, or of all. Each keeps its frame, and loses the flips and channels. */
  detach(eid: number, sprite?: Sprite): void
  /** Redraws the sprites whose pose has changed since the last call. Call it after `updateAnimation`. */
  update(): void
  /** Detaches everything, for good. The sprites stay the game's to destroy. */
  destroy(): void
}

const NO_CHANNELS: Channels = {}

/** Of all adapters, since a sprite can follow only one entity. */
const attachmentOf = /* @__PURE__ */ new WeakMap<Sprite, Attachment>()

/** Brings one sprite up to date. `channels` is `undefined` in a world that animates none. */
function draw(store: Store, attachment: Attachment, eid: number, channels: Channels | undefined): void {
  const { PoseTable, Group } = store
  const row = attachment.layer < 0 ? 0 : layerRow(store, eid, attachment.layer)
  const hidden = attachment.layer >= 0 && !row
  const frame = row ? Group.frame[row] : hidden ? -1 : PoseTable.frame[eid]
  const flip = row ? Group.flip[row] : hidden ? 0 : PoseTable.flipX[eid] | (PoseTable.flipY[eid] << 1)
  const applied = attachment.channels ? channels : undefined
  if (frame === attachment.frame && flip === attachment.flip && !applied) return

  const { sprite, textures } = attachment
  if (sprite.destroyed) return attachment.detach(eid, sprite)
  if (applied || flip !== attachment.flip) overlayPose(sprite, applied ?? NO_CHANNELS, eid, (attachment.flip = flip))
  if (frame === attachment.frame) return
  attachment.frame = frame
  if (textures && !showFrame(attachment, textures)) reportMissingFrame(store, eid, frame, textures)
}

/** Draws the sprites of the entities that the last `writePose` listed. */
function drawChanged(store: Store, first: (Attachment | undefined)[], channels: Channels | undefined): void {
  const { count, eid: changed } = store.changes
  for (let i = 0; i < count; i++) {
    const eid = changed[i]
    if (eid >= first.length) continue
    for (let each = first[eid]; each; each = each.next) draw(store, each, eid, channels)
  }
}

/**
 * An adapter that shows entities on sprites: frame, anchor, flips and the known channels. It never writes a sprite's
 * position, scale, rotation, alpha or tint: the pose goes on top of whatever the game puts there.
 */
export function createSpriteAdapter(world: World): SpriteAdapter {
  const store = storeOf(world)
  /** By entity id. */
  const first: (Attachment | undefined)[] = []
  const columns: Channels = {}
  const observer: Observer = { release: (eid) => detach(eid), dispose: destroy }
  let version = store.changes.version
  let destroyed = false
  store.observers.push(observer)

  function attach(eid: number, sprite: Sprite, textures?: readonly Texture[], options: AttachOptions = {}): void {
    checkAlive(world, store, destroyed, 'sprite adapter')
    animatedStore(world, eid)
    if (!sprite?.anchor) refuse('a Sprite that has not been destroyed', sprite)
    if (textures !== undefined) checkTextures(textures)
    const { library } = store.bindings[store.Animator.library[eid]]
    const layer = options.layer === undefined ? -1 : findLayer(library, options.layer).index

    const old = attachmentOf.get(sprite)
    if (old) {
      restoreAnchor(old)
      old.detach(old.eid, sprite)
    }
    while (first.length <= eid) first.push(undefined)
    const attachment: Attachment = {
      next: first[eid],
      sprite,
      textures,
      frame: -1,
      flip: 0,
      layer: library.layers.length > 1 ? layer : -1,
      channels: options.channels ?? true,
      updateAnchor: options.updateAnchor ?? true,
      ownAnchor: undefined,
      anchored: false,
      ownTexture: sprite.texture,
      eid,
      detach,
    }
    attachmentOf.set(sprite, (first[eid] = attachment))
    draw(store, attachment, eid, findChannels(store.PoseTable, columns) ? columns : undefined)
  }

  function detach(eid: number, sprite?: Sprite): void {
    let previous: Attachment | undefined
    for (let each = first[eid]; each; each = each.next) {
      if (sprite && each.sprite !== sprite) {
        previous = each
        continue
      }
      if (previous) previous.next = each.next
      else first[eid] = each.next
      attachmentOf.delete(each.sprite)
      if (!each.sprite.destroyed) overlayPose(each.sprite, NO_CHANNELS, eid, 0)
    }
  }

  function update(): void {
    checkAlive(world, store, destroyed, 'sprite adapter')
    const behind = store.changes.version - version
    if (behind === 0) return
    const channels = findChannels(store.PoseTable, columns) ? columns : undefined
    if (behind === 1) drawChanged(store, first, channels)
    else {
      for (let eid = 0; eid < first.length; eid++) {
        for (let each = first[eid]; each; each = each.next) draw(store, each, eid, channels)
      }
    }
    version += behind
  }

  function destroy(): void {
    if (destroyed) return
    destroyed = true
    for (let eid = 0; eid < first.length; eid++) detach(eid)
    first.length = 0
    const index = store.observers.indexOf(observer)
    if (index >= 0) store.observers.splice(index, 1)
  }

  return { attach, detach, update, destroy }
}
