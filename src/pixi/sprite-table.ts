import type { Container, Point, Texture } from 'pixi.js'
import { FIRST_CAPACITY } from '../../components/table'
import type { Overlay } from './sprite-overlay'

/** What a row shows its pose on: a sprite of any kind, or a container with neither texture nor anchor. */
export type Target = Container & { texture?: Texture; anchor?: Point }

export const enum Setting {
  Channels = 1,
  UpdateAnchor = 2,
  /** A frame's anchor has taken the place of the sprite's own. */
  Anchored = 4,
  /** It is a `Sprite` that follows the whole pose, and was attached to an entity that had no other. */
  Single = 8,
  /** It is a `Sprite`, and no other kind of container. */
  Sprite = 16,
  Layered = 32,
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
    sprite: [undefined] as (Target | undefined)[],
    /** `undefined` while the pose adds nothing to the sprite. */
    overlay: [undefined] as (Overlay | undefined)[],
    /** `undefined` for a sprite that keeps its own texture. */
    textures: [undefined] as (readonly Texture[] | undefined)[],
    /** The frame and the `Flip` bits that it shows. */
    frame: new Int32Array(n),
    flip: new Uint8Array(n),
    /** The name of the layer that it follows, if not the whole pose. */
    layer: [undefined] as (string | undefined)[],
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
