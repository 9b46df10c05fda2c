// Dresses a pose as a knight or a goblin.
import { BLADE, BLUE, EMBER, GOLD, INK, IRON, IVORY, LEATHER, PLUM, RED, SKIN, STEEL } from './palette.js'
import { add, joint, mix, scale } from './space.js'

const BLADE_LENGTH = 17

/** Two eyes on a head of radius about 6.5. One that has turned away is left out. */
export function drawEyes(canvas, head, color, shut) {
  for (const side of [-1, 1]) {
    const look = head.yaw(side * 23)
    if (look.axes[2][2] < 0.3) continue
    const eye = add(look.point(0, -0.4, 6.2), [0, 0, 1.5])
    canvas.speck(eye, color)
    canvas.speck(add(eye, shut ? [side, 0, 0] : [0, -1, 0]), color)
  }
}

function knightHead(canvas, head, { wind, wince }) {
  canvas.ball(head, [6.5, 6.2, 6.5], SKIN)
  canvas.ball(head.move(0, 0.5, -0.2), 7.3, (x, y, z) => {
    if (y < -0.72 || (z > 0.25 && y < 0.14 && Math.abs(x) < 0.78)) return undefined
    return y > 0.1 && y < 0.32 ? GOLD : STEEL
  })
  let plume = head.move(0, 7.4, 0.5).lean(-30)
  for (const radius of [1.3, 2.1, 2.4, 2.2, 1.7, 1.1]) {
    canvas.ball(plume, radius, RED)
    plume = plume.move(0, 2.1, 0).lean(-36 + wind * 0.3)
  }
  drawEyes(canvas, head, INK, wince)
}

function goblinHead(canvas, head, { wind, wince }) {
  canvas.ball(head, [6.9, 6, 6.5], EMBER)
  canvas.ball(head.move(0, 0.7, -0.2), [7.3, 6.6, 7], (x, y, z) => (y > 0.08 + z * 0.24 ? IRON : undefined))
  for (const side of [-1, 1]) {
    canvas.rod(head.point(side * 6, -1, 0), head.point(side * 11, 0.5, -1.5 - wind / 25), 2, 0.6, EMBER)
    canvas.rod(head.point(side * 4, 5, 1), head.point(side * 6.3, 7.5, 1.5), 1.6, 1.3, IVORY)
    canvas.rod(head.point(side * 6.3, 7.5, 1.5), head.point(side * 5.6, 11, 2), 1.3, 0.6, IVORY)
    canvas.speck(head.point(side * 1.6, -3.4, 6), IVORY[3])
  }
  drawEyes(canvas, head, INK, wince)
}

export const KNIGHT = {
  drawHead: knightHead,
  tunic: BLUE,
  armor: STEEL,
  hands: LEATHER,
  trousers: IVORY,
  cape: RED,
  blade: BLADE,
  streak: [0xffffff, 0xa9e4ff],
  shield: (x, y) => (Math.hypot(x, y) > 0.78 ? STEEL : Math.hypot(x, y) < 0.33 ? GOLD : BLUE),
}

export const GOBLIN = {
  drawHead: goblinHead,
  tunic: PLUM,
  armor: IRON,
  hands: EMBER,
  trousers: EMBER,
  blade: STEEL,
  streak: [0xfff0a0, 0xff8a66],
  shield: (x, y) => (Math.hypot(x, y) > 0.8 || Math.hypot(x, y) < 0.3 ? IRON : LEATHER),
}

function skeleton(floor, pose) {
  // The feet slide forwards in a fall, so that the body comes to rest over the pivot.
  const root = floor.move(0, 0, pose.topple / 7).lean(-pose.topple)
  const hip = root.move(...pose.hip).snap()
  const chest = hip.lean(pose.lean).yaw(pose.twist)
  // In profile the head cheats towards the camera, so that the face still shows.
  const cheat = -28 * floor.axes[2][0] ** 3
  const head = hip
    .lean(pose.lean)
    .move(0, 15.2, 0.3)
    .yaw(pose.twist * 0.2 + cheat)
    .lean(pose.nod - 17)
    .snap()
  const arm = (side, [heading, elevation, reach]) => {
    const shoulder = chest.point(side * 4.8, 7, 0)
    const hand = root.at(shoulder).aim(heading, elevation).point(0, 0, reach)
    return { shoulder, hand, elbow: joint(shoulder, hand, 3.8, chest.direction([side * 0.6, -0.4, -1])) }
  }
  const right = arm(-1, pose.swordHand)
  const left = arm(1, pose.shieldHand)
  // A carried sword that would point at the camera, and be lost against the body, cheats outwards.
  const [heading, elevation] = pose.blade
  const lost = pose.carried && elevation > 45 && root.aim(heading, 0).axes[2][2] > 0.78
  const sword = root.at(right.hand).aim(lost ? heading - 55 : heading, elevation)
  return { root, hip, chest, head, right, left, sword, shield: root.at(left.hand).yaw(pose.shieldHand[0] * 0.7 + 15) }
}

export function drawLeg(canvas, root, top, [x, y, z, tilt], trousers, boots) {
  const foot = root.move(x, y + 1.7, z).lean(tilt)
  const knee = joint(top, foot.origin, 4.5, root.axes[2])
  canvas.rod(top, knee, 2.1, 1.8, trousers)
  canvas.rod(knee, foot.origin, 1.8, 1.6, trousers)
  canvas.rod(mix(knee, foot.origin, 0.65), foot.origin, 1.9, 1.8, boots)
  canvas.ball(foot.move(0, -0.3, 1.1), [1.9, 1.6, 3], boots)
}

export function drawLegs(canvas, floor, pose, outfit) {
  const { root, hip } = skeleton(floor, pose)
  canvas.shadow(floor.origin, 9 + pose.topple / 20, 4)
  canvas.ball(hip, [3.8, 2.6, 3], outfit.trousers)
  drawLeg(canvas, root, hip.point(2.2, -0.4, 0), pose.leftFoot, outfit.trousers, LEATHER)
  drawLeg(canvas, root, hip.point(-2.2, -0.4, 0), pose.rightFoot, outfit.trousers, LEATHER)
}

function drawCape(canvas, chest, wind, material) {
  let cloth = chest.move(0, 8, -3.4).lean(wind * 0.7 + 6)
  for (const halfWidth of [3.4, 4, 4.5, 4.8]) {
    canvas.ball(cloth.move(0, -1.4, 0), [halfWidth, 2.6, 1.1], material)
    cloth = cloth.move(0, -2.2, 0).lean(wind * 0.15)
  }
}

export function drawTorso(canvas, floor, pose, outfit) {
  const { chest, head, right, left, sword, shield } = skeleton(floor, pose)
  canvas.ball(chest.move(0, 5, 0), [4.8, 4.8, 3.8], outfit.tunic)
  canvas.ball(chest.move(0, 1, 0), [4.9, 3, 4], (x, y, z) => {
    if (y < 0.1 || y > 0.65) return outfit.tunic
    return z > 0 && Math.abs(x) < 0.25 ? GOLD : LEATHER
  })
  if (outfit.cape) drawCape(canvas, chest, pose.wind, outfit.cape)
  for (const { shoulder, elbow, hand } of [left, right]) {
    canvas.ball(chest.at(shoulder), 2.4, outfit.armor)
    canvas.rod(shoulder, elbow, 1.6, 1.5, outfit.tunic)
    canvas.rod(elbow, hand, 1.5, 1.4, outfit.armor)
    canvas.ball(chest.at(hand), 1.8, outfit.hands)
  }
  outfit.drawHead(canvas, head, pose)
  canvas.ball(shield.move(0, 0.5, 1.8).lean(-12), [4.3, 4.8, 1.3], outfit.shield)
  canvas.rod(sword.point(0, 0, -2.4), sword.point(0, 0, 2), 0.9, 0.8, GOLD)
  canvas.rod(sword.point(-1.8, -1.8, 2.4), sword.point(1.8, 1.8, 2.4), 0.9, 0.9, GOLD)
  canvas.rod(sword.point(0, 0, 3.5), sword.point(0, 0, BLADE_LENGTH - 3), 1.15, 1.25, outfit.blade)
  canvas.rod(sword.point(0, 0, BLADE_LENGTH - 3), sword.point(0, 0, BLADE_LENGTH), 1.25, 0.6, outfit.blade)
}

/** The pixel at the tip of the blade. */
export function bladeTip(canvas, floor, pose) {
  return canvas.locate(skeleton(floor, pose).sword.point(0, 0, BLADE_LENGTH))
}

/** Draws the crescent that the blade sweeps between two poses, and returns the rectangle around it. */
export function drawStreak(canvas, floor, from, to, outfit) {
  const touched = []
  for (let t = 0.2; t <= 1; t += 1 / 256) {
    const { sword } = skeleton(floor, mix(from, to, t))
    const thickness = 11 * t * t
    for (let inset = 0; inset < thickness; inset += 0.4) {
      const point = sword.point(0, 0, BLADE_LENGTH + 2 - inset)
      for (const lift of [0, 0.8]) {
        canvas.speck(add(point, scale([0, 1, -1], lift)), outfit.streak[inset < thickness * 0.55 ? 0 : 1])
      }
      if (t > 0.5) touched.push(canvas.locate(point), canvas.locate(sword.origin))
    }
  }
  const [xs, ys] = [0, 1].map((axis) => touched.map((pixel) => pixel[axis]))
  const [x, y] = [Math.min(...xs) - 2, Math.min(...ys) - 2]
  return { x, y, w: Math.max(...xs) + 3 - x, h: Math.max(...ys) + 3 - y }
}
