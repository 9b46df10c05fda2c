import type { SpriteTable } from './sprite-table'

/** Entities whose sprites are fetched together, few enough to stay in the nearest cache. */
export const BATCH = 64

/** The entities of the present batch, and the first row of each. */
export const batchEids = /* @__PURE__ */ new Int32Array(BATCH)
export const batchRows = /* @__PURE__ */ new Int32Array(BATCH)

/** One of the fields that Pixi writes when a texture changes. */
interface Bounded {
  _boundsDirty: boolean
}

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
    sum ^= sprite._didViewChangeTick ^ +(sprite.didViewUpdate === true) ^ +(sprite.texture === null)
    sum ^= +((sprite as unknown as Bounded)._boundsDirty === true)
  }
  table.fetched = sum
}
