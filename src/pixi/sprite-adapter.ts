import type { World } from 'bitecs'
import type { Container, Texture } from 'pixi.js'
import type { Store } from '../../components/store'
import { createPool, freeRow, type Pool, takeRow } from '../../components/table'
import { animatedStore, storeOf } from '../../components/world'
import { checkAlive, refuse } from '../adapter/checks'
import { stopObserving } from '../adapter/observe'
import { checkOptions, libraryIn } from '../commands/arguments'
import { findLayer, type LayerRef } from '../library/handles'
import { type Channels, findChannels } from './channels'
import { draw, drawFrame, setAnchor } from './sprite-draw'
import { NO_CHANNELS, overlayPose } from './sprite-overlay'
import { BATCH, batchEids, batchRows, prefetch, prefetchOverlays } from './sprite-prefetch'
import { createSpriteTable, Setting, type SpriteTable, type Target } from './sprite-table'
import { swaps } from './swaps'
import { checkTextures } from './texture-checks'

/** How one sprite follows its entity. */
export interface SpriteAttachOptions {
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
   * texture and takes only flips and channels, as any other container can. An entity may have several sprites.
   * Attaching a sprite again replaces its entity, textures and options.
   */
  attach(eid: number, sprite: Container, textures?: readonly Texture[], options?: SpriteAttachOptions): void
  /** Lets go of one of an entity's sprites, or of all. Each keeps its frame, and loses the flips and channels. */
  detach(eid: number, sprite?: Container): void
  /** Redraws the sprites whose pose has changed since the last call. Call it after `updateAnimation`. */
  update(): void
  /** Detaches everything, for good. The sprites stay the game's to destroy. */
  destroy(): void
}

/** Unlike any frame of a pose, so that a row which has it is drawn again. */
const NO_FRAME_YET = -2

/** Where each sprite was last attached, among all adapters, since it can follow only one entity. Deleting would be slow. */
const holders = /* @__PURE__ */ new WeakMap<Container, { pool: Pool; eid: number }>()

/** Frees the row of one of an entity's sprites, or of all. A sprite that moves on gets its own anchor back. */
function unlink(store: Store, pool: Pool, eid: number, only?: Container, moves = false): void {
  const table = pool.table as SpriteTable
  for (let row = table.first[eid], previous = 0, next; row; row = next) {
    const sprite = table.sprite[row] as Target
    next = table.next[row]
    if (only && sprite !== only) {
      previous = row
      continue
    }
    if (previous) table.next[previous] = next
    else table.first[eid] = next
    const overlay = table.overlay[row]
    if (moves) setAnchor(table, row, sprite)
    if (overlay && !sprite.destroyed) overlayPose(store, sprite, overlay, NO_CHANNELS, eid, 0)
    table.sprite[row] = table.overlay[row] = table.textures[row] = table.ownTexture[row] = undefined
    table.edits++
    freeRow(pool, row)
  }
}

function drawEntity(store: Store, pool: Pool, eid: number, channels: Channels | undefined): void {
  const table = pool.table as SpriteTable
  for (let row = table.first[eid], next; row; row = next) {
    next = table.next[row]
    if (!draw(store, table, row, eid, channels) && table.sprite[row]) unlink(store, pool, eid, table.sprite[row])
  }
}

/** Draws the sprites of the entities that the last `writePose` listed. */
function drawChanged(store: Store, pool: Pool, channels: Channels | undefined): void {
  const table = pool.table as SpriteTable
  const { count, crossed, eid: eids } = store.changes
  const { frame } = store.PoseTable
  for (let from = 0; from < count; from += BATCH) {
    const size = Math.min(BATCH, count - from)
    const frames = crossed - from
    const { edits } = table
    prefetch(table, eids, from, size)
    if (channels && frames < size) prefetchOverlays(table, size)
    for (let i = 0; i < size; i++) {
      const eid = batchEids[i]
      const row = batchRows[i]
      const sprite = table.sprite[row]
      // `onError` runs in here, and may attach and detach.
      const single = i < frames && (table.settings[row] & Setting.Single) !== 0 && table.edits === edits
      // Only a destroyed sprite has no texture, and `destroyed` would be one more cache line to fetch.
      if (single && sprite !== undefined && sprite.texture !== null)
        drawFrame(store, table, row, eid, sprite, frame[eid])
      else if (row) drawEntity(store, pool, eid, channels)
    }
  }
}

/**
 * An adapter that shows entities on sprites: frame, anchor, flips and the known channels. It never writes a sprite's
 * position, scale, rotation, alpha or tint: the pose goes on top of whatever the game puts there.
 */
export function createSpriteAdapter(world: World): SpriteAdapter {
  const store = storeOf(world)
  const table = createSpriteTable()
  const pool = createPool(table)
  const { first } = table
  const columns: Channels = {}
  const observer = {
    release: detach,
    dispose: destroy,
    shows: (eid: number) => first[eid],
    drawn: store.changes.version,
  }
  let seenSwaps = swaps.count
  let destroyed = false
  store.observers.push(observer)

  function attach(eid: number, sprite: Target, textures?: readonly Texture[], options: SpriteAttachOptions = {}): void {
    checkAlive(world, store, destroyed, 'sprite adapter')
    animatedStore(world, eid)
    if (sprite?.destroyed !== false || !sprite.children) {
      refuse('a Sprite that has not been destroyed, or another Container', sprite)
    }
    if (textures !== undefined) checkTextures(textures)
    if (textures && !sprite.texture?.isTexture) refuse('no textures for a container that cannot show one', textures)
    checkOptions(options, ['layer', 'channels', 'updateAnchor'])
    const library = libraryIn(store, eid)
    const layer = options.layer === undefined ? undefined : findLayer(library, options.layer).name

    const holder = holders.get(sprite)
    if (holder === undefined) holders.set(sprite, { pool, eid })
    else {
      unlink(store, holder.pool, holder.eid, sprite, true)
      holder.pool = pool
      holder.eid = eid
    }
    while (first.length <= eid) first.push(0)
    const row = takeRow(pool)
    table.next[row] = first[eid]
    first[eid] = row
    table.sprite[row] = sprite
    table.textures[row] = textures
    table.frame[row] = -1
    table.flip[row] = 0
    table.layer[row] = layer
    table.settings[row] =
      (options.channels === false ? 0 : Setting.Channels) |
      (options.updateAnchor === false || !sprite.anchor ? 0 : Setting.UpdateAnchor) |
      (layer === undefined ? 0 : Setting.Layered) |
      (sprite.renderPipeId !== 'sprite'
        ? 0
        : Setting.Sprite | (table.next[row] || layer !== undefined ? 0 : Setting.Single))
    table.edits++
    table.ownTexture[row] = sprite.texture
    table.ownAnchor[row] = table.overlay[row] = undefined
    draw(store, table, row, eid, findChannels(store.PoseTable, columns) ? columns : undefined)
  }

  function detach(eid: number, sprite?: Container): void {
    if (eid < first.length) unlink(store, pool, eid, sprite)
  }

  function update(): void {
    checkAlive(world, store, destroyed, 'sprite adapter')
    const behind = store.changes.version - observer.drawn
    const swapped = seenSwaps !== swaps.count
    if (behind === 0 && !swapped) return
    if (swapped) table.frame.fill(NO_FRAME_YET)
    seenSwaps = swaps.count
    const channels = findChannels(store.PoseTable, columns) ? columns : undefined
    if (behind === 1 && !swapped) drawChanged(store, pool, channels)
    else for (let eid = 0; eid < first.length; eid++) drawEntity(store, pool, eid, channels)
    observer.drawn += behind
  }

  function destroy(): void {
    if (destroyed) return
    destroyed = true
    for (let eid = 0; eid < first.length; eid++) detach(eid)
    stopObserving(store, observer)
  }

  return { attach, detach, update, destroy }
}
