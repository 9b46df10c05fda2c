/** A pair of the game's columns, by entity id: typed arrays or plain ones. */
export interface PointColumns {
  readonly x: ArrayLike<number>
  readonly y: ArrayLike<number>
}
