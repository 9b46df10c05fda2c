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
import { createCrowd, skinFor } from 'bitecs-animation/pixi'
import type { Art } from '../shared/art'
import { HEADING_X, HEADING_Y } from './horde'
import type { Troupe, TroupeOptions } from './troupe'

// prettier-ignore
const flash = (color: number) =>
  ({ layer: 'effect', wrap: 'once', startTime: 0, curves: { flash: [[0.06, 1], [0.25, 0]], flashColor: [[0, color]] } }) as const

function defineEnemy({ states }: Art) {
  return defineLibrary({
    name: 'enemy',
    layers: [{ name: 'body' }, { name: 'effect' }],
    states: {
      ...states,
      slash: { ...states.slash, wrap: 'hold', next: 'idle' },
      fall: { ...(states.fall ?? states.idle), wrap: 'hold' },
      flash: flash(0xffffff),
    },
  })
}

/** He swings on a layer of his own, so that his legs walk on. */
function defineHero({ states }: Art) {
  return defineLibrary({
    name: 'hero',
    layers: [{ name: 'legs' }, { name: 'arms' }, { name: 'effect' }],
    states: {
      ...states,
      slash: { ...states.slash, layer: 'arms', wrap: 'once', startTime: 0 },
      flash: flash(0xff4030),
    },
  })
}

/** Everything as rows of columns, drawn by one crowd. */
export function createCrowdTroupe(options: TroupeOptions): Troupe {
  const { world, horde, enemy, hero, scale, sortByY, cull } = options
  const { position, depth } = horde
  const scales = scale === 1 ? undefined : new Float32Array(depth.length).fill(scale)
  const crowd = createCrowd(world, { textures: enemy.textures, position, depth, scale: scales, sortByY, cull })

  const library = defineEnemy(enemy)
  for (const eid of horde.enemies) {
    addAnimator(world, eid, library)
    setSpeed(world, eid, horde.pace[eid])
    crowd.add(eid)
  }
  for (const eid of horde.trees) {
    crowd.add(eid, options.tree)
    if (scales) scales[eid] = 1
  }
  const [legs, ...worn] = hero
  const outfit = [{ textures: legs.textures, layer: 'legs' }, ...worn.map((part) => skinFor(legs, part))]
  addAnimator(world, horde.hero, defineHero(legs))
  crowd.add(horde.hero, worn.length > 0 ? outfit : legs.textures)
  crowd.add(horde.bar, options.bar)

  return {
    view: crowd.view,
    perform(eid, action, direction) {
      setFacing(world, eid, HEADING_X[direction], HEADING_Y[direction])
      play(world, eid, action)
    },
    flash: (eid) => play(world, eid, 'flash'),
    // `updateAnimation` runs these five systems. They are apart here only to be timed.
    steps: {
      updateParameters: (dt) => updateParameters(world, dt),
      advanceTime: (dt) => advanceTime(world, dt),
      updateWeights: (dt) => updateWeights(world, dt),
      fireEvents: (dt) => fireEvents(world, dt),
      writePose: (dt) => writePose(world, dt),
      'crowd.update': crowd.update,
    },
    pick: crowd.pick,
    destroy: crowd.destroy,
  }
}
