// Points are [x, y, z] in pixels, with y up and z towards the viewer. Angles are in degrees.

export const add = (a, b) => [a[0] + b[0], a[1] + b[1], a[2] + b[2]]
export const subtract = (a, b) => [a[0] - b[0], a[1] - b[1], a[2] - b[2]]
export const scale = (a, k) => [a[0] * k, a[1] * k, a[2] * k]
export const dot = (a, b) => a[0] * b[0] + a[1] * b[1] + a[2] * b[2]
export const unit = (a) => scale(a, 1 / Math.hypot(...a))
export const sin = (degrees) => Math.sin((degrees * Math.PI) / 180)
export const cos = (degrees) => Math.cos((degrees * Math.PI) / 180)

/** Interpolates numbers, or arrays or records of them. */
export function mix(a, b, t) {
  if (typeof a === 'number') return a + (b - a) * t
  if (Array.isArray(a)) return a.map((value, i) => mix(value, b[i], t))
  return Object.fromEntries(Object.keys(a).map((key) => [key, mix(a[key], b[key], t)]))
}

/** A repeatable number in 0..1 for any whole-number arguments. */
export function noise(...seeds) {
  let hash = 0x9e3779b9
  for (const seed of seeds) {
    hash = Math.imul(hash ^ seed, 0x85ebca6b)
    hash = Math.imul(hash ^ (hash >>> 13), 0xc2b2ae35)
    hash ^= hash >>> 16
  }
  return (hash >>> 0) / 2 ** 32
}

/** An origin and three axes in view space. Each method gives a new bone. */
class Bone {
  constructor(origin, axes) {
    this.origin = origin
    this.axes = axes
  }
  direction([x, y, z]) {
    return add(add(scale(this.axes[0], x), scale(this.axes[1], y)), scale(this.axes[2], z))
  }
  point(...local) {
    return add(this.origin, this.direction(local))
  }
  at(origin) {
    return new Bone(origin, this.axes)
  }
  move(...local) {
    return this.at(this.point(...local))
  }
  /** On whole pixels, so that a shape does not shimmer as it bobs. */
  snap() {
    return this.at([Math.round(this.origin[0]), Math.round(this.origin[1]), this.origin[2]])
  }
  turn(from, to, degrees) {
    const axes = [...this.axes]
    axes[from] = add(scale(this.axes[from], cos(degrees)), scale(this.axes[to], sin(degrees)))
    axes[to] = add(scale(this.axes[to], cos(degrees)), scale(this.axes[from], -sin(degrees)))
    return new Bone(this.origin, axes)
  }
  /** Turns the front (z) towards the figure's left (x). */
  yaw(degrees) {
    return this.turn(2, 0, degrees)
  }
  /** Tips the top forwards. */
  lean(degrees) {
    return this.turn(1, 2, degrees)
  }
  /** Tips the top towards the figure's left. */
  roll(degrees) {
    return this.turn(1, 0, degrees)
  }
  /** Points z along a heading and an elevation. */
  aim(heading, elevation) {
    return this.yaw(heading).lean(-elevation)
  }
}

/** The ground, seen by a camera that looks down by this angle. */
export function ground(pitch = 30) {
  const axes = [0, 1, 2].map((axis) => [0, 1, 2].map((i) => Number(i === axis)))
  return new Bone([0, 0, 0], axes).lean(pitch)
}

/** The knee or elbow of a limb with two parts of equal length, bent towards `pole`. */
export function joint(from, to, partLength, pole) {
  const span = subtract(to, from)
  const along = unit(span)
  const out = unit(subtract(pole, scale(along, dot(pole, along))))
  return add(mix(from, to, 0.5), scale(out, Math.sqrt(Math.max(0, partLength ** 2 - dot(span, span) / 4))))
}
