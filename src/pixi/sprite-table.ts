import type { Point, Sprite, Texture } from 'pixi.js'
import { FIRST_CAPACITY } from '../../components/table'

export const enum Setting {
  Channels = 1,
  UpdateAnchor = 2,
  /** A frame's anchor has taken the place of the sprite's own. */
  Anchored = 4,
  /** It follows the whole pose, and was attached to an entity that had no other. */
  Single = 8,
}

/**
 * Pooled: one row for each attached sprite. An update's time goes on waiting for memory, and with columns the sprite
 * itself is the only scattered object that it reads.
 */
export function createSpriteTable(n = FIRST_CAPACITY) {
  return {
    capacity: n,
    /** By entity id: its first row. The others follow by `next`. */
    first: [] as number[],
    next: new Int32Array(n),
    sprite: [undefined] as (Sprite | undefined)[],
    /** `undefined` for a sprite that keeps its own texture. */
    textures: [undefined] as (readonly Texture[] | undefined)[],
    /** The frame and the `Flip` bits that it shows. */
    frame: new Int32Array(n),
    flip: new Uint8Array(n),
    /** 1 + the index of the layer that it follows, or 0 for the whole pose. */
    layer: new Uint8Array(n),
    settings: new Uint8Array(n),
    /** What the sprite came with: for frame −1, and for frames without an anchor. */
    ownTexture: [undefined] as (Texture | undefined)[],
    ownAnchor: [undefined] as (Point | undefined)[],
    /** Counts the rows taken and given back. */
    edits: 0,
    /** What came of the reads of `prefetch`, kept so that the compiler cannot drop the reads. */
    fetched: 0,
  }
}

export type SpriteTable = ReturnType<typeof createSpriteTable>
