import { LAYERS } from './random-library.js'

/** Mostly endless clips and plain changes between them, which is what a cut is for, and some that come close. */
export function loopingDefinition(r) {
  const names = ['a', 'b', 'c', 'd']
  const rare = (key, values) => (r.chance(0.12) ? { [key]: r.pick(values) } : {})
  const cue = (name) => ({ name, at: r.pick(['0f', '0x', '0.5x']), ...rare('until', ['0.75x']) })
  const clip = (name, index) => ({
    frames: r.list(1, 3, (i) => index * 10 + i),
    fps: 10,
    events: r.list(0, 2, (i) => cue(`${name}${i}`)),
    ...rare('wrap', ['hold', 'pingpong']),
    ...rare('speed', [2, -1]),
    ...rare('fade', [0, 0.1, 'remaining']),
    ...rare('startTime', [0.05]),
    ...rare('endTime', ['0.5x']),
    ...rare('eventsWhileFading', [true]),
    ...rare('easing', ['inQuad']),
  })
  const conditions = [['flag'], ['flag', '==', false], ['hit'], ['a', '>', 0.5], ['b', '<=', 0.25], ['a', '!=', 1]]
  const transitions = r.list(3, 8, () => ({
    from: r.pick(['*', ...names]),
    to: r.pick(names),
    when: [r.pick(conditions)],
    ...rare('exitTime', ['1x']),
    ...rare('reenter', [true]),
    ...rare('fade', [0, 0.2, '0.5x']),
    ...rare('interruptible', [false]),
  }))
  return {
    parameters: { a: { type: 'float' }, b: { type: 'float' }, flag: { type: 'bool' }, hit: { type: 'trigger' } },
    layers: LAYERS.slice(0, r.pick([1, 1, 3])).map((name) => ({ name })),
    fades: r.chance(0.2) ? [{ from: 'a', to: 'b', duration: r.pick([0, 0.1]), ...rare('startTime', [0.05]) }] : [],
    states: {
      ...Object.fromEntries(names.map((name, index) => [name, clip(name, index)])),
      brain: { type: 'controller', entry: 'a', transitions, keepState: r.chance(0.3) },
      set: { type: 'directional', directions: { left: { state: 'a', flipX: true }, right: 'b' } },
      chain: { type: 'sequence', children: [{ state: 'c' }, { state: 'd' }] },
    },
  }
}
