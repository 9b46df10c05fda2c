import type { Graphics, PointData } from 'pixi.js'

const INK = 0x1d1a2f
/** In pixels from the golfer's feet. */
const NECK = { x: 0, y: -17 }

function reach(from: PointData, degrees: number, length: number): PointData {
  const angle = (degrees * Math.PI) / 180
  return { x: from.x + Math.sin(angle) * length, y: from.y + Math.cos(angle) * length }
}

/** Draws the arms and the club for the values of the `arms` and `wrists` channels. */
export function drawArms(graphics: Graphics, arms: number, wrists: number): void {
  const hands = reach(NECK, arms, 8 + Math.min(3, Math.abs(arms) / 20))
  const heel = reach(hands, arms + wrists - 14, 14 + Math.min(3, Math.abs(arms) / 20))
  const toe = reach(heel, arms + wrists - 90, 2.5)
  const shoulders = [-4, 4].map((x) => ({ x: x * Math.cos(arms / 130), y: NECK.y }))
  const stroke = (from: PointData, to: PointData, width: number, color: number) =>
    graphics.moveTo(from.x, from.y).lineTo(to.x, to.y).stroke({ width, color, cap: 'round' })

  graphics.clear()
  stroke(hands, heel, 3, INK)
  stroke(heel, toe, 4.5, INK)
  stroke(hands, heel, 1.2, 0xf0f6ff)
  stroke(heel, toe, 2.5, 0xb4c3dc)
  for (const shoulder of shoulders) stroke(shoulder, hands, 4.4, INK)
  for (const shoulder of shoulders) {
    stroke(shoulder, hands, 2.4, 0xfbc9a0)
    graphics.circle(shoulder.x, shoulder.y, 2).fill(0xf7c548)
  }
  graphics.circle(hands.x, hands.y, 1.6).fill(0xffffff)
}
