// The fox's animations. Angles are degrees anticlockwise from the setup pose, and y points up.
import { BREATH, round } from './body.js'
import { colors, cycle, shows, through } from './keys.js'

const wave = (phase) => Math.cos(phase * 2 * Math.PI)
const smooth = (t) => t * t * (3 - 2 * t)

/** A chain that curls by `curl` degrees a bone, with a ripple running down it. */
const ripple = (name, base, curl, size, phase) => ({
  [`${name}1`]: base + size * 0.7 * wave(phase),
  [`${name}2`]: curl + size * wave(phase - 0.16),
  [`${name}3`]: curl + size * wave(phase - 0.32),
})

/** One foot: on the ground from `front` to `back` for the first `stance` of the lap, then through the air. */
function stride(side, phase, { stance, front, back, lift, kick }) {
  const center = side === 'near' ? 7 : -7
  const pose = (x, y, angle) => ({ [`step-${side}.translate`]: [center + x, y], [`foot-${side}`]: angle })
  if (phase < stance) {
    const t = phase / stance
    const heel = Math.max(0, t - 0.6) / 0.4
    return pose(front + (back - front) * t, 12 * heel ** 2, 16 * Math.max(0, 1 - t * 4) - t - 27 * heel ** 2)
  }
  const t = (phase - stance) / (1 - stance)
  const arc = Math.sin(Math.PI * t)
  const x = back + (front - back) * smooth(t) - kick * Math.sin(2 * Math.PI * t)
  return pose(x, 12 * (1 - t) + lift * arc * (1.25 - 0.6 * t), -28 + 44 * smooth(t) - lift * 1.4 * arc * (1 - t))
}

const strides = (phase, gait) => ({ ...stride('near', phase, gait), ...stride('far', (phase + 0.5) % 1, gait) })
const steps = (seconds, force) =>
  ['near', 'far'].map((foot, i) => ({
    time: round(seconds * (0.05 + i / 2)),
    name: 'step',
    int: i,
    float: force,
    string: foot,
  }))

const STANDING = {
  'hip.translate': [0, -3],
  hip: 0,
  torso: -2,
  chest: 0,
  head: 2,
  'arm-near': -14,
  'forearm-near': 44,
  'hand-near': 14,
  'arm-far': 14,
  'forearm-far': 26,
  'step-near.translate': [-11, 0],
  'step-far.translate': [9, 0],
  'foot-near': 0,
  'foot-far': 0,
  ...ripple('tail', -4, -24, 0, 0),
  ...ripple('scarf', 34, 12, 0, 0),
}

const idle = {
  bones: cycle(2.4, 8, (phase) => ({
    ...STANDING,
    'hip.translate': [0, -4 + 1.8 * wave(phase)],
    torso: -2 + 1.5 * wave(phase - 0.1),
    head: 2 + 2.5 * wave(phase - 0.25),
    'arm-near': -14 - 3 * wave(phase - 0.15),
    'forearm-near': 44 - 4 * wave(phase - 0.25),
    'arm-far': 14 + 3 * wave(phase - 0.15),
    ...ripple('tail', -4, -24, 9, phase),
    ...ripple('scarf', 34, 12, 6, phase + 0.3),
  })),
  slots: { eyes: shows([1.5, 'eyes-shut'], [1.62, 'eyes-open']) },
  attachments: {
    default: {
      jacket: {
        jacket: {
          deform: [
            { vertices: BREATH.map(round), curve: [0.4, 0, 0.8, 1] },
            { time: 1.2, curve: [1.6, 0, 2, 1] },
            { time: 2.4, vertices: BREATH.map(round) },
          ],
        },
      },
    },
  },
}

const walk = {
  bones: cycle(0.9, 18, (phase) => ({
    ...strides(phase, { stance: 5 / 9, front: 32, back: -36, lift: 14, kick: 4 }),
    'hip.translate': [0, -5 - 3.5 * wave(2 * phase - 0.15)],
    torso: -5 - 1.5 * wave(2 * phase - 0.3),
    chest: 2 * wave(phase),
    head: 4 - 2 * wave(phase) + 2 * wave(2 * phase - 0.1),
    'arm-near': -6 - 26 * wave(phase - 0.03),
    'forearm-near': 40 - 14 * wave(phase - 0.12),
    'hand-near': 10,
    'arm-far': 4 + 30 * wave(phase - 0.03),
    'forearm-far': 30 + 16 * wave(phase - 0.12),
    ...ripple('tail', 0, -17, 6, 2 * phase),
    ...ripple('scarf', 20, 2, 7, 2 * phase),
  })),
  events: steps(0.9, 0.5),
}

const run = {
  bones: cycle(0.54, 18, (phase) => ({
    ...strides(phase, { stance: 1 / 3, front: 32, back: -42, lift: 44, kick: 30 }),
    'hip.translate': [4, -6 - 8 * wave(2 * phase - 0.3)],
    torso: -17 - 2.5 * wave(2 * phase - 0.4),
    chest: -2 + 3 * wave(phase),
    head: 14 - 3 * wave(phase) + 3 * wave(2 * phase - 0.2),
    'ear-near': 20,
    'ear-far': 26,
    'arm-near': -6 - 52 * wave(phase + 0.04),
    'forearm-near': 76 - 16 * wave(phase - 0.06),
    'hand-near': 0,
    'arm-far': 6 + 56 * wave(phase + 0.04),
    'forearm-far': 78 + 16 * wave(phase - 0.06),
    ...ripple('tail', -2, -4, 7, 2 * phase),
    ...ripple('scarf', 4, 0, 12, 2 * phase + 0.2),
  })),
  slots: { mouth: shows([0, 'mouth-open']) },
  physics: { scarf3: { strength: [{ value: 160 }] } },
  events: steps(0.54, 1),
}

/** A pose of no length: the arm follows the bone `target`. */
const aim = {
  bones: through([[0, { 'forearm-near': 4, 'hand-near': -4 }]]),
  ik: { aim: [{ mix: 1 }] },
}

/** Starts and ends in the setup pose, so that it can be added to any other. */
const recoil = {
  bones: through([
    [0, { 'forearm-near': 0, 'hand-near': 0, chest: 0, head: 0, 'arm-near.translate': [0, 0] }],
    [0.06, { 'forearm-near': 9, 'hand-near': 7, chest: 5, head: -3, 'arm-near.translate': [0, 10] }],
    [0.32, { 'forearm-near': 0, 'hand-near': 0, chest: 0, head: 0, 'arm-near.translate': [0, 0] }],
  ]),
  slots: {
    flash: shows([0, 'flash'], [0.12, null]),
    glow: { rgba: colors([0, 'ffffffff'], [0.1, 'ff7d70ff'], [0.32, '2fb6e8ff']) },
  },
  attachments: { default: { flash: { flash: { sequence: [{ mode: 'once', delay: 0.04 }] } } } },
  events: [{ name: 'fire', int: 12, string: 'bolt' }],
}

const greet = {
  bones: through([
    [0, { 'arm-far': 14, 'forearm-far': 26, 'hand-far': 0, chest: 0, head: 2, 'arm-far.translate': [0, 0] }],
    [0.25, { 'arm-far': 88, 'forearm-far': 48, 'hand-far': 10, chest: 7, head: 12, 'arm-far.translate': [2, -12] }],
    ...[0, 1, 2, 3].map((i) => [0.42 + i * 0.17, { 'forearm-far': i % 2 ? 52 : -6, 'hand-far': i % 2 ? 20 : -20 }]),
    [1.05, { 'arm-far': 84, chest: 5, head: 15, 'arm-far.translate': [2, -12] }],
    [1.35, { 'arm-far': 14, 'forearm-far': 26, 'hand-far': 0, chest: 0, head: 2, 'arm-far.translate': [0, 0] }],
  ]),
  slots: {
    eyes: shows([0.15, 'eyes-shut'], [1.15, 'eyes-open']),
    mouth: shows([0.1, 'mouth-open'], [1.2, 'mouth-smile']),
  },
  // The raised paw passes in front of the snout.
  drawOrder: [
    { time: 0.2, offsets: ['hand-far', 'forearm-far'].map((slot) => ({ slot, offset: 16 })) },
    { time: 1.15 },
  ],
}

const flinch = {
  bones: through([
    [0, { torso: 0, head: 0, 'arm-far': 0, 'hip.translate': [0, 0], 'head.scale': [1, 1] }],
    [0.07, { torso: 17, head: 12, 'arm-far': 45, 'hip.translate': [-9, -7], 'head.scale': [1.1, 0.92] }],
    [0.24, { torso: -4, head: -6, 'head.scale': [0.97, 1.03] }],
    [0.45, { torso: 0, head: 0, 'arm-far': 0, 'hip.translate': [0, 0], 'head.scale': [1, 1] }],
  ]),
  slots: {
    eyes: shows([0, 'eyes-tight'], [0.32, 'eyes-open']),
    head: { rgb: colors([0, 'ffffff'], [0.05, 'ff7f7f'], [0.35, 'ffffff']) },
    jacket: { rgba: colors([0, 'ffffffff'], [0.05, 'ff7f7fff'], [0.35, 'ffffffff']) },
  },
}

/** In the air, with the hip at a height and turned by an angle, and the feet `reach` from it. */
function airborne(height, angle, reach) {
  const foot = (side, x, lead) => {
    const radians = ((angle + lead - 90) * Math.PI) / 180
    const offset = [Math.cos(radians) * reach - x, 85 + height + Math.sin(radians) * reach]
    return { [`step-${side}.translate`]: offset, [`foot-${side}`]: angle - 25 }
  }
  return { 'hip.translate': [0, height], hip: angle, ...foot('near', -9, -12), ...foot('far', 11, 14) }
}

const CROUCHED = { ...STANDING, 'hip.translate': [-4, -34], torso: -24, head: 10, 'arm-near': -40, 'arm-far': -30 }
const turned = (pose) => ({ ...pose, hip: -360, 'foot-near': -360, 'foot-far': -360 })

/** A somersault that carries the root bone forward. */
const leap = {
  bones: through([
    [0, { ...STANDING, 'root.translate': [0, 0], 'shadow.scale': [1, 1] }],
    [0.15, { ...CROUCHED, 'root.translate': [6, 0], 'shadow.scale': [1.1, 1.1] }],
    [0.24, { ...airborne(30, -18, 84), torso: -6, 'arm-near': 120, 'arm-far': 140 }],
    ...[0, 1, 2, 3, 4, 5, 6].map((i) => {
      const t = (i + 1) / 8
      return [0.24 + t * 0.5, airborne(30 + 440 * t * (1 - t), -18 - 324 * t, 84 - 42 * Math.sin(Math.PI * t) ** 0.5)]
    }),
    [0.5, { torso: -30, head: -14, 'arm-near': 30, 'arm-far': 50, 'shadow.scale': [0.6, 0.6] }],
    [0.74, { ...airborne(24, -342, 82), torso: -10, head: 6, 'arm-near': 50, 'arm-far': 80 }],
    [0.8, { 'step-near.translate': [-11, 0], 'step-far.translate': [9, 0], 'root.translate': [292, 0] }],
    [0.87, { ...turned(CROUCHED), 'shadow.scale': [1.1, 1.1] }],
    [1.1, { ...turned(STANDING), 'root.translate': [300, 0], 'shadow.scale': [1, 1] }],
  ]),
  slots: {
    eyes: shows([0.3, 'eyes-tight'], [0.7, 'eyes-open']),
    shadow: {
      alpha: [
        [0.15, 1],
        [0.5, 0.5],
        [0.8, 1],
      ].map(([time, value]) => ({ time, value })),
    },
  },
  physics: { tail3: { reset: [{ time: 0.8 }] } },
  events: [{ time: 0.8, name: 'land', float: 1.5 }],
}

export const events = { step: {}, fire: {}, land: { string: 'both' } }
export const animations = { idle, walk, run, aim, recoil, greet, flinch, leap }
