import { addEntity, createWorld } from 'bitecs'
import { addAnimator, defineLibrary, setupAnimation } from 'bitecs-animation'
import { Rectangle, Texture, TextureSource } from 'pixi.js'

export const Q = { frames: [0, 1, 2, 3], fps: 10 }

/** A curve that holds one value. */
export const flat = (value) => [
  [0, value],
  [1, value],
]

/** Textures of 32 × 32 pixels. `fields(index)` overrides their options. */
export function createTextures(count = 8, fields = () => ({})) {
  const source = new TextureSource({ width: count * 32, height: 32 })
  return Array.from(
    { length: count },
    (_, i) => new Texture({ source, frame: new Rectangle(i * 32, 0, 32, 32), ...fields(i) }),
  )
}

/** In a 32 px frame anchored at its middle, a cut 10 wide at x = 4. */
export const TRIMMED = {
  frame: new Rectangle(0, 0, 10, 32),
  orig: new Rectangle(0, 0, 32, 32),
  trim: new Rectangle(4, 0, 10, 32),
  defaultAnchor: { x: 0.5, y: 0.5 },
}

export const SIDES = { type: 'directional', directions: { right: 'q', left: { state: 'q', flipX: true } } }

/** A world whose entities start in the state `q`, unless the definition says otherwise. */
export function createScene(definition = {}) {
  const library = defineLibrary({ initial: 'q', ...definition, states: { q: Q, ...definition.states } })
  const world = createWorld()
  const errors = []
  setupAnimation(world, { onError: (error) => errors.push(error) })
  function spawn(kind = library) {
    const eid = addEntity(world)
    addAnimator(world, eid, kind)
    return eid
  }
  return { world, library, errors, spawn }
}

/** The code and message of what `action` throws. */
export function refusal(action) {
  try {
    action()
  } catch ({ code, message }) {
    return `${code}: ${message}`
  }
}
