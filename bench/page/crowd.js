import * as core from 'bitecs-animation'
import { createCrowd } from 'bitecs-animation/pixi'
import { CanvasSource, Container, Particle, ParticleContainer, WebGLRenderer } from 'pixi.js'
import { animatedSprites, CELL, cutTextures } from '../support/animated-sprites.js'
import { race, seeded } from '../support/race.js'
import { bareWalkers, castWalkers, CLIPS, FRAMES, ourWalkers } from '../support/walkers.js'

const WIDTH = 1024
const HEIGHT = 512
const REHEARSED = 3600

/** A sheet in which every frame has its own colour and shape. */
function drawSheet() {
  const canvas = new OffscreenCanvas(FRAMES * CELL, CLIPS * CELL)
  const context = canvas.getContext('2d')
  for (let clip = 0; clip < CLIPS; clip++) {
    for (let frame = 0; frame < FRAMES; frame++) {
      context.fillStyle = `rgb(${31 + clip * 32} ${31 + frame * 32} 160)`
      context.fillRect(frame * CELL + 1, clip * CELL + 1, 3 + (frame % 4), 3 + (clip % 4))
    }
  }
  return new CanvasSource({ resource: canvas, scaleMode: 'nearest' })
}

/** The game's own movement, which each side pays for. Walker `i` has row `first + i`. */
function createMotion(count, first = 0) {
  const random = seeded(4)
  const column = (value) => Float32Array.from({ length: first + count }, (_, row) => (row < first ? 0 : value()))
  // Quarters of a pixel, offset so that no edge falls on a pixel's centre, where the sides might round apart.
  const place = (size) => Math.floor(random() * size * 4) / 4 + 1 / 8
  const pace = () => Math.round(random() * 8 - 4) / 4
  return { x: column(() => place(WIDTH)), y: column(() => place(HEIGHT)), dx: column(pace), dy: column(pace) }
}

function move({ x, y, dx, dy }) {
  for (let i = 0; i < x.length; i++) {
    const nextX = x[i] + dx[i]
    const nextY = y[i] + dy[i]
    x[i] = nextX < 0 ? nextX + WIDTH : nextX >= WIDTH ? nextX - WIDTH : nextX
    y[i] = nextY < 0 ? nextY + HEIGHT : nextY >= HEIGHT ? nextY - HEIGHT : nextY
  }
}

function ourSide(cast, textures) {
  const walkers = ourWalkers(core, cast)
  const position = createMotion(cast.count, walkers.eids[0])
  const crowd = createCrowd(walkers.world, { textures, position })
  for (const eid of walkers.eids) crowd.add(eid)
  function update() {
    move(position)
    walkers.update()
    crowd.update()
  }
  return { walkers, view: crowd.view, update }
}

function spriteSide(cast, textures) {
  const walkers = animatedSprites(cast, textures)
  const { sprites } = walkers
  const motion = createMotion(cast.count)
  const view = new Container()
  for (const sprite of sprites) view.addChild(sprite)
  const tick = { deltaTime: 1 }
  function update() {
    move(motion)
    for (let i = 0; i < sprites.length; i++) {
      sprites[i].update(tick)
      sprites[i].position.set(motion.x[i], motion.y[i])
    }
  }
  return { walkers, view, update }
}

/** It has no animation of its own, so it gets the bare loop, and uploads only positions and texture coordinates. */
function particleSide(cast, textures) {
  const walkers = bareWalkers(cast)
  const motion = createMotion(cast.count)
  const particles = Array.from({ length: cast.count }, () => new Particle(textures[0]))
  const view = new ParticleContainer({ particles, dynamicProperties: { position: true, uvs: true } })
  view.update()
  function update() {
    move(motion)
    walkers.update()
    for (let i = 0; i < particles.length; i++) {
      const particle = particles[i]
      particle.texture = textures[walkers.shown[i]]
      particle.x = motion.x[i]
      particle.y = motion.y[i]
    }
  }
  return { walkers, view, update }
}

function createSides(cast, textures) {
  return { ours: ourSide(cast, textures), sprites: spriteSide(cast, textures), particles: particleSide(cast, textures) }
}

/**
 * Code that runs once a frame is compiled only after thousands of frames, as in a game's first minute. A full crowd takes
 * too long for that without a GPU, so each side gets there with a few walkers.
 */
function rehearse(renderer, textures, settle) {
  const sides = Object.values(createSides(castWalkers(100), textures))
  for (let frame = 0; frame < REHEARSED; frame++) {
    for (const { view, update } of sides) {
      update()
      renderer.render(view)
    }
    if (frame % 100 === 0) settle()
  }
}

export default async function run() {
  const renderer = new WebGLRenderer()
  await renderer.init({ width: WIDTH, height: HEIGHT })
  const { gl } = renderer
  const textures = cutTextures(drawSheet())
  const readPixels = (width, height) => {
    const pixels = new Uint8Array(width * height * 4)
    gl.readPixels(0, 0, width, height, gl.RGBA, gl.UNSIGNED_BYTE, pixels)
    return pixels
  }
  rehearse(renderer, textures, () => readPixels(1, 1))

  const sides = createSides(castWalkers(), textures)
  const frames = {}
  let expected
  for (const [name, { view, update, walkers }] of Object.entries(sides)) {
    frames[name] = () => {
      update()
      renderer.render(view)
    }
    for (let i = 0; i < 120; i++) update()
    frames[name]()
    const pixels = readPixels(WIDTH, HEIGHT)
    expected ??= { pixels, steps: walkers.steps }
    if (!pixels.includes(160)) throw new Error(`The ${name} side drew nothing.`)
    if (pixels.some((value, i) => value !== expected.pixels[i])) throw new Error(`The ${name} side drew other pixels.`)
    if (walkers.steps !== expected.steps) throw new Error(`The ${name} side counted other markers.`)
  }

  // Reading a pixel waits for the GPU, so that no frame is timed while the one before it is still being drawn.
  return race(frames, { rounds: 15, updates: 4, warmUp: 4, between: () => readPixels(1, 1) })
}
