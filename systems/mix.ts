import { Kind, type Child, type State } from '../components/library'
import type { Store } from '../components/store'
import { firstChild, nodeOf } from './rows'

/** Parameters are held to this, so that squares of them stay finite. */
const FARTHEST = 1e15

/** Works out the weights of a mixer's children, and which of them is the heaviest and which holds the clock. */
export function mix(store: Store, row: number): void {
  const { Playback, Group } = store
  const node = nodeOf(store, row)
  if (node.kind === Kind.Linear) mixLinear(store, row, node.state)
  else if (node.kind === Kind.Manual) mixManual(store, row, node.state)
  else mixPlanar(store, row, node.state)

  const { weight } = Playback
  let heaviest = 0
  let driver = 0
  for (let child = firstChild(store, row), slot = 0; child; child = Playback.next[child], slot++) {
    if (!heaviest || weight[child] > weight[heaviest]) heaviest = child
    if (node.children[slot].synced && (!driver || weight[child] > weight[driver])) driver = child
  }
  Group.current[Playback.inner[row]] = heaviest
  Group.driver[Playback.inner[row]] = driver || heaviest
}

function mixManual(store: Store, row: number, { children }: State): void {
  const { Playback, focus } = store
  for (let child = firstChild(store, row), slot = 0; child; child = Playback.next[child], slot++) {
    const value = focus.binding.parameters[children[slot].parameter].value[focus.eid]
    Playback.weight[child] = Math.max(0, Math.min(value, FARTHEST))
  }
}

function mixLinear(store: Store, row: number, state: State): void {
  const { Playback, focus } = store
  const { children } = state
  const value = focus.binding.parameters[state.parameters[0]].value[focus.eid]
  let below = -Infinity
  let above = Infinity
  for (let slot = 0; slot < children.length; slot++) {
    const { x } = children[slot]
    if (x <= value) below = Math.max(below, x)
    else above = Math.min(above, x)
  }

  const toAbove = below === -Infinity ? 1 : above === Infinity ? 0 : (value - below) / (above - below)
  for (let child = firstChild(store, row), slot = 0; child; child = Playback.next[child], slot++) {
    const { x } = children[slot]
    Playback.weight[child] = x === above ? toAbove : x === below ? 1 - toAbove : 0
  }
  Playback.boost[row] = state.extrapolate && above === Infinity && below > 0 ? Math.min(value / below, FARTHEST) : 1
}

const point = new Float64Array(2)

/** Johansen's gradient bands: a child's influence falls to 0 across the band between it and each other child. */
function mixPlanar(store: Store, row: number, state: State): void {
  const { Playback, focus } = store
  const { children } = state
  for (let axis = 0; axis < 2; axis++) {
    const value = focus.binding.parameters[state.parameters[axis]].value[focus.eid]
    point[axis] = Math.max(-FARTHEST, Math.min(value, FARTHEST))
  }

  const first = firstChild(store, row)
  let total = 0
  let nearest = first
  let least = Infinity
  for (let child = first, slot = 0; child; child = Playback.next[child], slot++) {
    const own = children[slot]
    if (state.kind === Kind.Polar) polarInfluence(store, own, children)
    else cartesianInfluence(store, own, children)
    total += Playback.weight[child] = focus.value > 0 ? focus.value : 0
    const distance = (point[0] - own.x) ** 2 + (point[1] - own.y) ** 2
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

function cartesianInfluence({ focus }: Store, own: Child, children: readonly Child[]): void {
  let influence = 1
  for (let j = 0; j < children.length; j++) {
    if (children[j] === own) continue
    const dx = children[j].x - own.x
    const dy = children[j].y - own.y
    influence = Math.min(influence, 1 - ((point[0] - own.x) * dx + (point[1] - own.y) * dy) / (dx * dx + dy * dy))
  }
  focus.value = influence
}

/** As cartesian, with differences taken in relative magnitude and in twice the angle. */
function polarInfluence({ focus }: Store, own: Child, children: readonly Child[]): void {
  const px = point[0]
  const py = point[1]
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
  focus.value = influence
}
