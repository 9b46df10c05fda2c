import type { World } from 'bitecs'
import { DIRECTIONS, Kind } from '../../components/library'
import { animatedStore } from '../../components/world'
import { focusOn, focusOnCommand } from '../../systems/catch-up'
import { headingOf, noteSide, setHeading } from '../../systems/directions'
import { nodeOf } from '../../systems/rows'
import { turnSets } from '../../systems/turn-sets'
import type { Direction } from '../library/definition'
import { badArgument } from './arguments'

/** A velocity as the character feels it. */
export interface LocalVelocity {
  /** Along its facing. */
  forward: number
  /** To its right. */
  sideways: number
}

const EIGHTH = Math.PI / 4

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
  const { Animator, focus } = store
  checkVector(x, y)
  const angle = Math.atan2(y, x) / EIGHTH
  const heading = angle < 0 ? angle + 8 : angle
  if ((x === 0 && y === 0) || heading === headingOf(store, eid)) return

  const before = Animator.direction[eid]
  focusOnCommand(store, eid)
  focus.value = heading
  setHeading(store)
  noteSide(store, Math.round(heading) & 7)
  turnSets(store)
  if (Animator.direction[eid] !== before)
    store.tracer?.command(eid, 'setFacing', undefined, DIRECTIONS[Animator.direction[eid]])
}

/** The direction that an entity's directional set shows; while it plays none, the nearest of eight to its facing. */
export function getFacing(world: World, eid: number): Direction {
  const store = animatedStore(world, eid)
  const { Animator, Playback, Group } = store
  focusOn(store, eid)
  for (let layer = Animator.layers[eid]; layer; layer = Group.next[layer]) {
    for (let row = Group.current[layer]; row; row = Group.current[Playback.inner[row]]) {
      const { parent, slot } = nodeOf(store, row)
      if (parent?.kind === Kind.Directional) return DIRECTIONS[parent.state.children[slot].direction]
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
