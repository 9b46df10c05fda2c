// The golfer's body. The demo draws the arms and the club from curves, because curves can blend and frames cannot.
import { drawEyes, drawLeg } from './fighter.js'
import { BLUE, GOLD, INK, IVORY, LEATHER, RED, SKIN } from './palette.js'

/** `turn` is the shoulders' angle towards the hole, `look` the head's, and `stoop` 0..1 how far over the ball. */
const stance = (duration, turn, look, stoop, extras) => ({ duration, pose: { turn, look, stoop }, ...extras })

export const GOLF_MOVES = {
  idle: [stance(700, 22, 55, 0), stance(500, 22, 55, 0.15), stance(600, 18, 35, 0), stance(500, 22, 55, 0.15)],
  ready: [stance(500, 0, 0, 1), stance(250, -6, 0, 0.9), stance(450, 0, 45, 0.9), stance(250, 0, 10, 1)],
  swing: [
    stance(150, -8, 0, 1),
    stance(150, -25, -4, 0.95),
    stance(150, -42, -8, 0.9),
    stance(250, -55, -12, 0.85),
    stance(60, -35, -6, 1),
    stance(40, -10, 0, 1.1),
    stance(60, 12, 0, 1, { marker: 'hit' }),
    stance(90, 32, 20, 0.7),
    stance(150, 45, 45, 0.3),
    stance(900, 40, 55, 0),
  ],
}

export function drawGolfer(canvas, floor, { turn, look, stoop }) {
  const hip = floor.move(turn / 45, 11.2 - stoop, -stoop).snap()
  const spine = hip.lean(stoop * 16)
  const chest = spine.yaw(turn)
  const head = spine
    .move(-turn / 60, 15.4, 0)
    .yaw(look)
    .lean(-12)
    .snap()
  const heel = Math.max(0, turn - 22)
  canvas.shadow(floor.origin, 10, 2.5)
  drawLeg(canvas, floor, hip.point(2.2, 0, 0), [4, 0, 0, 0], BLUE, IVORY)
  drawLeg(canvas, floor, hip.point(-2.2, 0, 0), [-4, heel / 14, 0, heel * 2], BLUE, IVORY)
  canvas.ball(chest.move(0, 0.6, 0), [4.6, 2.8, 3.6], BLUE)
  canvas.ball(chest.move(0, 5, 0), [5.2, 5, 3.9], (x, y) => (Math.abs(y - 0.05) < 0.2 ? IVORY : GOLD))
  canvas.ball(head, [6.5, 6.2, 6.5], (x, y, z) => (z < 0.25 && y > -0.35 + z * 0.6 ? LEATHER : SKIN))
  canvas.ball(head.move(0, 1, 0), [7, 6.4, 7], (x, y) => (y > 0.2 ? RED : undefined))
  canvas.ball(head.move(0, 2.9, 6), [4.8, 0.9, 5], IVORY)
  canvas.ball(head.move(0, 7.5, 0), 1.2, IVORY)
  drawEyes(canvas, head, INK, false)
}
