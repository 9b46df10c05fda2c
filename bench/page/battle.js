import * as core from 'bitecs-animation'
import { ourSkirmish, peerSkirmish } from '../games/skirmish.js'
import { checkFighters, SHEET } from '../support/fighters.js'
import { COUNT } from '../support/walkers.js'
import { createStage, crowdSide, spriteSide } from './stage.js'

export default async function run(options = {}) {
  const { textures, rehearse, comparePixels, raceFrames } = await createStage(SHEET)
  const createSides = (count) => ({
    ours: crowdSide(ourSkirmish(core, count), textures, options),
    sprites: spriteSide(peerSkirmish(count, textures), options),
  })
  rehearse(createSides)

  const sides = createSides(COUNT)
  const [ours, peer] = Object.values(sides).map(({ actors, update }) => ({ ...actors, update }))
  checkFighters(ours, peer)
  peer.sprites.forEach((sprite, i) => (sprite.texture = textures[ours.frame(i)]))
  // Pixi leaves sprites of one `zIndex` in the order of its last sort, and the crowd puts them in order of id.
  if (options.sortByY) peer.sprites.forEach((sprite, i) => (sprite.zIndex += i / 1e6))
  comparePixels(sides)
  return raceFrames(sides)
}
