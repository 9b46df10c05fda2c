import { Kind, type Child, type State } from '../../components/library'
import type { Entity } from '../../components/store'
import { firstChild, nodeOf } from './rows'

/** Parameters are held to this, so that squares of them stay finite. */
const FARTHEST = 1e15

/** The parameters of a planar mixer, and the influence there of the child last weighed. */
class Point {
  x = NaN
  y = NaN
  influence = NaN
}

const point = /* @__PURE__ */ new Point()

/** Works out the weights of a mixer's children, and which of them is the heaviest and which holds the clock. */
export function mix(entity: Entity, row: number): void {
  const { Playback, Group } = entity
  const node = nodeOf(entity, row)
  if (node.kind === Kind.Linear) mixLinear(entity, row, node.state)
  else if (node.kind === Kind.Manual) mixManual(entity, row, node.state)
  else mixPlanar(entity, row, node.state)

  const { weight } = Playback
  let heaviest = 0
  let driver = 0
  for (let child = firstChild(entity, row), slot = 0; child; child = Playback.next[child], slot++) {
    if (!heaviest || weight[child] > weight[heaviest]) heaviest = child
    if (node.children[slot].synced && (!driver || weight[child] > weight[driver])) driver = child
  }
  Group.current[Playback.inner[row]] = heaviest
  Group.driver[Playback.inner[row]] = driver || heaviest
}

function mixManual(entity: Entity, row: number, { children }: State): void {
  const { Playback } = entity
  for (let child = firstChild(entity, row), slot = 0; child; child = Playback.next[child], slot++) {
    Playback.weight[child] = Math.max(
      0,
      Math.min(entity.binding.parameters[children[slot].parameter].value[entity.eid], FARTHEST),
    )
  }
}

function mixLinear(entity: Entity, row: number, state: State): void {
  const { Playback } = entity
  const { children } = state
  const value = entity.binding.parameters[state.parameters[0]].value[entity.eid]
  let below = -Infinity
  let above = Infinity
  for (let slot = 0; slot < children.length; slot++) {
    const { x } = children[slot]
    if (x <= value) below = Math.max(below, x)
    else above = Math.min(above, x)
  }

  const toAbove = below === -Infinity ? 1 : above === Infinity ? 0 : (value - below) / (above - below)
  for (let child = firstChild(entity, row), slot = 0; child; child = Playback.next[child], slot++) {
    const { x } = children[slot]
    Playback.weight[child] = x === above ? toAbove : x === below ? 1 - toAbove : 0
  }
  Playback.boost[row] = state.extrapolate && above === Infinity && below > 0 ? Math.min(value / below, FARTHEST) : 1
}

/** Johansen's gradient bands: a child's influence falls to 0 across the band between it and each other child. */
function mixPlanar(entity: Entity, row: number, { kind, children, parameters }: State): void {
  const { Playback, binding, eid } = entity
  const x = (point.x = Math.max(-FARTHEST, Math.min(binding.parameters[parameters[0]].value[eid], FARTHEST)))
  const y = (point.y = Math.max(-FARTHEST, Math.min(binding.parameters[parameters[1]].value[eid], FARTHEST)))
  const first = firstChild(entity, row)
  let total = 0
  let nearest = first
  let least = Infinity
  for (let child = first, slot = 0; child; child = Playback.next[child], slot++) {
    const own = children[slot]
    const { influence } = (kind === Kind.Polar ? weighPolar : weighCartesian)(point, own, children)
    total += Playback.weight[child] = influence > 0 ? influence : 0
    const distance = (x - own.x) ** 2 + (y - own.y) ** 2
    if (distance < least) {
      least = distance
      nearest = child
    }
  }
  // A sparse polar layout can leave a point outside every band.
  for (let child = first; child; child = Playback.next[child]) {
    Playback.weight[child] = total > 0 ? Playback.weight[child] / total : child === nearest ? 1 : 0
  }
}

function weighCartesian(point: Point, own: Child, children: readonly Child[]): Point {
  const { x: px, y: py } = point
  let influence = 1
  for (let j = 0; j < children.length; j++) {
    if (children[j] === own) continue
    const dx = children[j].x - own.x
    const dy = children[j].y - own.y
    influence = Math.min(influence, 1 - ((px - own.x) * dx + (py - own.y) * dy) / (dx * dx + dy * dy))
  }
  point.influence = influence
  return point
}

/** As cartesian, with differences taken in relative magnitude and in twice the angle. */
function weighPolar(point: Point, own: Child, children: readonly Child[]): Point {
  const { x: px, y: py } = point
  const size = Math.sqrt(own.x * own.x + own.y * own.y)
  const pointSize = Math.sqrt(px * px + py * py)
  const pointAngle = size && pointSize ? 2 * Math.atan2(own.x * py - own.y * px, own.x * px + own.y * py) : 0
  let influence = 1
  for (let j = 0; j < children.length; j++) {
    if (children[j] === own) continue
    const { x, y } = children[j]
    const otherSize = Math.sqrt(x * x + y * y)
    const mean = (size + otherSize) / 2
    const outward = (otherSize - size) / mean
    let angle = size && otherSize ? 2 * Math.atan2(own.x * y - own.y * x, own.x * x + own.y * y) : 0
    // An opposite child lies to both sides.
    if (Math.abs(angle) > 2 * Math.PI - 1e-9) angle = pointAngle < 0 ? -2 * Math.PI : 2 * Math.PI
    const along = ((pointSize - size) / mean) * outward + pointAngle * angle
    influence = Math.min(influence, 1 - along / (outward * outward + angle * angle))
  }
  point.influence = influence
  return point
}
