import type { PoseComponent } from 'bitecs-animation'
import { getHitbox, type Rect } from 'bitecs-animation/sheets'
import type { Graphics } from 'pixi.js'
import type { Art } from './art'
import type { Position } from './position'

/** Whether a box in the scene touches a figure whose feet are at (x, y). */
export function touches(box: Rect, x: number, y: number): boolean {
  return box.x < x + 7 && box.x + box.width > x - 7 && box.y < y && box.y + box.height > y - 28
}

export function drawHitbox(graphics: Graphics, { x, y, width, height }: Rect): void {
  graphics.rect(x, y, width, height).fill({ color: 0xff3355, alpha: 0.22 }).stroke({ color: 0xff3355, width: 1 })
}

interface Fighters {
  readonly art: Art
  readonly Pose: PoseComponent
  readonly position: Position
}

/** The slice on the frame that a fighter shows, placed in the scene. */
export function hitboxOf({ art, Pose, position }: Fighters, eid: number): Rect | undefined {
  const box = { x: 0, y: 0, width: 0, height: 0 }
  if (!getHitbox(art, Pose.frame[eid], 'hitbox', Pose.flipX[eid], Pose.flipY[eid], box)) return undefined
  return { ...box, x: box.x + position.x[eid], y: box.y + position.y[eid] }
}
