// The fighter's clips, as poses. The figure faces +z and its left is +x.
import { cos, mix, sin } from './space.js'

const REST = {
  hip: [0, 10.4, 0],
  lean: 0,
  twist: 0,
  nod: 0,
  /** Tips the whole figure over backwards. */
  topple: 0,
  /** Ankles, from the ground, then the tilt of the foot. */
  leftFoot: [2.8, 0, 0.8, 0],
  rightFoot: [-2.8, 0, -0.8, 0],
  /** Heading, elevation and reach from the shoulder. */
  swordHand: [-42, -45, 7],
  shieldHand: [45, -50, 6],
  /** Heading and elevation. */
  blade: [-48, 60],
  /** How far the cape and the plume stream out, in degrees. */
  wind: 10,
  /** 1 when the sword is only being carried. */
  carried: 0,
  /** 1 shuts the eyes. */
  wince: 0,
}

const frame = (duration, pose, extras) => ({ duration, pose: { ...REST, ...pose }, ...extras })

/** A foot slides back at a steady pace while it is planted, then swings forwards through the air. */
function footstep(phase, side, { heading, stride, lift, planted, width }) {
  const swing = Math.max(0, (phase - planted) / (1 - planted))
  const along = stride * (swing > 0 ? -cos(swing * 180) : 1 - (2 * phase) / planted)
  const tilt = swing > 0 ? mix(55, -20, swing) : 0
  return [side * width + along * sin(heading), lift * sin(swing * 180), along * cos(heading), tilt * cos(heading)]
}

/** Eight frames with the left foot landing on the first and the right on the fifth, so that all gaits keep in step. */
function gait(duration, options) {
  const { heading, lean, swing, bob, wind, carry = REST.blade, arms = -58 } = options
  return Array.from({ length: 8 }, (_, i) => {
    const sway = cos(i * 45) * cos(heading)
    const pose = {
      hip: [0, 10.4 + bob[i % 4], 0],
      lean,
      nod: -lean * 0.7,
      twist: sway * swing * 0.4,
      leftFoot: footstep(i / 8, 1, options),
      rightFoot: footstep(((i + 4) % 8) / 8, -1, options),
      swordHand: [-55 + sway * swing * 1.6, arms, 6.5],
      shieldHand: [65 + sway * swing * 1.4, arms, 6],
      blade: [carry[0] + sway * 6, carry[1] + sway * 9],
      carried: 1,
      wind: wind + sin(i * 90 - 60) * 7,
    }
    return frame(duration, pose, i % 4 === 0 ? { marker: 'step' } : {})
  })
}

const WALK = { heading: 0, stride: 5.4, lift: 2.8, planted: 0.5, width: 2.5, lean: 4, swing: 26, wind: 20 }
const walk = (options) => gait(80, { ...WALK, bob: [-0.9, -0.6, 0.4, 0.3], ...options })
const strafe = (heading) => walk({ heading, stride: 2.6, width: 3.8, lean: 0, wind: 12, carry: [-40, 66] })
const RUN = { stride: 7.5, lift: 5.5, planted: 0.3, lean: 20, swing: 38, wind: 58, arms: -38, carry: [-150, 12] }

const LUNGE_LEFT = { leftFoot: [3, 0, 5.5, 0], rightFoot: [-3, 0, -3.5, 20] }
const LUNGE_RIGHT = { leftFoot: [3, 0, -3.5, 20], rightFoot: [-3, 0, 5.5, 0] }
const AIRBORNE = { leftFoot: [3, 6.5, 3, 10], rightFoot: [-3, 5, -3, 50] }

/** A flat cut with the blade at a heading. `effort` 0..1 is how deep the lunge is. */
function cut(heading, elevation, effort, feet) {
  return {
    ...(effort > 0.3 ? feet : {}),
    hip: [0, 10 - effort * 1.4, effort * 2.5 - 0.5],
    lean: effort * 14 - 2,
    nod: effort * -8,
    twist: heading * 0.45 + 12,
    swordHand: [heading * 0.85, elevation * 0.6 - 12, 7.5],
    shieldHand: [85 + heading * 0.4, -35, 6],
    blade: [heading, elevation],
    wind: 12 + effort * 30,
  }
}

/** An overhead chop with the blade at an elevation. */
function chop(elevation, height, lean, feet) {
  return {
    ...feet,
    hip: [0, height, 1 + lean / 12],
    lean,
    nod: -lean * 0.5,
    twist: 20 - elevation * 0.25,
    swordHand: [-8 - Math.max(0, elevation) * 0.35, Math.min(70, elevation * 0.7 - 8), 8],
    shieldHand: [100, -20, 6],
    blade: [4, elevation],
    wind: 30 + Math.abs(lean),
  }
}

function reel(amount, pose) {
  return {
    hip: [0, 10.4 - amount, amount * -2.5],
    lean: amount * -20,
    nod: amount * -8,
    leftFoot: [3, amount * 2, 2.5, amount * -30],
    rightFoot: [-3, 0, -2.5, 0],
    swordHand: [-70, -45 + amount * 45, 7],
    shieldHand: [70, -45 + amount * 45, 7],
    blade: [-40 - amount * 35, 45],
    wind: 10 - amount * 10,
    wince: Math.round(amount),
    ...pose,
  }
}

function topple(angle, height) {
  const sprawl = {
    swordHand: [-85, -10, 7],
    shieldHand: [85, -20, 7],
    blade: [-90, -25],
    wind: 0,
    lean: 6,
    nod: 10 + angle * 0.4,
  }
  return reel(1, { ...sprawl, topple: angle, hip: [0, 10, height], rightFoot: [-3, 1, 2, -20] })
}

const breath = (duration, sink, wind) =>
  frame(duration, { hip: [0, 10.4 - sink, 0], blade: [-48, 60 - sink * 4], carried: 1, wind })

/** `streak` draws the blade's path since the frame before, and gives the frame a hitbox. `marker` becomes cel data. */
export const MOVES = {
  idle: [breath(360, 0, 10), breath(160, 0.7, 15), breath(360, 1.1, 18), breath(160, 0.5, 13)],
  walk: walk(),
  run: gait(60, { ...WALK, ...RUN, bob: [-0.8, -1.4, 0.8, 1.4] }),
  back: walk({ heading: 180, stride: 4.2, lean: -5, swing: 14, wind: 6, carry: [-40, 66] }),
  strafeLeft: strafe(90),
  strafeRight: strafe(-90),
  slash: [
    frame(60, cut(-85, 35, 0)),
    frame(80, cut(-125, 22, 0.1)),
    frame(50, cut(25, -14, 0.9, LUNGE_RIGHT), { streak: true, marker: 'whoosh' }),
    frame(60, cut(85, -8, 1, LUNGE_RIGHT), { streak: true }),
    frame(110, cut(98, -8, 0.9, LUNGE_RIGHT)),
    frame(90, cut(25, 25, 0.2)),
  ],
  backhand: [
    frame(50, cut(85, -5, 0.2)),
    frame(70, cut(118, -14, 0.1)),
    frame(50, cut(-25, -14, 0.9, LUNGE_LEFT), { streak: true, marker: 'whoosh' }),
    frame(60, cut(-95, 18, 1, LUNGE_LEFT), { streak: true }),
    frame(110, cut(-112, 24, 0.9, LUNGE_LEFT)),
    frame(90, cut(-60, 36, 0.2)),
  ],
  smash: [
    frame(80, chop(70, 8, 8)),
    frame(70, chop(120, 14.5, -8, AIRBORNE)),
    frame(100, chop(150, 16, -14, AIRBORNE)),
    frame(50, chop(35, 12.5, 12, AIRBORNE), { streak: true, marker: 'whoosh' }),
    frame(70, chop(-20, 7.5, 28, LUNGE_RIGHT), { streak: true, marker: 'impact' }),
    frame(170, chop(-22, 7.2, 30, LUNGE_RIGHT)),
    frame(100, chop(15, 9.5, 10)),
  ],
  flinch: [frame(70, reel(1)), frame(130, reel(0.8)), frame(90, reel(0.3))],
  fall: [
    frame(90, reel(1)),
    frame(80, topple(30, 1)),
    frame(70, topple(62, 3)),
    frame(70, topple(86, 3), { marker: 'thud' }),
    frame(80, topple(78, 4.5)),
    frame(300, topple(86, 3)),
  ],
}

const leap = (wind, pose) => ({ ...AIRBORNE, hip: [0, 12, 0], blade: [-150, 20], wind, ...pose })
const crouch = (depth) => ({ hip: [0, 10.4 - depth, 0], lean: depth * 6, nod: depth * -4, blade: [-48, 40], wind: 0 })
const DANGLING = { leftFoot: [3, 2, 3, 20], rightFoot: [-3, 3.5, -2, 45], shieldHand: [70, 5, 7], blade: [-60, 70] }

/** What the fighter does when seen from the side. `muzzle` gives the frame a point at the tip of the blade. */
export const SIDE_MOVES = {
  idle: MOVES.idle,
  run: MOVES.run,
  jump: [frame(90, leap(0, { lean: 10 })), frame(120, leap(20, { lean: 4 }))],
  drop: [frame(90, leap(95, DANGLING)), frame(90, leap(115, DANGLING))],
  land: [frame(60, crouch(3.2)), frame(70, crouch(2)), frame(50, crouch(0.8))],
  slash: MOVES.slash,
  backhand: MOVES.backhand,
  smash: MOVES.smash,
  shoot: [
    frame(70, cut(-40, 30, 0), { muzzle: true }),
    frame(90, cut(0, 4, 0.8, LUNGE_RIGHT), { muzzle: true, marker: 'fire' }),
    frame(80, cut(0, 22, 0.4, LUNGE_RIGHT), { muzzle: true }),
    frame(80, cut(-25, 40, 0.1), { muzzle: true }),
  ],
}
