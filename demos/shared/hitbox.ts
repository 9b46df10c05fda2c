import type { Rect } from 'bitecs-animation/sheets'
import type { Graphics } from 'pixi.js'

/** Whether a box in the scene touches a figure whose feet are at (x, y). */
export function touches(box: Rect, x: number, y: number): boolean {
  return box.x < x + 7 && box.x + box.width > x - 7 && box.y < y && box.y + box.height > y - 28
}

export function drawHitbox(graphics: Graphics, { x, y, width, height }: Rect): void {
  graphics.rect(x, y, width, height).fill({ color: 0xff3355, alpha: 0.22 }).stroke({ color: 0xff3355, width: 1 })
}
