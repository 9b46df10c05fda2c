// On each tick every fighter is told to face a moving target and to walk, which mostly changes nothing. Ours calls `setFacing`
// and `play`. The peer takes the angle with `Math.atan2`, and touches the textures only on a turn.
// Nobody attacks, so frames and footsteps must agree exactly.
import { animatedFighters, TICK } from '../support/animated-fighters.js'
import { castFighters, checkFighters, fighterStates, fighterTextures, ourFighters, WALK } from '../support/fighters.js'
import { seeded } from '../support/race.js'

const SIZE = 1000
/** Updates in which the target goes once round. */
const LAP = 600

/** Where the fighters stand, and a target that circles among them. */
function createField(count) {
  const random = seeded(10)
  const column = () => Float32Array.from({ length: count }, () => (random() - 0.5) * SIZE)
  const target = { x: 0.5, y: 0.5 }
  let updates = 0
  function moveTarget() {
    const angle = (updates++ / LAP) * 2 * Math.PI
    target.x = (Math.cos(angle) * SIZE) / 3
    target.y = (Math.sin(angle) * SIZE) / 3
  }
  return { x: column(), y: column(), target, moveTarget }
}

function ourSide(api, count, textures) {
  const { play, setFacing } = api
  const side = ourFighters(api, castFighters(count, WALK), { states: fighterStates() }, textures)
  const { world, eids } = side
  const { x, y, target, moveTarget } = createField(count)
  side.commands.push(moveTarget, () => {
    for (let i = 0; i < eids.length; i++) {
      setFacing(world, eids[i], target.x - x[i], target.y - y[i])
      play(world, eids[i], 'walk')
    }
  })
  return side
}

function peerSide(count, textures) {
  const side = animatedFighters(castFighters(count, WALK), textures)
  const { sprites } = side
  const { x, y, target, moveTarget } = createField(count)
  side.update = () => {
    moveTarget()
    for (let i = 0; i < sprites.length; i++) {
      sprites[i].act(target.x - x[i], target.y - y[i], WALK)
      sprites[i].update(TICK)
    }
  }
  return side
}

export default function chase(api, count) {
  const textures = fighterTextures()
  return {
    sides: { ours: () => ourSide(api, count, textures), peer: () => peerSide(count, textures) },
    check: checkFighters,
  }
}
