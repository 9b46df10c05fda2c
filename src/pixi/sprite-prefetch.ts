import type { SpriteTable, Target } from './sprite-table'

/** Entities whose sprites are fetched together, few enough to stay in the nearest cache. */
export const BATCH = 64

/** The entities of the present batch, and the first row of each. */
export const batchEids = /* @__PURE__ */ new Int32Array(BATCH)
export const batchRows = /* @__PURE__ */ new Int32Array(BATCH)

/** The fields that Pixi writes when a texture changes. */
type Touched = Record<'_didViewChangeTick' | 'didViewUpdate' | 'texture' | '_boundsDirty', unknown>

/**
 * Makes `size` entities from `from` on the batch, and reads the fields of their sprites that a change of texture touches.
 * The loop is so short that the processor fetches many sprites at once, where drawing would wait for each in turn.
 */
export function prefetch(table: SpriteTable, eids: Int32Array, from: number, size: number): void {
  const { first, sprite: sprites } = table
  for (let i = 0; i < size; i++) {
    const eid = (batchEids[i] = eids[from + i])
    batchRows[i] = eid < first.length ? first[eid] : 0
  }
  let sum = 0
  for (let i = 0; i < size; i++) {
    const sprite = sprites[batchRows[i]]
    if (sprite === undefined) continue
    // A comparison that all but never holds is the shortest way to read a field, and so keeps the most reads under way.
    const { _didViewChangeTick: tick, didViewUpdate, texture, _boundsDirty: dirty } = sprite as unknown as Touched
    if (tick === -1 || didViewUpdate === null || texture === null || dirty === null) sum++
  }
  table.fetched = sum
}

/** Likewise reads the overlays of a batch whose channels may have changed, and their sprites' colours. */
export function prefetchOverlays(table: SpriteTable, size: number): void {
  const { overlay: overlays, sprite: sprites } = table
  let sum = 0
  for (let i = 0; i < size; i++) {
    const overlay = overlays[batchRows[i]]
    if (overlay === undefined) continue
    if (overlay.moves === null || overlay.tint === -1 || (sprites[batchRows[i]] as Target).localColor === -1) sum++
  }
  table.fetched += sum
}
