import type { Point } from 'bitecs-animation/sheets'
import { Graphics, type Container } from 'pixi.js'

const KEPT = 24

/** Returns a function that leaves a print, left and right in turn. The oldest fade away. */
export function createFootprints(ground: Container) {
  const prints: Graphics[] = []
  let side = 1
  return (at: Point, facing: Point): void => {
    side = -side
    const print = new Graphics({ x: Math.round(at.x - facing.y * side * 3), y: Math.round(at.y + facing.x * side * 2) })
    prints.unshift(ground.addChild(print.rect(-2, -1, 4, 2).rect(-1, -2, 2, 4).fill(0x2f6a44)))
    if (prints.length > KEPT) prints.pop()?.destroy()
    prints.forEach((each, age) => (each.alpha = 1 - age / KEPT))
  }
}
