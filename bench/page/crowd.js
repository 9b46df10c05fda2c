import * as core from 'bitecs-animation'
import { Particle, ParticleContainer } from 'pixi.js'
import { animatedSprites } from '../support/animated-sprites.js'
import { bareWalkers, castWalkers, CLIPS, COUNT, FRAMES, ourWalkers } from '../support/walkers.js'
import { createMotion, createStage, crowdSide, move, spriteSide } from './stage.js'

/** It has no animation of its own, so it gets the bare loop, and uploads only positions and texture coordinates. */
function particleSide(cast, textures) {
  const walkers = bareWalkers(cast)
  const motion = createMotion(cast.count)
  const particles = Array.from({ length: cast.count }, () => new Particle(textures[0]))
  const view = new ParticleContainer({ particles, dynamicProperties: { position: true, uvs: true } })
  view.update()
  function update() {
    move(motion)
    walkers.update()
    for (let i = 0; i < particles.length; i++) {
      const particle = particles[i]
      particle.texture = textures[walkers.shown[i]]
      particle.x = motion.x[i]
      particle.y = motion.y[i]
    }
  }
  return { actors: walkers, view, update }
}

export default async function run() {
  const { textures, rehearse, comparePixels, raceFrames } = await createStage({ columns: FRAMES, rows: CLIPS })
  function createSides(count) {
    const cast = castWalkers(count)
    return {
      ours: crowdSide(ourWalkers(core, cast), textures),
      sprites: spriteSide(animatedSprites(cast, textures)),
      particles: particleSide(cast, textures),
    }
  }
  rehearse(createSides)

  const sides = createSides(COUNT)
  for (const [name, { actors, update }] of Object.entries(sides)) {
    for (let i = 0; i < 120; i++) update()
    if (actors.steps !== sides.ours.actors.steps) throw new Error(`The ${name} side counted other markers.`)
  }
  comparePixels(sides)
  return raceFrames(sides)
}
