import { addEntity, createWorld } from 'bitecs'
import * as api from 'bitecs-animation'

/** Four frames of 0.1 s. */
export const Q = { frames: [0, 1, 2, 3], fps: 10 }

/** A clip like Q on frames of its own: `quad(10)` shows 10 to 13. */
export const quad = (first, fields) => ({ frames: [0, 1, 2, 3].map((i) => first + i), fps: 10, ...fields })

/** An event in short: `marker step`, `end swing`. */
export const describeEvent = ({ type, name, state }) => `${type} ${name || state}`

/**
 * One entity in a world of its own, on a manual clock. Every function that takes `(world, eid, …)` is a method here,
 * without those two. `states` may also be a compiled library.
 */
export function rig(states, rest = {}) {
  const library = states.definition ? states : api.defineLibrary({ states, ...rest })
  const world = createWorld()
  const errors = []
  const { Pose, EventQueue, Animator } = api.setupAnimation(world, { onError: (error) => errors.push(error) })
  const eid = addEntity(world)
  api.addAnimator(world, eid, library)
  const events = []
  api.onEvent(world, (event) => events.push({ ...event }))

  const self = {
    world,
    eid,
    library,
    Pose,
    EventQueue,
    Animator,
    errors,
    events,
    get frame() {
      return Pose.frame[eid]
    },
    /** Runs `steps` equal updates that cover `seconds`, and returns their events in short. */
    run(seconds, steps = 1) {
      const from = events.length
      for (let i = 0; i < steps; i++) api.updateAnimation(world, seconds / steps)
      return events.slice(from).map(describeEvent)
    },
    /** The frame now, and after each of `count − 1` further steps. */
    frames(count, dt = 0.1) {
      return Array.from({ length: count }, (_, i) => (self.run(i ? dt : 0), self.frame))
    },
    on: (listener, filter) => api.onEvent(world, listener, filter),
  }
  for (const [name, command] of Object.entries(api)) {
    if (typeof command === 'function') self[name] = (...args) => command(world, eid, ...args)
  }
  return self
}

/** What a call throws. */
export function thrown(call) {
  try {
    call()
  } catch (error) {
    return error
  }
  throw new Error('Expected the call to throw.')
}
