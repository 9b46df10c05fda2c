import * as core from 'bitecs-animation'
import { ourSkirmish, peerSkirmish } from '../games/skirmish.js'
import { checkFighters, SHEET } from '../support/fighters.js'
import { COUNT } from '../support/walkers.js'
import { createStage, crowdSide, spriteSide } from './stage.js'

export default async function run() {
  const { textures, rehearse, comparePixels, raceFrames } = await createStage(SHEET)
  const createSides = (count) => ({
    ours: crowdSide(ourSkirmish(core, count), textures),
    sprites: spriteSide(peerSkirmish(count, textures)),
  })
  rehearse(createSides)

  const sides = createSides(COUNT)
  const [ours, peer] = Object.values(sides).map(({ actors, update }) => ({ ...actors, update }))
  checkFighters(ours, peer)
  peer.sprites.forEach((sprite, i) => (sprite.texture = textures[ours.frame(i)]))
  comparePixels(sides)
  return raceFrames(sides)
}
