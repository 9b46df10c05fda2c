// Skirmish, by a controller over the sets. An order turns a fighter, sets its pace in the game's own column, and may trigger an
// attack, which runs to its end or to the next attack. On each tick every fighter's pace goes to `setParameter`. The peer has
// the same rules as an `if` in its loop. The check is skirmish's.
import { animatedFighters, TICK } from '../support/animated-fighters.js'
import { ATTACK, castFighters, checkFighters, createOrders, fighterStates } from '../support/fighters.js'
import { fighterTextures, IDLE, ourFighters, WALK } from '../support/fighters.js'
import { ONE_IN } from './skirmish.js'

const WALKING_PACE = 1.5
const THRESHOLD = 0.1

function defineBrain() {
  const states = fighterStates()
  delete states.attack.next
  const transitions = [
    { from: '*', to: 'attack', when: [['strike']], reenter: true },
    { from: 'attack', to: 'idle', exitTime: '1x' },
    { from: 'idle', to: 'walk', when: [['pace', '>', THRESHOLD]] },
    { from: 'walk', to: 'idle', when: [['pace', '<=', THRESHOLD]] },
  ]
  return {
    initial: 'brain',
    parameters: { pace: { type: 'float' }, strike: { type: 'trigger' } },
    states: { ...states, brain: { type: 'controller', entry: 'idle', transitions } },
  }
}

function ourSide(api, count, textures) {
  const { setFacing, setParameter } = api
  const side = ourFighters(api, castFighters(count), defineBrain(), textures)
  const { world, eids } = side
  const { size, who, state, x, y, next } = createOrders(count, ONE_IN)
  const pace = new Float32Array(count)
  side.commands.push(() => {
    for (let row = next(), end = row + size; row < end; row++) {
      const eid = eids[who[row]]
      setFacing(world, eid, x[row], y[row])
      pace[who[row]] = state[row] === WALK ? WALKING_PACE : 0
      if (state[row] === ATTACK) setParameter(world, eid, 'strike', true)
    }
    for (let i = 0; i < eids.length; i++) setParameter(world, eids[i], 'pace', pace[i])
  })
  return side
}

function peerSide(count, textures) {
  const side = animatedFighters(castFighters(count), textures)
  const { sprites } = side
  const { size, who, state, x, y, next } = createOrders(count, ONE_IN)
  const pace = new Float32Array(count)
  side.update = () => {
    for (let row = next(), end = row + size; row < end; row++) {
      const sprite = sprites[who[row]]
      sprite.act(x[row], y[row], sprite.state)
      pace[who[row]] = state[row] === WALK ? WALKING_PACE : 0
      if (state[row] === ATTACK) sprite.start(ATTACK)
    }
    for (let i = 0; i < sprites.length; i++) {
      const sprite = sprites[i]
      const wanted = pace[i] > THRESHOLD ? WALK : IDLE
      if (sprite.state !== wanted && sprite.state !== ATTACK) sprite.start(wanted)
      sprite.update(TICK)
    }
  }
  return side
}

export default function brain(api, count) {
  const textures = fighterTextures()
  return {
    sides: { ours: () => ourSide(api, count, textures), peer: () => peerSide(count, textures) },
    check: checkFighters,
  }
}
