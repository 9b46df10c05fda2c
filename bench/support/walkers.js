// The work that most scenes share: 8 looping clips of 8 frames at 10 fps, with a marker on two frames of each.
import { addEntity, createWorld } from 'bitecs'
import { agree, seeded } from './race.js'

export const COUNT = 50_000
export const DT = 1 / 60
export const CLIPS = 8
export const FRAMES = 8
export const FPS = 10

export const isMarked = (frame) => frame === 1 || frame === 5
export const CLIP_NAMES = Array.from({ length: CLIPS }, (_, clip) => `clip${clip}`)

const CLIP_STATES = Object.fromEntries(
  CLIP_NAMES.map((name, clip) => [
    name,
    {
      frames: Array.from({ length: FRAMES }, (_, frame) => clip * FRAMES + frame),
      fps: FPS,
      events: [
        { name: 'step', at: '1f' },
        { name: 'step', at: '5f' },
      ],
    },
  ]),
)

/** Each walker's clip, phase in frames, and speed. */
export function castWalkers(count = COUNT) {
  const random = seeded(1)
  return {
    count,
    clip: Uint8Array.from({ length: count }, () => random() * CLIPS),
    phase: Float64Array.from({ length: count }, () => random() * FRAMES),
    speed: Float64Array.from({ length: count }, () => 0.75 + random() / 2),
  }
}

/** The cast as entities, with a listener that counts their markers. `core` is the package's main entry point. */
export function ourWalkers(core, cast, { listens = true } = {}) {
  const { addAnimator, defineLibrary, onEvent, play, setSpeed, setupAnimation, updateAnimation } = core
  const library = defineLibrary({ states: CLIP_STATES })
  const states = CLIP_NAMES.map((name) => library.states[name])
  const world = createWorld()
  const { Pose } = setupAnimation(world)
  const eids = Int32Array.from({ length: cast.count }, (_, i) => {
    const eid = addEntity(world)
    addAnimator(world, eid, library)
    setSpeed(world, eid, cast.speed[i])
    play(world, eid, states[cast.clip[i]], { startTime: cast.phase[i] / FPS })
    return eid
  })
  const side = {
    world,
    states,
    eids,
    steps: 0,
    frame: (i) => Pose.frame[eids[i]],
    update: () => updateAnimation(world, DT),
  }
  if (listens) onEvent(world, () => void side.steps++, { name: 'step' })
  return side
}

/** The cast in the least code that shows the right frames and counts the markers: no states, fades or listeners. */
export function bareWalkers(cast) {
  const clip = cast.clip.slice()
  const phase = cast.phase.slice()
  const rate = cast.speed.map((speed) => speed * FPS * DT)
  const shown = Int32Array.from(phase, (value, i) => clip[i] * FRAMES + Math.floor(value))
  const side = { clip, phase, shown, steps: 0, frame: (i) => shown[i], update: () => advance(side, rate) }
  return side
}

function advance(side, rate) {
  const { clip, phase, shown } = side
  let steps = 0
  for (let i = 0; i < phase.length; i++) {
    const before = phase[i] | 0
    let now = phase[i] + rate[i]
    if (now >= FRAMES) now -= FRAMES
    phase[i] = now
    const frame = now | 0
    shown[i] = clip[i] * FRAMES + frame
    // Frames 1 and 5, without a branch to mispredict.
    steps += (frame !== before) & ((frame & 3) === 1)
  }
  side.steps += steps
}

/** Runs all sides for two seconds, and throws unless they show the same frames and have counted the same markers. */
export function checkWalkers(count, ours, ...others) {
  for (let update = 1; update <= 120; update++) {
    for (const side of [ours, ...others]) side.update()
    if (update % 40 > 0) continue
    for (const other of others) {
      agree('the frame of walker', count, ours.frame, other.frame)
      if (ours.steps !== other.steps) throw new Error(`We counted ${ours.steps} markers, and they ${other.steps}.`)
    }
  }
}
