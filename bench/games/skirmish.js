// Fighters on Sprites. On each tick one in 80 turns at random and plays idle, walk or attack. Neither side renders.
// Frames, footsteps and hits must agree exactly, but for the peer's late idle after an attack: see `checkFighters`.
import { animatedFighters } from '../support/animated-fighters.js'
import { castFighters, checkFighters, createOrders, fighterStates, fighterTextures } from '../support/fighters.js'
import { ourFighters, STATES } from '../support/fighters.js'

export const ONE_IN = 80

/** Our side. Without `textures` it is headless. */
export function ourSkirmish(api, count, textures, definition = { states: fighterStates() }) {
  const { play, setFacing } = api
  const side = ourFighters(api, castFighters(count), definition, textures)
  const { world, eids } = side
  const { size, who, state, x, y, next } = createOrders(count, ONE_IN)
  side.commands.push(() => {
    for (let row = next(), end = row + size; row < end; row++) {
      const eid = eids[who[row]]
      setFacing(world, eid, x[row], y[row])
      play(world, eid, STATES[state[row]])
    }
  })
  return side
}

export function peerSkirmish(count, textures) {
  const side = animatedFighters(castFighters(count), textures)
  const { sprites } = side
  const { size, who, state, x, y, next } = createOrders(count, ONE_IN)
  side.commands.push(() => {
    for (let row = next(), end = row + size; row < end; row++) sprites[who[row]].act(x[row], y[row], state[row])
  })
  return side
}

export default function skirmish(api, count) {
  const textures = fighterTextures()
  return {
    sides: { ours: () => ourSkirmish(api, count, textures), peer: () => peerSkirmish(count, textures) },
    check: checkFighters,
  }
}
