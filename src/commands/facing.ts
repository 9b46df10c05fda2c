import type { World } from 'bitecs'
import { DIRECTIONS, Kind } from '../../components/library'
import type { Playing } from '../../components/playing'
import { visit, type Store } from '../../components/store'
import { animatedStore } from '../../components/world'
import { fetchEntity } from '../../systems/solo/fetch'
import { readPlaying } from '../../systems/solo/read'
import { turnSets } from '../../systems/solo/turn'
import { COS, EIGHTH, enableFacing, headingOf, LEAN, Sets, SIN } from '../../systems/tree/directions'
import { setSide } from '../../systems/tree/sides'
import type { Direction } from '../library/definition'
import { badArgument } from './arguments'

/** A velocity as the character feels it. */
export interface LocalVelocity {
  /** Along its facing. */
  forward: number
  /** To its right. */
  sideways: number
}

/** The leeway of an entity that plays no set. That of any other is at most 2. */
const NO_SETS = 3
/** Kept clear of a set's border, and far more than 32 bits lose. */
const MARGIN = 1e-5
/** Vectors whose cross product is a smaller share of their dot product point the same way. */
const PARALLEL = 1e-15

/** A field for each number, since V8 would allocate for a fractional argument. */
class Vector {
  x = NaN
  y = NaN
}

const vector = /* @__PURE__ */ new Vector()
const sets = /* @__PURE__ */ new Sets()

function checkVector(x: number, y: number): void {
  if (!Number.isFinite(x)) throw badArgument('x', x, 'a finite number')
  if (!Number.isFinite(y)) throw badArgument('y', y, 'a finite number')
}

/**
 * Turns an entity towards a vector of any length; y points down. Its directional sets follow at once and keep their
 * phase. A zero vector changes nothing, so a velocity can be passed on every tick.
 */
export function setFacing(world: World, eid: number, x: number, y: number): void {
  const store = animatedStore(world, eid)
  const { facing, leeway, direction } = store.Animator
  if (!Number.isFinite(x) || !Number.isFinite(y)) checkVector(x, y)
  const shown = direction[eid]
  const room = leeway.length > 0 ? leeway[eid] : 0
  const along = x * COS[shown] + y * SIN[shown]
  // The leeway is 1 − cos·|cos| of the widest angle from the direction shown at which nothing turns.
  if (room > 0 && along * Math.abs(along) > (1 - room) * (x * x + y * y)) {
    facing[2 * eid] = x
    facing[2 * eid + 1] = y
    // One branch, which is seldom taken, in place of two that are as good as random.
    if (room === NO_SETS || +(COS[shown] === 0) & +(Math.abs(x) > LEAN * Math.abs(y))) takeSide(store, eid)
  } else if (x !== 0 || y !== 0) {
    vector.x = x
    vector.y = y
    turn(store, eid, vector)
  }
}

/** Remembers the side that an entity's facing vector leans to, if any. */
function takeSide(store: Store, eid: number): void {
  const { Animator } = store
  const x = Animator.facing[2 * eid]
  const least = LEAN * Math.abs(Animator.facing[2 * eid + 1])
  setSide(store, eid, +(x > least) - +(-x > least))
}

/** Has an entity's sets follow a vector, and works out how far the next may be with no turn. */
function turn(store: Store, eid: number, { x, y }: Vector): void {
  const { Animator } = store
  if (Animator.facing.length === 0) enableFacing(store)
  const { facing } = Animator
  const oldX = facing[2 * eid]
  const oldY = oldX === 0 && facing[2 * eid + 1] === 0 ? 1 : facing[2 * eid + 1]
  if (x === oldX && y === oldY) return
  facing[2 * eid] = x
  facing[2 * eid + 1] = y
  if (Math.abs(x * oldY - y * oldX) < PARALLEL * (x * oldX + y * oldY)) return

  const entity = fetchEntity(store, eid)
  const before = Animator.direction[eid]
  takeSide(store, eid)
  sets.shown = 0
  sets.leads = false
  sets.reach = -Infinity
  turnSets(entity, sets)
  const direction = Animator.direction[eid]
  if (direction !== before) store.tracer?.command(eid, 'setFacing', undefined, DIRECTIONS[direction])
  // A vector within the leeway changes nothing but the side, so all sets must show the entity's direction.
  const agree = sets.shown === 1 << direction && sets.leads
  Animator.leeway[eid] = agree ? 1 - sets.reach - MARGIN : sets.shown === 0 ? NO_SETS : 0
}

/** The direction that an entity's directional set shows; while it plays none, the nearest of eight to its facing. */
export function getFacing(world: World, eid: number): Direction {
  const store = animatedStore(world, eid)
  for (let root = readPlaying(visit(store, eid)); root; root = root.after) {
    for (let playing = root.isCurrent && !root.parent ? root : undefined; playing; playing = playing.current) {
      if (playing.node.kind === Kind.Directional) return DIRECTIONS[(playing.current as Playing).node.direction]
    }
  }
  return DIRECTIONS[Math.round(headingOf(store, eid)) & 7]
}

/**
 * Splits a world-space velocity along the entity's last facing vector, for a strafing mixer. Pass `out` to reuse an
 * object.
 */
export function toLocalVelocity(
  world: World,
  eid: number,
  x: number,
  y: number,
  out: LocalVelocity = { forward: 0, sideways: 0 },
): LocalVelocity {
  const angle = headingOf(animatedStore(world, eid), eid) * EIGHTH
  checkVector(x, y)
  const cos = Math.cos(angle)
  const sin = Math.sin(angle)
  out.forward = x * cos + y * sin
  out.sideways = y * cos - x * sin
  return out
}
