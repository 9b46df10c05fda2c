import type { World } from 'bitecs'
import type { Sprite, Texture } from 'pixi.js'
import type { Binding } from '../../components/binding'
import type { Observer } from '../../components/hooks'
import type { Store } from '../../components/store'
import { createPool, freeRow, type Pool, takeRow } from '../../components/table'
import { animatedStore, storeOf } from '../../components/world'
import { checkAlive, refuse } from '../adapter/checks'
import { stopObserving } from '../adapter/observe'
import { checkOptions, libraryIn } from '../commands/arguments'
import { findLayer, type LayerRef } from '../library/handles'
import { type Channels, findChannels } from './channels'
import { draw, drawFrame, isAlive, setAnchor } from './sprite-draw'
import { NO_CHANNELS, overlayPose } from './sprite-overlay'
import { BATCH, batchEids, batchRows, prefetch } from './sprite-prefetch'
import { createSpriteTable, Setting, type SpriteTable } from './sprite-table'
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
   * texture and takes only flips and channels. An entity may have several sprites. Attaching a sprite again replaces
   * its entity, textures and options.
   */
  attach(eid: number, sprite: Sprite, textures?: readonly Texture[], options?: SpriteAttachOptions): void
  /** Lets go of one of an entity's sprites, or of all. Each keeps its frame, and loses the flips and channels. */
  detach(eid: number, sprite?: Sprite): void
  /** Redraws the sprites whose pose has changed since the last call. Call it after `updateAnimation`. */
  update(): void
  /** Detaches everything, for good. The sprites stay the game's to destroy. */
  destroy(): void
}

/** Of all adapters, since a sprite can follow only one entity. */
const holders = /* @__PURE__ */ new WeakMap<Sprite, { pool: Pool; eid: number }>()

/** Frees the row of one of an entity's sprites, or of all. A sprite that moves on gets its own anchor back. */
function unlink(pool: Pool, eid: number, only?: Sprite, moves = false): void {
  const table = pool.table as SpriteTable
  for (let row = table.first[eid], previous = 0, next; row; row = next) {
    const sprite = table.sprite[row] as Sprite
    next = table.next[row]
    if (only && sprite !== only) {
      previous = row
      continue
    }
    if (previous) table.next[previous] = next
    else table.first[eid] = next
    if (moves) setAnchor(table, row, sprite)
    if (!sprite.destroyed) overlayPose(sprite, NO_CHANNELS, eid, 0)
    holders.delete(sprite)
    table.sprite[row] = table.textures[row] = table.ownTexture[row] = undefined
    table.edits++
    freeRow(pool, row)
  }
}

function drawEntity(store: Store, pool: Pool, eid: number, channels: Channels | undefined): void {
  const table = pool.table as SpriteTable
  for (let row = table.first[eid], next; row; row = next) {
    next = table.next[row]
    if (!draw(store, table, row, eid, channels) && table.sprite[row]) unlink(pool, eid, table.sprite[row])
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
    for (let i = 0; i < size; i++) {
      const eid = batchEids[i]
      const row = batchRows[i]
      const sprite = table.sprite[row]
      // `onError` runs in here, and may attach and detach.
      const single = i < frames && (table.settings[row] & Setting.Single) !== 0 && table.edits === edits
      if (single && isAlive(sprite)) drawFrame(store, table, row, eid, sprite, frame[eid])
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
  const observer: Observer = { release: detach, carry, dispose: destroy }
  let version = store.changes.version
  let destroyed = false
  store.observers.push(observer)

  function attach(eid: number, sprite: Sprite, textures?: readonly Texture[], options: SpriteAttachOptions = {}): void {
    checkAlive(world, store, destroyed, 'sprite adapter')
    animatedStore(world, eid)
    if (!sprite?.anchor) refuse('a Sprite that has not been destroyed', sprite)
    if (textures !== undefined) checkTextures(textures)
    checkOptions(options, ['layer', 'channels', 'updateAnchor'])
    const library = libraryIn(store, eid)
    const layer = options.layer === undefined ? -1 : findLayer(library, options.layer).index

    const holder = holders.get(sprite)
    if (holder) unlink(holder.pool, holder.eid, sprite, true)
    holders.set(sprite, { pool, eid })
    while (first.length <= eid) first.push(0)
    const row = takeRow(pool)
    table.next[row] = first[eid]
    first[eid] = row
    table.sprite[row] = sprite
    table.textures[row] = textures
    table.frame[row] = -1
    table.flip[row] = 0
    table.layer[row] = library.layers.length > 1 ? layer + 1 : 0
    table.settings[row] =
      (options.channels === false ? 0 : Setting.Channels) | (options.updateAnchor === false ? 0 : Setting.UpdateAnchor)
    if (!table.next[row] && !table.layer[row]) table.settings[row] |= Setting.Single
    table.edits++
    table.ownTexture[row] = sprite.texture
    table.ownAnchor[row] = undefined
    draw(store, table, row, eid, findChannels(store.PoseTable, columns) ? columns : undefined)
  }

  function detach(eid: number, sprite?: Sprite): void {
    if (eid < first.length) unlink(pool, eid, sprite)
  }

  /** A sprite that draws one layer goes on with the layer of that name. If there is none, it draws the whole pose. */
  function carry(eids: Int32Array, { library: old }: Binding, { library }: Binding): void {
    for (let i = 0; old.layers.length > 1 && i < eids.length; i++) {
      for (let row = first[eids[i]]; row; row = table.next[row]) {
        const layer = table.layer[row] && library.layerByName.get(old.layers[table.layer[row] - 1]?.name)
        table.layer[row] = layer && library.layers.length > 1 ? layer.index + 1 : 0
      }
    }
  }

  function update(): void {
    checkAlive(world, store, destroyed, 'sprite adapter')
    const behind = store.changes.version - version
    if (behind === 0) return
    const channels = findChannels(store.PoseTable, columns) ? columns : undefined
    if (behind === 1) drawChanged(store, pool, channels)
    else for (let eid = 0; eid < first.length; eid++) drawEntity(store, pool, eid, channels)
    version += behind
  }

  function destroy(): void {
    if (destroyed) return
    destroyed = true
    for (let eid = 0; eid < first.length; eid++) detach(eid)
    stopObserving(store, observer)
  }

  return { attach, detach, update, destroy }
}
