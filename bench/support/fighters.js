// The fighter that the game scenes share, in Node and in Chromium. Idle, walk and attack are sets of eight directions. The
// walk has two footsteps; the attack holds, has a hit window and goes on to idle. Listeners count both.
import { addEntity, createWorld } from 'bitecs'
import { Sprite } from 'pixi.js'
import { cutTextures, sheetSource } from './animated-sprites.js'
import { agree, seeded } from './race.js'
import { DT } from './walkers.js'

export const DIRECTIONS = ['right', 'downRight', 'down', 'downLeft', 'left', 'upLeft', 'up', 'upRight']
/** The angle between two directions, in radians. */
export const EIGHTH = Math.PI / 4

export const [IDLE, WALK, ATTACK] = [0, 1, 2]
export const STATES = ['idle', 'walk', 'attack']
export const LENGTHS = [4, 8, 6]
export const RATES = [6, 10, 12]
/** Frames of the walk. */
export const FOOTSTEPS = [1, 5]
/** Frames of the attack. */
export const HIT = { at: 2, until: 4 }

/** The sheet has a row for each direction of each state. */
export const SHEET = { columns: 10, rows: STATES.length * DIRECTIONS.length }
export const firstFrame = (state, direction) => (state * DIRECTIONS.length + direction) * SHEET.columns
export const framesFrom = (first, length) => Array.from({ length }, (_, i) => first + i)
export const fighterTextures = () => cutTextures(sheetSource(SHEET))

/** What a frame of the sheet is a picture of. */
export function readFrame(frame) {
  const row = Math.floor(frame / SHEET.columns)
  return {
    state: Math.floor(row / DIRECTIONS.length),
    direction: row % DIRECTIONS.length,
    index: frame % SHEET.columns,
  }
}

/** Updates after which the mix of states is steady: each fighter has had five orders, on average. */
export const SETTLED = 400

/** A directional set and its eight clips, as states. `clip` gives the definition for a direction. */
export function directionalSet(name, clip, settings) {
  const directions = Object.fromEntries(DIRECTIONS.map((direction) => [direction, `${name}-${direction}`]))
  const clips = Object.values(directions).map((child, direction) => [child, clip(direction)])
  return { ...Object.fromEntries(clips), [name]: { type: 'directional', directions, ...settings } }
}

/** The fighter's states. `vary(clip, state, direction)` may give another definition for each clip. */
export function fighterStates(vary = (clip) => clip) {
  const clips = (state) => (direction) =>
    vary({ frames: framesFrom(firstFrame(state, direction), LENGTHS[state]), fps: RATES[state] }, state, direction)
  const hit = { name: 'hit', at: `${HIT.at}f`, until: `${HIT.until}f` }
  return {
    ...directionalSet('idle', clips(IDLE)),
    ...directionalSet('walk', clips(WALK), { events: FOOTSTEPS.map((frame) => ({ name: 'step', at: `${frame}f` })) }),
    ...directionalSet('attack', clips(ATTACK), { wrap: 'hold', next: 'idle', events: [hit] }),
  }
}

/** Each fighter's direction, phase in frames, and speed. All begin in `state`. */
export function castFighters(count, state = IDLE) {
  const random = seeded(7)
  return {
    count,
    state,
    direction: Uint8Array.from({ length: count }, () => random() * DIRECTIONS.length),
    phase: Float64Array.from({ length: count }, () => random() * LENGTHS[state]),
    speed: Float64Array.from({ length: count }, () => 0.75 + random() / 2),
  }
}

/**
 * Random orders for one fighter in `oneIn` on each tick: `who` is to face (`x`, `y`) and to play `state`. `next()` gives
 * the first of a tick's `size` rows. Sides that each have their own get the same orders.
 */
export function createOrders(count, oneIn, seed = 8) {
  const random = seeded(seed)
  const size = Math.ceil(count / oneIn)
  // They repeat after 20 for each fighter.
  const length = size * oneIn * 20
  const who = new Int32Array(length)
  const state = new Uint8Array(length)
  const [x, y] = [new Float32Array(length), new Float32Array(length)]
  for (let row = 0; row < length; row++) {
    who[row] = random() * count
    state[row] = random() * STATES.length
    const angle = random() * 2 * Math.PI
    x[row] = Math.cos(angle)
    y[row] = Math.sin(angle)
  }
  let first = -size
  return { size, who, state, x, y, next: () => (first = (first + size) % length) }
}

/**
 * The cast as entities. `api` is the package's exports. With `textures`, each is on a `Sprite`. A library with an `initial`
 * state stays in that. A scene adds to `commands` what its game does before the animation, on every update.
 */
export function ourFighters(api, cast, definition, textures) {
  const { addAnimator, defineLibrary, onEvent, play, seek, setFacing, setSpeed, setupAnimation, updateAnimation } = api
  const library = defineLibrary(definition)
  const world = createWorld()
  const { Pose } = setupAnimation(world)
  const adapter = textures && api.createSpriteAdapter(world)
  const sprites = []
  const eids = Int32Array.from({ length: cast.count }, (_, i) => {
    const eid = addEntity(world)
    addAnimator(world, eid, library)
    setSpeed(world, eid, cast.speed[i])
    setFacing(world, eid, Math.cos(cast.direction[i] * EIGHTH), Math.sin(cast.direction[i] * EIGHTH))
    const startTime = cast.phase[i] / RATES[cast.state]
    if (definition.initial) seek(world, eid, definition.initial, startTime)
    else play(world, eid, STATES[cast.state], { startTime })
    adapter?.attach(eid, (sprites[i] = new Sprite()), textures)
    return eid
  })
  const counts = { steps: 0, opened: 0, closed: 0 }
  onEvent(world, () => void counts.steps++, { name: 'step' })
  onEvent(world, ({ type }) => void (type === 'open' ? counts.opened++ : counts.closed++), { name: 'hit' })
  const commands = []
  return {
    world,
    eids,
    sprites,
    counts,
    commands,
    frame: (i) => (textures ? textures.indexOf(sprites[i].texture) : Pose.frame[eids[i]]),
    update() {
      for (let i = 0; i < commands.length; i++) commands[i]()
      updateAnimation(world, DT)
      adapter?.update()
    },
  }
}

/**
 * Runs both sides until their mix is steady. Throws unless, all along, they count the same footsteps and the same openings
 * and closings of the hit window, and each fighter shows the same frame.
 *
 * One difference is allowed. `AnimatedSprite` loses the overshoot when an attack hands over, so its idle is up to an update
 * late. At most one idle fighter in 20 may therefore be one frame behind ours.
 *
 * `astray` is the share of fighters that may differ otherwise, though never in direction, and of the counts too. `also` is
 * a further check.
 */
export function checkFighters(ours, peer, { astray = 0, also } = {}) {
  for (let update = 1; update <= SETTLED; update++) {
    ours.update()
    peer.update()
    if (update % 100 > 0) continue
    compareFrames(ours, peer, astray)
    for (const [name, count] of Object.entries(ours.counts)) {
      agree(`the count of ${name}`, 1, () => count, () => peer.counts[name], count * astray) // prettier-ignore
    }
    also?.()
  }
  if (ours.counts.steps === 0) throw new Error('Nobody took a step.')
}

function compareFrames(ours, peer, astray) {
  const count = ours.eids.length
  let [idle, late, others] = [0, 0, 0]
  for (let i = 0; i < count; i++) {
    const [our, their] = [readFrame(ours.frame(i)), readFrame(peer.frame(i))]
    const bothIdle = our.state === IDLE && their.state === IDLE
    if (bothIdle) idle++
    if (ours.frame(i) === peer.frame(i)) continue
    if (bothIdle && our.index === (their.index + 1) % LENGTHS[IDLE]) late++
    else others++
    if (our.direction !== their.direction || others > count * astray) {
      throw new Error(`Fighter ${i} shows ${JSON.stringify(our)} on our side, and ${JSON.stringify(their)} on theirs.`)
    }
  }
  if (late > idle / 20) throw new Error(`Of ${idle} idle fighters, ${late} are a frame apart.`)
}
