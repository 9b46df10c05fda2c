// The demos' rigged fox, for the Spine scenes.
import { addEntity, createWorld } from 'bitecs'
import { seeded } from './race.js'

export const GAITS = ['idle', 'walk', 'run']

/** The gait, phase and speed of each of `count` foxes. */
export function castFoxes(data, count) {
  const random = seeded(5)
  return Array.from({ length: count }, (_, i) => {
    const gait = i % GAITS.length
    return { gait, time: random() * data.findAnimation(GAITS[gait]).duration, speed: 0.75 + random() / 2 }
  })
}

/** A world in which the cast plays. */
export function ourFoxes({ addAnimator, defineLibrary, play, setupAnimation }, states, cast) {
  const library = defineLibrary({ states })
  const world = createWorld()
  setupAnimation(world)
  const eids = cast.map(({ gait, time, speed }) => {
    const eid = addEntity(world)
    addAnimator(world, eid, library)
    play(world, eid, GAITS[gait], { startTime: time, speed })
    return eid
  })
  return { world, eids }
}
