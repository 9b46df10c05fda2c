// What the scenes that render a moving crowd share.
import { createCrowd } from 'bitecs-animation/pixi'
import { CanvasSource, Container, WebGLRenderer } from 'pixi.js'
import { CELL, cutTextures } from '../support/animated-sprites.js'
import { race, seeded } from '../support/race.js'

export const WIDTH = 1024
export const HEIGHT = 512
const REHEARSED = 3600

/** A sheet in which every frame has its own colour and shape. */
export function drawSheet({ columns, rows }) {
  const canvas = new OffscreenCanvas(columns * CELL, rows * CELL)
  const context = canvas.getContext('2d')
  const level = (i, count) => Math.floor(((i + 1) * 256) / count) - 1
  for (let row = 0; row < rows; row++) {
    for (let column = 0; column < columns; column++) {
      context.fillStyle = `rgb(${level(row, rows)} ${level(column, columns)} 160)`
      context.fillRect(column * CELL + 1, row * CELL + 1, 3 + (column % 4), 3 + (row % 4))
    }
  }
  return new CanvasSource({ resource: canvas, scaleMode: 'nearest' })
}

/** The game's own movement, which each side pays for. Actor `i` has row `first + i`. */
export function createMotion(count, first = 0) {
  const random = seeded(4)
  const column = (value) => Float32Array.from({ length: first + count }, (_, row) => (row < first ? 0 : value()))
  // Quarters of a pixel, offset so that no edge falls on a pixel's centre, where the sides might round apart.
  const place = (size) => Math.floor(random() * size * 4) / 4 + 1 / 8
  const pace = () => Math.round(random() * 8 - 4) / 4
  return { x: column(() => place(WIDTH)), y: column(() => place(HEIGHT)), dx: column(pace), dy: column(pace) }
}

export function move({ x, y, dx, dy }) {
  for (let i = 0; i < x.length; i++) {
    const nextX = x[i] + dx[i]
    const nextY = y[i] + dy[i]
    x[i] = nextX < 0 ? nextX + WIDTH : nextX >= WIDTH ? nextX - WIDTH : nextX
    y[i] = nextY < 0 ? nextY + HEIGHT : nextY >= HEIGHT ? nextY - HEIGHT : nextY
  }
}

/** Our headless walkers or fighters, moving in a crowd. */
export function crowdSide(actors, textures, options) {
  const { world, eids } = actors
  const position = createMotion(eids.length, eids[0])
  const crowd = createCrowd(world, { textures, position, ...options })
  for (const eid of eids) crowd.add(eid)
  function update() {
    move(position)
    actors.update()
    crowd.update()
  }
  return { actors, view: crowd.view, update }
}

/** The peer's walkers or fighters, moving in a container. */
export function spriteSide(actors, { sortByY = false } = {}) {
  const { sprites, command } = actors
  const motion = createMotion(sprites.length)
  const view = new Container({ sortableChildren: sortByY })
  for (const sprite of sprites) view.addChild(sprite)
  const tick = { deltaTime: 1 }
  function update() {
    move(motion)
    command?.()
    for (let i = 0; i < sprites.length; i++) {
      sprites[i].update(tick)
      sprites[i].position.set(motion.x[i], motion.y[i])
      if (sortByY) sprites[i].zIndex = motion.y[i]
    }
  }
  return { actors, view, update }
}

/** A renderer, with textures for a sheet of so many `columns` and `rows`. Sides come as an object, by name. */
export async function createStage(sheet) {
  const renderer = new WebGLRenderer()
  await renderer.init({ width: WIDTH, height: HEIGHT })
  const { gl } = renderer

  function readPixels(width, height) {
    const pixels = new Uint8Array(width * height * 4)
    gl.readPixels(0, 0, width, height, gl.RGBA, gl.UNSIGNED_BYTE, pixels)
    return pixels
  }

  const frameOf =
    ({ view, update }) =>
    () => {
      update()
      renderer.render(view)
    }

  /**
   * Code that runs once a frame is compiled only after thousands of frames, as in a game's first minute. A full crowd takes
   * too long for that without a GPU, so each side gets there with a few actors.
   */
  function rehearse(createSides) {
    const frames = Object.values(createSides(100)).map(frameOf)
    for (let i = 0; i < REHEARSED; i++) {
      for (const frame of frames) frame()
      if (i % 100 === 0) readPixels(1, 1)
    }
  }

  /** Throws unless all sides draw the same. */
  function comparePixels(sides) {
    let expected
    for (const [name, { view }] of Object.entries(sides)) {
      renderer.render(view)
      const pixels = readPixels(WIDTH, HEIGHT)
      expected ??= pixels
      if (!pixels.includes(160)) throw new Error(`The ${name} side drew nothing.`)
      if (pixels.some((value, i) => value !== expected[i])) throw new Error(`The ${name} side drew other pixels.`)
    }
  }

  function raceFrames(sides) {
    const frames = Object.fromEntries(Object.entries(sides).map(([name, side]) => [name, frameOf(side)]))
    // Reading a pixel waits for the GPU, so that no frame is timed while the one before it is still being drawn.
    return race(frames, { rounds: 15, updates: 4, warmUp: 4, between: () => readPixels(1, 1) })
  }

  return { renderer, readPixels, textures: cutTextures(drawSheet(sheet)), rehearse, comparePixels, raceFrames }
}
