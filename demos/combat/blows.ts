import { onEvent } from 'bitecs-animation'
import { hitboxOf, touches } from '../shared/hitbox'
import type { Arena } from './arena'

/** Pixels a second, for each point of damage. */
const KNOCKBACK = 60

/** Keeps `blows` to the open hitbox windows. An interrupted attack closes its window too. */
export function trackBlows({ world, blows }: Arena): void {
  onEvent(
    world,
    ({ eid, type, value }) => {
      if (type === 'open') blows.set(eid, { damage: Number(value), struck: new Set() })
      else blows.delete(eid)
    },
    { name: 'hitbox' },
  )
}

/** Each blow strikes each opponent at most once. */
export function landBlows(arena: Arena, hurt: (victim: number, damage: number) => void): void {
  const { blows, knight, goblins, position, shove, presenter, score } = arena
  for (const [attacker, { damage, struck }] of blows) {
    const box = hitboxOf(arena, attacker)
    if (!box) continue
    for (const victim of attacker === knight ? goblins : score.health > 0 ? [knight] : []) {
      if (struck.has(victim) || !touches(box, position.x[victim], position.y[victim])) continue
      struck.add(victim)
      const away = Math.atan2(position.y[victim] - position.y[attacker], position.x[victim] - position.x[attacker])
      shove.x[victim] = Math.cos(away) * KNOCKBACK * damage
      shove.y[victim] = Math.sin(away) * KNOCKBACK * damage
      hurt(victim, damage)
      presenter.hit(victim)
    }
  }
}
