// The fox's bones, slots, constraints and skins, in the shape of a Spine export.
import { COATS } from './parts.js'

const RADIANS = Math.PI / 180
export const round = (value) => Math.round(value * 1000) / 1000

/** Bones that follow each other in a straight line. */
const chain = (name, parent, [x, y], angle, length) =>
  [0, 1, 2].map((i) => [
    `${name}${i + 1}`,
    i ? `${name}${i}` : parent,
    x + Math.cos(angle * RADIANS) * length * i,
    y + Math.sin(angle * RADIANS) * length * i,
    angle,
    length,
  ])

const limbs = (side, hip, shoulder) => [
  [`thigh-${side}`, 'hip', hip, 100, -90, 44],
  [`shin-${side}`, `thigh-${side}`, hip, 56, -90, 42],
  [`foot-${side}`, `shin-${side}`, hip, 14, 0, 30],
  [`step-${side}`, 'root', hip, 15, 0, 0],
  [`arm-${side}`, 'chest', shoulder, 162, -90, 32],
  [`forearm-${side}`, `arm-${side}`, shoulder, 130, -90, 27],
  [`hand-${side}`, `forearm-${side}`, shoulder, 103, -90, 14],
]

/** Name, parent, and in the setup pose x, y and angle in the skeleton's space (y up), then length. */
const BONES = [
  ['root', undefined, 0, 0, 0, 0],
  ['shadow', 'root', 4, 0, 0, 0],
  ['target', 'root', 300, 162, 0, 0],
  ['hip', 'root', 0, 100, 0, 0],
  ['torso', 'hip', 0, 104, 90, 38],
  ['chest', 'torso', 0, 142, 90, 34],
  ['head', 'chest', 2, 176, 90, 90],
  ['ear-near', 'head', -20, 256, 108, 58],
  ['ear-far', 'head', 24, 260, 80, 58],
  ...limbs('near', -9, -12),
  ...limbs('far', 11, 14),
  ['muzzle', 'hand-near', 1, 39, -90, 0],
  ...chain('tail', 'hip', [-22, 106], 172, 44),
  ...chain('scarf', 'chest', [-22, 176], 195, 29),
]
const placeOf = (name) => BONES.find((bone) => bone[0] === name).slice(2)

function toLocal(bone, x, y) {
  const [originX, originY, angle] = placeOf(bone)
  const [cos, sin] = [Math.cos(angle * RADIANS), Math.sin(angle * RADIANS)]
  return [round((x - originX) * cos + (y - originY) * sin), round((y - originY) * cos - (x - originX) * sin)]
}

export const bones = BONES.map(([name, parent, worldX, worldY, angle, length]) => {
  if (!parent) return { name }
  const [x, y] = toLocal(parent, worldX, worldY)
  // Feet keep their own angle to the ground, whatever the leg does.
  if (name.startsWith('foot')) return { name, parent, x, y, length, inherit: 'noRotationOrReflection' }
  return { name, parent, x, y, length, rotation: angle - placeOf(parent)[2] }
})

/** A picture on its bone, turned by `rotation` degrees. */
function region(path, { box: [left, top, width, height] }, rotation = 0) {
  const [x, y] = [left + width / 2, -top - height / 2]
  const [cos, sin] = [Math.cos(rotation * RADIANS), Math.sin(rotation * RADIANS)]
  return { path, x: round(x * cos - y * sin), y: round(x * sin + y * cos), rotation, width, height }
}

/** A picture as a grid. `vertex` gives the entries of a point of it, from that point's x and y (up). */
function mesh(path, { box: [left, top, width, height] }, columns, rows, vertex) {
  const [uvs, vertices, triangles] = [[], [], []]
  for (let row = 0; row <= rows; row++) {
    for (let column = 0; column <= columns; column++) {
      uvs.push(round(column / columns), round(row / rows))
      vertices.push(...vertex(left + (width * column) / columns, -top - (height * row) / rows).map(round))
      const [corner, below] = [row * (columns + 1) + column, (row + 1) * (columns + 1) + column]
      if (row < rows && column < columns) triangles.push(corner, below, corner + 1, corner + 1, below, below + 1)
    }
  }
  return { type: 'mesh', path, uvs, vertices, triangles, width, height }
}

/** A picture that bends along a chain of three bones. */
function ribbon(path, part, name) {
  const first = BONES.findIndex((bone) => bone[0] === `${name}1`)
  const length = placeOf(`${name}1`)[3]
  return mesh(path, part, 10, 2, (x, y) => {
    const along = Math.min(2, Math.max(0, x / length - 0.5))
    const bone = Math.min(1, Math.floor(along))
    const share = along - bone
    return [2, first + bone, x - bone * length, y, 1 - share, first + bone + 1, x - (bone + 1) * length, y, share]
  })
}

/** The jacket's grid: for each point, how far it moves for a full breath, in the space of its bone. */
export const BREATH = [0, 0.8, 1, 0.3, 0].flatMap((row) => [-2, 0, 4].flatMap((column) => [0, -row * column]))

const FAR = 'c9c4e0ff'
const leg = (side, color) => [
  { name: `thigh-${side}`, attachment: 'thigh', color },
  { name: `shin-${side}`, attachment: 'shin', color },
  { name: `foot-${side}`, attachment: 'boot', color },
]
const arm = (side, color, ...held) => [
  { name: `arm-${side}`, attachment: 'sleeve', color },
  ...held,
  { name: `hand-${side}`, attachment: 'paw', color },
  { name: `forearm-${side}`, attachment: 'cuff', color },
]

/** Back to front. A slot is on the bone of its own name, unless it names another. */
export const slots = [
  { name: 'shadow', attachment: 'shadow' },
  { name: 'scarf', bone: 'scarf1', attachment: 'scarf' },
  ...arm('far', FAR),
  { name: 'tail', bone: 'tail1', attachment: 'tail' },
  ...leg('far', FAR),
  ...leg('near'),
  { name: 'jacket', bone: 'torso', attachment: 'jacket' },
  { name: 'collar', bone: 'chest', attachment: 'collar' },
  { name: 'ear-far', attachment: 'ear', color: FAR },
  { name: 'ear-near', attachment: 'ear' },
  { name: 'head', attachment: 'head' },
  { name: 'eyes', bone: 'head', attachment: 'eyes-open' },
  { name: 'mouth', bone: 'head', attachment: 'mouth-smile' },
  ...arm(
    'near',
    undefined,
    { name: 'blaster', bone: 'hand-near', attachment: 'blaster' },
    { name: 'glow', bone: 'hand-near', attachment: 'glow', color: '2fb6e8ff' },
  ),
  { name: 'flash', bone: 'muzzle' },
].map((slot) => ({ bone: slot.name, ...slot }))

export const ik = [
  ...['near', 'far'].map((side) => ({
    name: `leg-${side}`,
    bones: [`thigh-${side}`, `shin-${side}`],
    target: `step-${side}`,
    bendPositive: false,
  })),
  { name: 'aim', bones: ['arm-near'], target: 'target', mix: 0 },
]

const springs = (names, settings) => names.map((bone) => ({ name: bone, bone, rotate: 1, ...settings }))
export const physics = [
  ...springs(['ear-near', 'ear-far'], { inertia: 0.35, strength: 220, damping: 0.8, limit: 700 }),
  ...springs(['tail2', 'tail3'], { inertia: 0.4, strength: 130, damping: 0.82, limit: 700 }),
  ...springs(['scarf2', 'scarf3'], { inertia: 0.4, strength: 90, damping: 0.82, limit: 700 }),
]

const UPRIGHT = /^(head|ear|eyes|mouth)/

/** `parts` holds every picture by its path in the atlas. */
export function skins(parts) {
  function attach(name, path) {
    const part = parts[path]
    if (name === 'tail' || name === 'scarf') return ribbon(path, part, name)
    if (name === 'jacket') return mesh(path, part, 2, 4, (x, y) => [y, -x])
    if (name === 'collar') return { ...region(path, part, -90), x: 29 }
    return region(path, part, UPRIGHT.test(name) ? -90 : 0)
  }
  const choices = { eyes: ['eyes-open', 'eyes-shut', 'eyes-tight'], mouth: ['mouth-smile', 'mouth-open'] }
  function skin(name, prefix) {
    const attachments = {}
    for (const slot of slots) {
      const names = (choices[slot.name] ?? [slot.attachment]).filter((name) => parts[prefix + name])
      if (names.length)
        attachments[slot.name] = Object.fromEntries(names.map((name) => [name, attach(name, prefix + name)]))
    }
    return { name, attachments }
  }
  const shared = skin('default', '')
  shared.attachments.flash = {
    flash: { ...region('flash', parts.flash1), sequence: { count: 3, start: 1, digits: 1 } },
  }
  return [shared, ...Object.keys(COATS).map((coat) => skin(coat, `${coat}/`))]
}
