// The whole frame: five systems, in this order.
import type { World } from 'bitecs'
import { AnimationError } from '../components/error'
import type { Store } from '../components/store'
import { show } from '../components/suggest'
import { storeOf } from '../components/world'
import { advanceTime as advance } from './advance-time'
import { fireEvents as fire } from './fire-events'
import { updateParameters as steer } from './update-parameters'
import { updateWeights as weigh } from './update-weights'
import { writePose as pose } from './write-pose'

/** Runs all five systems in order. `dt` is in seconds; with 0 nothing moves, but what is due fires and poses are written. */
export function updateAnimation(world: World, dt: number): void {
  const store = enter(world, dt)
  store.profiler?.(0)
  steer(store, dt)
  store.profiler?.(1)
  advance(store, dt)
  store.profiler?.(2)
  weigh(store)
  store.profiler?.(3)
  fire(store)
  store.profiler?.(4)
  pose(store)
  store.profiler?.(5)
}

/** The first system: smooths parameters, takes controllers' transitions, and works out the weights of mixers. */
export function updateParameters(world: World, dt: number): void {
  const store = enter(world, dt)
  store.profiler?.(0)
  steer(store, dt)
  store.profiler?.(5)
}

/** The second system: moves clocks and fades, hands over from state to state, and gathers root motion. */
export function advanceTime(world: World, dt: number): void {
  const store = enter(world, dt)
  store.profiler?.(1)
  advance(store, dt)
  store.profiler?.(5)
}

/** The third system: turns fades, mixers and layers into the final weights that channels are blended with. */
export function updateWeights(world: World, dt = 0): void {
  const store = enter(world, dt)
  store.profiler?.(2)
  weigh(store)
  store.profiler?.(5)
}

/** The fourth system: fills `EventQueue`, and then calls listeners and actions and settles waits. */
export function fireEvents(world: World, dt = 0): void {
  const store = enter(world, dt)
  store.profiler?.(3)
  fire(store)
  store.profiler?.(5)
}

/** The fifth system: writes `Pose`, with whatever listeners have just played. */
export function writePose(world: World, dt = 0): void {
  const store = enter(world, dt)
  store.profiler?.(4)
  pose(store)
  store.profiler?.(5)
}

function enter(world: World, dt: number): Store {
  const store = storeOf(world)
  if (store.delivering) throw new AnimationError('reentrant-update', 'A listener may not run an update or a system.')
  if (typeof dt === 'number' && dt >= 0 && dt < Infinity) return store
  throw new AnimationError('invalid-argument', `dt: found ${show(dt)}, expected a finite number of seconds, 0 or more.`)
}
