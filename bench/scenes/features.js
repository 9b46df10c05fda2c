// What one more feature costs: see games/features.js. Each races the plain skirmish in a process that holds only those two
// worlds, so that no other feature takes their cache or shapes their compiled code.
import features, { FEATURES } from '../games/features.js'
import { garbage } from '../support/heap.js'
import { load } from '../support/package.js'
import { race } from '../support/race.js'
import { costs } from '../support/table.js'
import { COUNT } from '../support/walkers.js'

export const parts = Object.keys(FEATURES)

export async function node(name) {
  const { sides, check } = features(await load(), COUNT)
  const [ours, plain] = [sides[name](), sides.plain()]
  check(name, ours, plain)

  const time = race({ ours: ours.update, plain: plain.update })
  const against = 'a headless skirmish'
  return [costs({ ours: time.ours, against, theirs: time.plain, target: 2, garbage: garbage(ours.update, 40) })]
}
