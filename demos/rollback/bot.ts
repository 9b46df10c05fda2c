import { Key } from './fight'
import type { Peer } from './peer'

/** Pixels. */
const REACH = 24

/** A player who closes in, swings and backs off, going by what their own machine shows. */
export function createBot({ fight, side }: Peer): () => number {
  const { x, y } = fight.position
  const [eid, foe] = [fight.fighters[side], fight.fighters[1 - side]]
  let seed = 7 + side * 100
  const random = () => (seed = (seed * 16807) % 2147483647) / 2147483647
  const towards = (dx: number, dy: number) =>
    (dx > 5 ? Key.right : dx < -5 ? Key.left : 0) | (dy > 5 ? Key.down : dy < -5 ? Key.up : 0)
  let held = 0
  let ticks = 0

  return () => {
    const [dx, dy] = [x[foe] - x[eid], y[foe] - y[eid]]
    const near = Math.hypot(dx, dy) < REACH
    if (ticks-- > 0 && !(near && held === towards(dx, dy))) return held
    ticks = 8 + random() * 20
    const mood = random()
    if (fight.health[foe] <= 0 || mood < 0.2) held = towards(random() * 60 - 30 - x[eid], random() * 30 - 15 - y[eid])
    else held = near || mood < 0.3 ? 0 : towards(dx, dy)
    return near && mood > 0.4 && fight.health[foe] > 0 ? Key.attack : held
  }
}
