// Worlds for the checks on memory, on the built package. Each check runs in a process of its own.
import { addEntity, createWorld } from 'bitecs'
import { seeded } from '../../bench/support/race.js'

export const api = await import(new URL(`../../${process.env.DIST ?? 'dist'}/index.js`, import.meta.url))

const clip = (first, fields) => ({ frames: [first, first + 1, first + 2, first + 3], fps: 10, ...fields })
const events = [
  { name: 'step', at: '1f', value: { foot: 'left' } },
  { name: 'hitbox', at: '2f', until: '3f' },
]
const curves = {
  x: [[0, 0], [0.2, 3.5], [0.4, 0]], // prettier-ignore
  rotation: [[0, 0.5, 'inOutSine'], [0.4, -0.5]], // prettier-ignore
  tint: [[0, 0xff0000], [0.4, 0x0000ff]], // prettier-ignore
}
const pair = (a, b) => [{ state: a, at: 0 }, { state: b, at: 1 }] // prettier-ignore

/** States that keep themselves busy, by the feature that they exercise. */
export const library = api.defineLibrary({
  fade: 0.15,
  parameters: { speed: { type: 'float', smoothTime: 0.3 }, hit: { type: 'trigger' } },
  layers: [{ name: 'base' }, { name: 'upper', mask: ['x'] }],
  states: {
    loop: clip(0, { events }),
    ring: clip(4, { wrap: 'hold', next: 'back', events, easing: 'outQuad' }),
    back: clip(8, { wrap: 'pingpong', repeat: 1, speed: -1, next: 'ring', fade: 'remaining', curves }),
    curved: clip(12, { curves, syncGroup: 'gait' }),
    overlay: clip(12, { curves, syncGroup: 'gait', layer: 'upper' }),
    stride: clip(16, { curves, rootMotion: ['x'] }),
    acting: clip(0, { events: [{ name: 'hit', at: 0.2, actions: [{ call: 'setParameter', args: ['hit', true] }] }] }),
    set: { type: 'directional', directions: { left: 'loop', right: 'curved' } },
    mixer: { type: 'linear', parameter: 'speed', children: pair('set', 'stride') },
    plane: { type: 'polar', parameter: ['speed', 'speed'], children: [{ state: 'loop', at: [0, 0] }, { state: 'curved', at: [1, 1] }] }, // prettier-ignore
    sequence: { type: 'sequence', wrap: 'loop', children: [{ state: 'ring' }, { state: 'back' }] },
    brain: {
      type: 'controller',
      entry: 'acting',
      transitions: [
        { from: '*', to: 'ring', when: [['hit']] },
        { from: 'ring', to: 'acting', exitTime: '1x' },
      ],
    },
  },
})

export function populate(count, states, source = library) {
  const random = seeded(1)
  const world = createWorld()
  api.setupAnimation(world, {
    onError(error) {
      throw error
    },
  })
  const eids = Int32Array.from({ length: count }, (_, i) => {
    const eid = addEntity(world)
    api.addAnimator(world, eid, source)
    api.play(world, eid, states[i % states.length], { startTime: random() * 0.4 })
    api.setSpeed(world, eid, 0.5 + random())
    return eid
  })
  return { world, eids, random }
}
