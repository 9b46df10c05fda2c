// Ray-casts shaded solids into pixel art: four tones a material, creases where depth jumps, and an outline.
import { INK } from './palette.js'
import { dot, ground, mix, subtract, unit } from './space.js'

const LIGHT = unit([-0.5, 0.72, 0.55])
const TONE_THRESHOLDS = [-0.25, 0.42, 0.9]
/** A jump in depth, in pixels, that gets a darker line on its far side. */
const CREASE = 2.6
const SHADOW = 0x14203c48
const opaque = (color) => color * 256 + 255

/** A ray against the unit sphere: the distance along it and the normal. */
function hitSphere(start, step) {
  const a = dot(step, step)
  const b = dot(start, step)
  const root = b * b - a * (dot(start, start) - 1)
  if (root < 0) return undefined
  const t = (-b - Math.sqrt(root)) / a
  return { t, normal: start.map((value, i) => value + step[i] * t) }
}

/** A ray against the cube from −1 to 1. */
function hitCube(start, step) {
  const signs = step.map((value) => (value < 0 ? -1 : 1))
  const entries = signs.map((sign, i) => ((-sign - start[i]) * sign) / Math.abs(step[i]))
  const exits = signs.map((sign, i) => ((sign - start[i]) * sign) / Math.abs(step[i]))
  const t = Math.max(...entries)
  if (!(t <= Math.min(...exits))) return undefined
  return { t, normal: entries.map((entry, i) => (entry === t ? -signs[i] : 0)) }
}

/**
 * One frame in the making. A `paint` is a material, or a function from a point on the solid (each axis −1..1) to a
 * material, or to nothing for a hole.
 */
export class Canvas {
  constructor({ width, height, pivot }) {
    Object.assign(this, { width, height, pivot })
    this.cells = new Array(width * height)
    this.shadows = new Set()
  }

  /** The pixel under a point of view space. */
  locate([x, y]) {
    return [Math.floor(this.pivot[0] + x), Math.floor(this.pivot[1] - y)]
  }

  put(x, y, cell) {
    if (x < 1 || y < 1 || x >= this.width - 1 || y >= this.height - 1) throw new Error('The drawing leaves its frame.')
    const index = y * this.width + x
    if (!(this.cells[index]?.depth > cell.depth)) this.cells[index] = cell
  }

  solid(intersect, bone, radii, paint) {
    const reach = Math.ceil(Math.hypot(...radii))
    const [centerX, centerY] = this.locate(bone.origin)
    const step = bone.axes.map((axis, i) => -axis[2] / radii[i])
    for (let y = centerY - reach; y <= centerY + reach; y++) {
      for (let x = centerX - reach; x <= centerX + reach; x++) {
        const offset = subtract([x + 0.5 - this.pivot[0], this.pivot[1] - y - 0.5, 0], bone.origin)
        const start = bone.axes.map((axis, i) => dot(offset, axis) / radii[i])
        const hit = intersect(start, step)
        if (!hit) continue
        const ramp = Array.isArray(paint) ? paint : paint(...start.map((value, i) => value + step[i] * hit.t))
        if (!ramp) continue
        const light = dot(unit(bone.direction(hit.normal.map((value, i) => value / radii[i]))), LIGHT)
        this.put(x, y, { ramp, depth: -hit.t, tone: TONE_THRESHOLDS.filter((limit) => light > limit).length })
      }
    }
  }

  ball(bone, radii, paint) {
    this.solid(hitSphere, bone, Array.isArray(radii) ? radii : [radii, radii, radii], paint)
  }

  box(bone, halfSizes, paint) {
    this.solid(hitCube, bone, halfSizes, paint)
  }

  /** A rounded, tapering rod between two points. */
  rod(from, to, fromRadius, toRadius, material) {
    const steps = Math.ceil(Math.hypot(...subtract(to, from)) * 3) || 1
    const bone = ground(0)
    for (let i = 0; i <= steps; i++) {
      this.ball(bone.at(mix(from, to, i / steps)), mix(fromRadius, toRadius, i / steps), material)
    }
  }

  /** One pixel with no shading and no outline: an eye, or the streak behind a blade. */
  speck(point, color) {
    this.put(...this.locate(point), { color, depth: point[2] })
  }

  shadow(center, radiusX, radiusY) {
    const [centerX, centerY] = this.locate(center.map(Math.round))
    for (let y = -Math.ceil(radiusY); y < radiusY; y++) {
      for (let x = -Math.ceil(radiusX); x < radiusX; x++) {
        const inside = Math.hypot((x + 0.5) / radiusX, (y + 0.5) / radiusY) < 1
        if (inside) this.shadows.add((centerY + y) * this.width + centerX + x)
      }
    }
  }

  /** The finished pixels, each 0xrrggbbaa. */
  finish() {
    const { cells, width, height } = this
    const pixels = Uint32Array.from(cells, (cell, i) => {
      if (cell?.color !== undefined) return opaque(cell.color)
      const solids = [i - 1, i + 1, i - width, i + width].map((near) => cells[near]).filter((near) => near?.ramp)
      if (!cell) return solids.length > 0 ? opaque(INK) : this.shadows.has(i) ? SHADOW : 0
      const creased = solids.some((near) => near.depth - cell.depth > CREASE)
      return opaque(cell.ramp[creased ? Math.max(0, cell.tone - 2) : cell.tone])
    })
    return { width, height, pixels }
  }
}
