/** The game's own component: where each entity's feet are, in the art's pixels. */
export interface Position {
  readonly x: Float32Array
  readonly y: Float32Array
}

export function createPosition(capacity = 256): Position {
  return { x: new Float32Array(capacity), y: new Float32Array(capacity) }
}

/** Half the width and height of the clearing that the small demos play in. */
export const CLEARING = { x: 130, y: 85 }

/** Moves an entity, as far as the clearing's edge. */
export function move({ x, y }: Position, eid: number, dx: number, dy: number): void {
  x[eid] = Math.max(-CLEARING.x, Math.min(CLEARING.x, x[eid] + dx))
  y[eid] = Math.max(-CLEARING.y, Math.min(CLEARING.y, y[eid] + dy))
}
