import { GOLD, GRASS, IVORY, LEAF, LEATHER, RED, STONE, STRAW } from './palette.js'
import { cos, ground, noise, sin } from './space.js'

const floor = ground()

/** Small balls spread evenly over a dome, which read as clumps of leaves. */
function foliage(canvas, center, radius, clumps, seed) {
  canvas.ball(center, radius * 0.9, LEAF)
  for (let i = 0; i < clumps; i++) {
    const elevation = (Math.asin(1 - (1.45 * (i + 0.5)) / clumps) * 180) / Math.PI
    const clump = center.aim(i * 137.5 + seed * 50, elevation).move(0, 0, radius * 0.8)
    canvas.ball(clump, radius * (0.27 + noise(seed, i) * 0.14), LEAF)
  }
}

function tree(canvas) {
  canvas.shadow(floor.origin, 20, 7)
  canvas.rod(floor.point(0, 1, 0), floor.point(1, 24, 0), 4, 2.8, LEATHER)
  for (const heading of [-80, 10, 100]) {
    canvas.rod(floor.point(0, 4, 0), floor.yaw(heading).point(0, 0.5, 6), 2.4, 1.2, LEATHER)
  }
  foliage(canvas, floor.move(0, 36, 0), 20, 42, 1)
}

function bush(canvas) {
  canvas.shadow(floor.origin, 14, 5)
  foliage(canvas, floor.move(-4, 5, 0), 8, 12, 2)
  foliage(canvas, floor.move(5, 4, 2), 6.5, 10, 3)
  for (const [x, y] of [
    [-7, 8],
    [-1, 9],
    [6, 5],
    [-3, 4],
  ])
    canvas.speck([x, y, 20], RED[3])
}

function rock(canvas) {
  canvas.shadow(floor.origin, 12, 4.5)
  canvas.box(floor.move(-1, 3, 0).yaw(32).roll(12).lean(8), [5.5, 4, 4.5], STONE)
  canvas.box(floor.move(7, 1.5, 3).yaw(-25).roll(-15), [2.5, 2, 2.5], STONE)
}

function dummy(canvas, tilt) {
  const post = floor.roll(tilt)
  canvas.shadow(floor.origin, 8, 3.5)
  canvas.rod(post.origin, post.point(0, 20, 0), 1.6, 1.6, LEATHER)
  canvas.rod(post.point(-10, 19, 0), post.point(10, 19, 0), 1.3, 1.3, LEATHER)
  canvas.ball(post.move(0, 15, 0).lean(-20), [6, 7, 4.5], (x, y) => {
    const ring = Math.hypot(x, y * 1.15)
    return ring < 0.25 || (ring > 0.48 && ring < 0.72) ? RED : ring < 0.72 ? IVORY : STRAW
  })
  canvas.ball(post.move(0, 27, 0), 4.8, STRAW)
  for (const side of [-2, 1.5]) canvas.speck(post.point(side, 28, 6), LEATHER[0])
}

function flag(canvas, phase) {
  canvas.shadow(floor.origin, 5, 2)
  canvas.rod(floor.origin, floor.point(0, 40, 0), 0.75, 0.75, IVORY)
  canvas.ball(floor.move(0, 41, 0), 1.4, GOLD)
  for (let x = 1.5; x < 15; x += 0.5) {
    const [wave, half] = [(sin(x * 28 - phase) * x) / 9, 4 - x / 4]
    const cloth = floor.move(x, 34 + wave, 0).yaw(cos(x * 28 - phase) * 35)
    canvas.box(cloth, [0.7, half, 0.4], RED)
  }
}

function cloud(canvas) {
  const puffs = [
    [-20, 4, 4],
    [-11, 6, 7],
    [0, 9, 9],
    [11, 6, 6],
    [19, 4, 4],
  ]
  for (const [centerX, centerY, radius] of puffs) {
    for (let y = Math.max(2, centerY - radius); y < centerY + radius; y++) {
      const half = Math.round(Math.sqrt(radius ** 2 - (y + 0.5 - centerY) ** 2) * 1.3)
      for (let x = -half; x < half; x++) canvas.speck([centerX + x, y, 0], y < 5 ? 0xd9ecfa : 0xffffff)
    }
  }
}

function spark(canvas, age) {
  for (let ray = 0; ray < 8; ray++) {
    const reach = ray % 2 ? 0.65 : 1
    for (let along = age * 3.5; along < 7 + age * 2.2; along += 0.5) {
      canvas.speck([cos(ray * 45) * along * reach, sin(ray * 45) * along * reach, 0], age < 2 ? 0xffffff : GOLD[2])
    }
  }
}

function dust(canvas, age) {
  for (const side of [-1, 1]) {
    const radius = [1.5, 2.3, 1.8, 1][age]
    for (let y = -2; y <= 2; y++) {
      for (let x = -2; x <= 2; x++) {
        if (Math.hypot(x, y) < radius) canvas.speck([side * (3 + age * 1.5) + x, age + y, 0], IVORY[y < 0 ? 1 : 2])
      }
    }
  }
}

const still = (draw) => [{ duration: 1000, draw }]
const series = (duration, draw, values) => values.map((value) => ({ duration, draw: (canvas) => draw(canvas, value) }))

export const PROPS = {
  tree: still(tree),
  bush: still(bush),
  rock: still(rock),
  cloud: still(cloud),
  ball: still((canvas) => canvas.ball(floor.move(0, 2, 0), 1.7, IVORY)),
  dummy: still((canvas) => dummy(canvas, 0)),
  wobble: series(70, dummy, [20, 8, -14, -6, 8, -3]),
  flag: series(120, flag, [0, 60, 120, 180, 240, 300]),
  dust: series(70, dust, [0, 1, 2, 3]),
  spark: series(45, spark, [0, 1, 2, 3]),
}

/** A tile of meadow that repeats without a seam. */
export function grass(size = 256) {
  const pixels = new Uint32Array(size * size)
  const put = (x, y, color) => (pixels[((y + size) % size) * size + ((x + size) % size)] = color * 256 + 255)
  for (let y = 0; y < size; y++) {
    for (let x = 0; x < size; x++) {
      const [u, v] = [(x * 360) / size, (y * 360) / size]
      const patch = sin(u * 2 + 70 * sin(v)) + sin(v * 3 + 80 * sin(u + 40)) + 0.6 * sin(u * 3 - v * 4)
      put(x, y, GRASS[patch + noise(x, y >> 1) * 0.7 > 0.7 ? 1 : 2])
    }
  }
  for (let i = 0; i < 190; i++) {
    const [x, y] = [1, 2].map((axis) => Math.floor(noise(i, axis, 7) * size))
    if (i < 172) {
      for (const [dx, dy] of [
        [0, 0],
        [-1, -1],
        [2, 0],
        [2, -1],
        [3, -2],
      ])
        put(x + dx, y + dy, GRASS[i % 3 ? 0 : 3])
    } else {
      for (const [dx, dy] of [
        [-1, 0],
        [1, 0],
        [0, -1],
        [0, 1],
      ])
        put(x + dx, y + dy, i % 3 ? IVORY[2] : 0xf5a3b5)
      put(x, y, GOLD[2])
      put(x, y + 2, GRASS[0])
    }
  }
  return { width: size, height: size, pixels }
}
