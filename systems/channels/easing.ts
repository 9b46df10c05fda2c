import type { Entity } from '../../components/store'

const FAMILIES = ['Quad', 'Cubic', 'Quart', 'Quint', 'Sine', 'Expo', 'Circ', 'Back', 'Elastic', 'Bounce']

/** The built-in easings by id. A library's own follow them. */
export const EASINGS = ['linear', 'step', ...FAMILIES.flatMap((name) => [`in${name}`, `out${name}`, `inOut${name}`])]

const enum Shape {
  In,
  Out,
  InOut,
}

/** A number from 0 to 1. Easing runs for every entity on every update, and V8 would allocate for a fractional argument. */
export class Progress {
  value = NaN
}

/** Replaces a progress by its eased value. */
export function ease(entity: Entity, easing: number, progress: Progress): void {
  const t = progress.value
  if (easing >= EASINGS.length) return easeByLibrary(entity, easing, progress)
  if (easing === 0 || t <= 0 || t >= 1) return
  if (easing === 1) {
    progress.value = 0
    return
  }

  // Each family is written as its "in" curve; "out" is that turned half round, and "inOut" is one after the other.
  const shape: Shape = (easing - 2) % 3
  const family = (easing - 2 - shape) / 3
  const both = shape === Shape.InOut
  const turned = shape === Shape.Out || (both && t >= 0.5)
  const x = (turned ? 1 - t : t) * (both ? 2 : 1)
  let y: number
  if (family < 4) y = x * x * (family > 0 ? x : 1) * (family > 1 ? x : 1) * (family > 2 ? x : 1)
  else if (family === 4) y = 1 - Math.cos((x * Math.PI) / 2)
  else if (family === 5) y = 2 ** (10 * x - 10)
  else if (family === 6) y = 1 - Math.sqrt(1 - x * x)
  else if (family === 7) y = x * x * (x + (both ? 2.5949095 : 1.70158) * (x - 1))
  else if (family === 8) y = 2 ** (10 * x - 10) * Math.cos(((1 - x) * 2 * Math.PI) / (both ? 0.45 : 0.3))
  else {
    // Four parabolas of one steepness, each a quarter as high as the one before.
    const u = (1 - x) * 2.75
    const bounce = u < 1 ? 0 : u < 2 ? 1 : u < 2.5 ? 2 : 3
    const peak = bounce === 0 ? 0 : 3 - 3 / (1 << bounce)
    y = 1 / (1 << (2 * bounce)) - (u - peak) * (u - peak)
  }
  if (both) y /= 2
  progress.value = turned ? 1 - y : y
}

/** A game's function may throw or return nonsense in the middle of a loop; the progress then stays linear. */
function easeByLibrary({ store, library }: Entity, easing: number, progress: Progress): void {
  try {
    const eased = library.easings[easing - EASINGS.length](progress.value)
    if (Number.isFinite(eased)) progress.value = eased
  } catch (error) {
    if (store.errors.length === 0) store.errors.push(error)
  }
}
