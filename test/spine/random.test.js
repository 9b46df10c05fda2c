import { blend, play, queue, seek, setLayerWeight, setParameter, setSpeed, stop } from 'bitecs-animation'
import { createSpineAdapter } from 'bitecs-animation/spine'
import { describe, expect, it } from 'vitest'
import { seeded, seeds } from '../support/random-library.js'
import { applied, dressed, fox, local, slotDifference, stage, VERSIONS } from './support.js'

const definition = {
  parameters: { mix: { type: 'float' } },
  layers: [{ name: 'base' }, { name: 'upper', mask: { chest: 1, head: 0.5 } }, { name: 'added', additive: true }],
  states: {
    move: { type: 'linear', parameter: 'mix', children: ['idle', 'walk', 'run'].map((state, at) => ({ state, at })) },
    wave: { extends: 'greet', layer: 'upper', wrap: 'hold', fadeOut: 0.2 },
    kick: { extends: 'recoil', layer: 'added', wrap: 'once' },
    bounce: { extends: 'leap', wrap: 'pingpong' },
  },
}

function command(r, { world, eid, library }) {
  const state = r.pick(Object.keys(library.states))
  const layer = r.pick(Object.keys(library.layers))
  const fade = r.pick([0, 0.1, 0.5])
  r.pick([
    () => play(world, eid, state, { fade, fadeMode: r.pick(['fixedSpeed', 'fixedDuration', 'fromStart']) }),
    () => play(world, eid, state, { fade, layer }),
    () => queue(world, eid, state, { fade }),
    () => blend(world, eid, state, r.pick([0, 0.4, 1.5]), fade),
    () => stop(world, eid, r.chance(0.8) ? state : undefined),
    () => seek(world, eid, state, r.next()),
    () => setSpeed(world, eid, r.pick([-1, 0.5, 2])),
    () => setParameter(world, eid, 'mix', r.next() * 2),
    () => setLayerWeight(world, eid, layer, r.pick([0, 0.5, 1]), fade),
  ])()
}

/** Not the angles, since which way round a blend goes does depend on how it began. */
const numbersOf = ({ bones, constraints, ikConstraints }) => [
  ...bones.map(local).flatMap(({ x, y, scaleX, scaleY }) => [x, y, scaleX, scaleY]),
  ...(constraints ?? ikConstraints).map((constraint) => local(constraint).mix),
]

describe.each(VERSIONS)('under random commands in Spine %s', (version) => {
  const rig = fox(version)

  it.each(seeds(10))('a skeleton keeps nothing of earlier clips: it equals one attached just now (seed %d)', (seed) => {
    const r = seeded(seed)
    const scene = stage(rig, definition, { rootMotion: 'root' })
    const second = createSpineAdapter(scene.world, rig.spine)
    for (let i = 0; i < 150; i++) {
      command(r, scene)
      scene.step(r.pick([0, 0.016, 0.1, 0.7]))
      const fresh = dressed(rig)
      second.attach(scene.eid, fresh)
      second.update(0)
      expect(slotDifference(scene.skeleton, fresh)).toBeUndefined()
      expect(numbersOf(scene.skeleton)).toEqual(numbersOf(fresh))
      expect(scene.skeleton.bones.every((bone) => Number.isFinite(applied(bone).worldX))).toBe(true)
    }
    expect(scene.errors).toEqual([])
  })
})
