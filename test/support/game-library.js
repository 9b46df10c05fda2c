// Libraries and scripts as sprite games have them: sets, sequences, controllers and overlays, but hardly a mixer. They keep
// an entity on the border between its two forms.
import { defineLibrary } from 'bitecs-animation'
import { LAYERS, randomCommand } from './random-library.js'

const SIDES = [['left', 'right'], ['left', 'right', 'up', 'down']] // prettier-ignore
const EIGHT = [...SIDES[1], 'upLeft', 'upRight', 'downLeft', 'downRight']
const FADES = [0, 0.05, 0.1, 0.25, '0.5x', 'remaining']
const CONDITIONS = [['flag'], ['flag', '==', false], ['hit'], ['a', '>', 0.5], ['b', '<=', 0.25], ['a', '!=', 1]]

export function gameDefinition(r) {
  const often = r.pick([0.04, 0.12, 0.25])
  const rare = (key, values, chance = often) => (r.chance(chance) ? { [key]: r.pick(values) } : {})
  const [synced, curved] = [r.chance(0.3), r.chance(0.4)]
  const layers = LAYERS.slice(0, r.pick([1, 2, 3]))
  const cues = (name, most) =>
    r.list(0, most, (i) => ({
      name: r.pick(['hit', name + i]),
      at: r.pick(['0x', '0.25x', '0.5x']),
      ...rare('until', ['0.75x', '1x'], 0.4),
    }))
  const curve = (scale) => ['0x', '0.5x', '1x'].map((at) => [at, r.int(-4, 4) * scale, r.pick(['linear', 'inQuad'])])

  const kinds = {
    clip: (index) => ({
      ...(curved && r.chance(0.3)
        ? { length: r.pick([0.2, 0.5]) }
        : { frames: r.list(1, 4, (i) => index * 10 + i), fps: r.pick([10, 10, 12]) }),
      ...(curved && r.chance(0.5) && { curves: { x: curve(1), ...rare('rotation', [curve(1)], 0.3) } }),
      ...rare('wrap', ['hold', 'hold', 'once', 'pingpong'], 0.55),
    }),
    directional: (_, names) => ({
      type: 'directional',
      directions: Object.fromEntries(
        r.pick([...SIDES, EIGHT]).map((side) => [side, { state: r.pick(names), flipX: r.chance(0.3) }]),
      ),
      ...rare('wrap', ['hold', 'hold', 'loop', 'once'], 0.5),
      ...rare('hysteresis', [0, 30]),
    }),
    sequence: (_, names) => ({
      type: 'sequence',
      children: r.list(1, 3, () => ({ state: r.pick(names), ...rare('fade', FADES) })),
      ...rare('wrap', ['loop', 'once'], 0.3),
    }),
    controller: (_, names) => ({
      type: 'controller',
      entry: r.pick(names),
      keepState: r.chance(0.3),
      transitions: r.list(2, 7, () => ({
        from: r.pick(['*', ...names]),
        to: r.pick(names),
        ...(r.chance(0.3)
          ? { exitTime: r.pick(['1x', '1x', '0.5x', 0.45]), ...rare('when', [[r.pick(CONDITIONS)]], 0.3) }
          : { when: [r.pick(CONDITIONS)] }),
        ...rare('reenter', [true]),
        ...rare('fade', FADES),
        ...rare('interruptible', [false]),
      })),
    }),
  }
  const settings = (name, names, kind) => ({
    events: cues(name, kind === 'clip' || kind === 'directional' || r.chance(often) ? 2 : 0),
    ...rare('next', [...names, name], 0.4),
    ...rare('repeat', [2]),
    ...rare('speed', [2, 0.5, -1]),
    ...rare('fade', FADES),
    ...rare('fadeMode', ['fixedDuration', 'fromStart']),
    ...rare('fadeOut', FADES),
    ...rare('easing', ['inQuad', 'outBack']),
    ...rare('startTime', [0, 0.05, '0.5x']),
    ...rare('endTime', ['0.75x']),
    ...rare('eventsWhileFading', [true]),
    ...rare('layer', layers, 0.2),
    ...rare('syncGroup', ['gait'], synced ? 0.5 : 0),
  })

  const definition = {
    name: 'game',
    parameters: { a: { type: 'float' }, b: { type: 'float' }, flag: { type: 'bool' }, hit: { type: 'trigger' } },
    layers: layers.map((name) => ({ name, additive: name === 'extra' })),
    ...rare('fade', [0.1, 0.2], 0.4),
    states: {},
  }
  const order = [
    'clip',
    'clip',
    'clip',
    'clip',
    ...r.list(2, 5, () => r.pick(['directional', 'directional', 'sequence', 'controller'])),
  ]
  for (let i = 0; i < order.length;) {
    const names = Object.keys(definition.states)
    const states = {
      ...definition.states,
      [`s${i}`]: { ...kinds[order[i]](i, names), ...settings(`s${i}`, names, order[i]) },
    }
    try {
      defineLibrary({ ...definition, states })
      definition.states = states
      i++
    } catch (error) {
      if (error.code !== 'invalid-definition') throw error
    }
  }
  return { ...definition, initial: `s${order.length - 1}` }
}

/** Mostly what a game calls on every tick. */
export function gameCommand(r, definition) {
  const state = () => r.pick(Object.keys(definition.states))
  const angle = r.next() * 7
  return r.pick([
    () => ['play', state()],
    () => ['play', state()],
    () => ['play', state(), r.pick([{ fade: 0.15 }, { startTime: 0 }, { speed: 1.5 }, { fadeMode: 'fromStart' }])],
    () => ['queue', state()],
    () => ['setFacing', r.int(-2, 2), r.int(-1, 1)],
    () => ['setFacing', Math.cos(angle), Math.sin(angle)],
    () => ['setParameter', r.pick(['a', 'b']), r.pick([0, 0.25, 1])],
    () => ['setParameter', r.pick(['flag', 'hit']), r.chance(0.6)],
    () => randomCommand(r, definition),
  ])()
}
