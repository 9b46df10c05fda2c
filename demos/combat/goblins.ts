import { addEntity, removeEntity } from 'bitecs'
import { addAnimator, currentChild, getParameter, play, setFacing, setParameter, waitFor } from 'bitecs-animation'
import type { Arena } from './arena'

/** Pixels a second. */
const WALK_SPEED = 32
/** The ground is seen at a slant, so a pixel up the screen is further than one across. */
const SLANT = 1.4

export function addGoblin(
  { world, libraries, goblins, position, velocity, shove, presenter }: Arena,
  x: number,
  y: number,
): number {
  const eid = addEntity(world)
  addAnimator(world, eid, libraries.goblin)
  position.x[eid] = x
  position.y[eid] = y
  for (const column of [velocity.x, velocity.y, shove.x, shove.y]) column[eid] = 0
  goblins.add(eid)
  presenter.enter(eid, 'goblin')
  return eid
}

/** Tells each controller what its goblin sees, and walks the goblin if the controller says so. */
export function runGoblins({ world, libraries, knight, goblins, position, velocity, score }: Arena): void {
  const { parameters, states } = libraries.goblin
  for (const eid of goblins) {
    const dx = position.x[knight] - position.x[eid]
    const dy = position.y[knight] - position.y[eid]
    setParameter(world, eid, parameters.distance, Math.hypot(dx, dy * SLANT))
    setParameter(world, eid, parameters.hostile, score.health > 0)

    const doing = currentChild(world, eid, states.brain)
    if (doing === 'walk' || doing === 'idle') setFacing(world, eid, dx, dy)
    const speed = doing === 'walk' ? WALK_SPEED / (Math.hypot(dx, dy) || 1) : 0
    velocity.x[eid] = dx * speed
    velocity.y[eid] = dy * speed
  }
}

export async function hurtGoblin(
  { world, libraries, goblins, presenter, score }: Arena,
  eid: number,
  damage: number,
): Promise<void> {
  const { parameters, states } = libraries.goblin
  const health = getParameter(world, eid, parameters.health) - damage
  setParameter(world, eid, parameters.health, health)
  setParameter(world, eid, parameters.hit, true)
  play(world, eid, health > 0 ? states.flash : states.vanish)
  if (health > 0) return

  goblins.delete(eid)
  score.felled++
  await waitFor(world, eid, { state: states.vanish })
  removeEntity(world, eid)
  presenter.leave(eid)
}
