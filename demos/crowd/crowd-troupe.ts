import {
  addAnimator,
  advanceTime,
  defineLibrary,
  fireEvents,
  play,
  setFacing,
  setSpeed,
  updateParameters,
  updateWeights,
  writePose,
} from 'bitecs-animation'
import { createCrowd } from 'bitecs-animation/pixi'
import type { Troupe, TroupeOptions } from './troupe'
import { HEADING_X, HEADING_Y } from './wander'

/** The fighters as rows of columns, drawn by the crowd renderer. */
export function createCrowdTroupe({ world, fighters, skins, scale, sortByY }: TroupeOptions): Troupe {
  const { states, textures } = skins[0]
  const library = defineLibrary({
    name: 'fighter',
    states: { ...states, slash: { ...states.slash, wrap: 'hold', next: 'idle' } },
  })
  const scales = scale === 1 ? undefined : new Float32Array(fighters.pace.length).fill(scale)
  const crowd = createCrowd(world, { textures, position: fighters.position, scale: scales, sortByY })
  for (const eid of fighters.all) {
    addAnimator(world, eid, library)
    setSpeed(world, eid, fighters.pace[eid])
    crowd.add(eid, skins[fighters.team[eid]].textures)
  }

  return {
    view: crowd.view,
    perform(eid, action, direction) {
      setFacing(world, eid, HEADING_X[direction], HEADING_Y[direction])
      play(world, eid, library.states[action])
    },
    // `updateAnimation` runs these five systems. They are apart here only to be timed.
    steps: {
      updateParameters: (dt) => updateParameters(world, dt),
      advanceTime: (dt) => advanceTime(world, dt),
      updateWeights: (dt) => updateWeights(world, dt),
      fireEvents: (dt) => fireEvents(world, dt),
      writePose: (dt) => writePose(world, dt),
      'crowd.update': crowd.update,
    },
    destroy: crowd.destroy,
  }
}
