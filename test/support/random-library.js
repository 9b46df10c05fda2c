import * as api from 'bitecs-animation'

/** A small seeded generator. */
export function seeded(seed) {
  let state = Math.imul(seed + 1, 0x9e3779b1) || 1
  const next = () => {
    state ^= state << 13
    state ^= state >>> 17
    state ^= state << 5
    return (Math.imul(state, 0x2545f491) >>> 0) / 2 ** 32
  }
  const int = (least, most) => least + Math.floor(next() * (most - least + 1))
  return {
    next,
    int,
    chance: (p) => next() < p,
    pick: (items) => items[int(0, items.length - 1)],
    list: (least, most, make) => Array.from({ length: int(least, most) }, (_, i) => make(i)),
  }
}

/** How many seeds a property runs: `quick`, times the environment's `RUNS` for a long run. */
export const seeds = (quick) => Array.from({ length: quick * Number(process.env.RUNS ?? 1) }, (_, i) => i)

const DIRECTION_SETS = [
  ['left', 'right'],
  ['left', 'right', 'up', 'down'],
  ['left', 'right', 'up', 'down', 'upLeft', 'upRight', 'downLeft', 'downRight'],
]
// Round values, so that many things fall at the same moment.
const SHARES = ['0x', '0.25x', '0.5x', '0.75x', '1x']
const FADES = [0, 0.1, 0.2, 0.35, 'remaining']
const EASINGS = ['linear', 'inOutQuad', 'outBack', 'outBounce', 'step']
export const LAYERS = ['base', 'upper', 'extra']

function randomClip(r, index) {
  const curve = (scale) => SHARES.filter((_, i) => i % 2 === 0).map((at) => [at, r.int(-4, 4) * scale, r.pick(EASINGS)])
  const clip = {}
  if (r.chance(0.75)) {
    clip.frames = r.list(1, 4, (i) => index * 10 + i)
    if (r.chance(0.5)) clip.fps = r.pick([5, 10])
    else clip.durations = clip.frames.map((_, i) => r.pick(i ? [0, 0.05, 0.1, 0.3] : [0.1, 0.2]))
  } else clip.length = r.pick([0, 0.2, 0.5, 1])
  if (r.chance(0.4)) clip.curves = { x: curve(1) }
  if (r.chance(0.2)) clip.curves = { ...clip.curves, rotation: curve(0.1), tint: [['0x', r.int(0, 0xffffff)]] }
  if (r.chance(0.15)) {
    clip.curves = { ...clip.curves, y: SHARES.map((at) => [at, r.int(-4, 4)]) }
    clip.rootMotion = ['y']
  }
  return clip
}

function randomTransitions(r, names, exact) {
  const members = r.list(2, 4, () => r.pick(names))
  const conditions = [['flag'], ['hit'], ['a', '>', 0.5], ['b', '<=', 0.25], ['flag', '==', false]]
  const transitions = r.list(1, 5, () => {
    const edge = { from: r.chance(0.2) ? '*' : r.pick(members), to: r.pick(members), fade: r.pick(FADES) }
    if (exact || r.chance(0.4)) edge.exitTime = r.pick([0.15, 0.3, 0.7, '1x', '0.5x'])
    if (!exact && (!edge.exitTime || r.chance(0.5))) edge.when = r.list(1, 2, () => r.pick(conditions))
    if (r.chance(0.2)) edge.interruptible = false
    if (r.chance(0.1)) edge.startTime = 0.05
    return edge
  })
  return { type: 'controller', entry: members[0], transitions, keepState: r.chance(0.3) }
}

function randomParent(r, names, exact) {
  // The newest are parents themselves, which makes for deep nesting.
  const child = (more) => ({ state: r.pick(r.chance(0.3) ? names.slice(-1) : names), sync: r.chance(0.8), ...more })
  const points = [[0, 0], [1, 0], [0, 1], [-1, 0], [0, -1]] // prettier-ignore
  const type = r.pick(['linear', 'cartesian', 'polar', 'manual', 'directional', 'sequence', 'sequence', 'controller'])
  if (type === 'linear') return { type, parameter: 'a', children: r.list(1, 3, (i) => child({ at: i / 2 })) }
  if (type === 'manual') return { type, children: r.list(1, 2, (i) => child({ parameter: 'ab'[i] })) }
  if (type === 'sequence')
    return { type, children: r.list(1, 3, () => ({ state: r.pick(names), fade: r.pick(FADES) })) }
  if (type === 'controller') return randomTransitions(r, names, exact)
  if (type !== 'directional')
    return { type, parameter: ['a', 'b'], children: r.list(2, 4, (i) => child({ at: points[i] })) }
  const entry = () => ({ state: r.pick(names), flipX: r.chance(0.3) })
  return { type, directions: Object.fromEntries(r.pick(DIRECTION_SETS).map((name) => [name, entry()])) }
}

function randomSettings(r, state, name, names) {
  const settings = {}
  const maybe = (p, key, values) => r.chance(p) && (settings[key] = r.pick(values))
  maybe(state.type ? 0.35 : 0.7, 'wrap', ['loop', 'hold', 'hold', 'once', 'pingpong'])
  maybe(0.1, 'repeat', [1, 2, 3])
  maybe(0.25, 'speed', [0.5, 2, -1])
  maybe(0.4, 'fade', FADES)
  maybe(0.15, 'fadeMode', ['fixedDuration', 'fromStart'])
  maybe(0.2, 'easing', EASINGS)
  maybe(0.1, 'startTime', [0, 0.05, '0.5x'])
  maybe(0.18, 'endTime', [0.15, '0.75x', '1.5x'])
  maybe(0.3, 'next', names)
  maybe(0.15, 'fadeOut', FADES)
  maybe(0.2, 'layer', LAYERS)
  maybe(settings.endTime ? 0.5 : 0.2, 'syncGroup', ['gait'])
  maybe(0.08, 'eventsWhileFading', [true])
  settings.events = r.list(0, 3, (i) => {
    const at = r.int(0, 4)
    const window = r.chance(0.4) && { name: r.pick(['hitbox', `${name}w${i}`]), until: SHARES[r.int(at, 4)] }
    return { name: `${name}m${i}`, at: !window && state.frames && r.chance(0.3) ? '0f' : SHARES[at], ...window }
  })
  return settings
}

/** A state as a sprite game has it, which solo rows can play: no curves, and mostly no fade or end. */
function forSprites(r, state) {
  const dropped = ['curves', 'rootMotion', 'syncGroup', 'layer']
  if (r.chance(0.7)) dropped.push('fade', 'wrap', 'repeat', 'endTime', 'next', 'speed', 'startTime')
  return without(state, dropped)
}

/** A copy of some JSON without these keys, at any depth. */
export const without = (value, keys) =>
  JSON.parse(JSON.stringify(value, (key, item) => (keys.includes(key) ? undefined : item)))

/**
 * A valid definition with every kind of state, nested at random; one in three is for sprites. With `exact`, it leaves out
 * what may depend on the size of a step: smoothing, and transitions on conditions.
 */
export function randomDefinition(r, { exact = false, name = 'random' } = {}) {
  const definition = {
    name,
    parameters: {
      a: { type: 'float' },
      b: { type: 'float', default: 0.5, smoothTime: exact ? 0 : 0.1 },
      flag: { type: 'bool' },
      hit: { type: 'trigger' },
    },
    layers: [{ name: 'base' }, { name: 'upper', mask: { x: 0.5, rotation: 1 } }, { name: 'extra', additive: true }],
    states: {},
  }
  const sprites = r.chance(1 / 3)
  if (sprites) definition.layers = LAYERS.slice(0, r.pick([1, 1, 3])).map((name) => ({ name }))
  const clips = r.int(2, 5)
  for (let i = 0, count = clips + r.int(1, 6); i < count;) {
    const names = Object.keys(definition.states)
    const own = i < clips ? randomClip(r, i) : randomParent(r, names, exact)
    const state = { ...own, ...randomSettings(r, own, `s${i}`, [...names, `s${i}`]) }
    const states = { ...definition.states, [`s${i}`]: sprites ? forSprites(r, state) : state }
    try {
      api.defineLibrary({ ...definition, states })
      definition.states = states
      i++
    } catch (error) {
      if (error.code !== 'invalid-definition') throw error
    }
  }
  return definition
}

/** A command as `[name, ...arguments]`, for `apply`. */
export function randomCommand(r, definition) {
  const state = () => r.pick(Object.keys(definition.states))
  const layer = () => r.pick(definition.layers ?? [{ name: 'base' }]).name
  const some = () => (r.chance(0.5) ? [state()] : [])
  const options = () => {
    const all = { fade: r.pick(FADES), speed: r.pick([0.5, 2, -1]), startTime: r.pick([0, 0.1]), layer: layer() }
    return Object.fromEntries(Object.entries({ ...all, fadeMode: 'fromStart' }).filter(() => r.chance(0.2)))
  }
  const plays = Array(5).fill(() => ['play', state(), options()])
  return r.pick([
    ...plays,
    () => ['queue', state(), options()],
    () => ['queue', state()],
    () => ['blend', state(), r.pick([0, 0.3, 1]), r.pick([0, 0.2])],
    () => ['stop', ...some()],
    () => ['rewind', ...some()],
    () => ['seek', state(), r.pick([0, 0.1, 0.33, '0.5x', '1x']), { events: r.chance(0.5) }],
    () => [r.pick(['pause', 'resume', 'resume']), ...some()],
    () => ['setSpeed', r.pick([1, 1, 0.5, 2, -1, 0]), ...some()],
    () => ['setLayerWeight', layer(), r.pick([0, 0.5, 1]), r.pick([0, 0.3])],
    () => ['setParameter', r.pick(['a', 'b']), r.pick([0, 0.25, 0.6, 1, 1.5, -1])],
    () => ['setParameter', r.pick(['flag', 'hit']), r.chance(0.7)],
    () => ['setFacing', r.int(-1, 1), r.int(-1, 1)],
    () => ['release'],
    () => ['release'],
    () => ['travel', state()],
  ])()
}

/** Runs a random command. Only a `travel` with no way to go may be refused. */
export function apply(world, eid, [name, ...args], build = api) {
  try {
    build[name](world, eid, ...args)
  } catch (error) {
    if (name !== 'travel' || error.code !== 'invalid-argument') throw error
  }
}

/** All that the public API tells of an entity. */
export function observe(world, eid, build = api) {
  const { Pose } = build.setupAnimation(world)
  const { states, layers } = build.getLibrary(world, eid)
  return {
    pose: Object.fromEntries(Object.entries(Pose).map(([key, column]) => [key, column[eid]])),
    layers: LAYERS.filter((layer) => layer in layers).map((layer) =>
      [build.currentState, build.currentClip, build.getLayerWeight].map((get) => get(world, eid, layer)),
    ),
    states: Object.keys(states).map((name) =>
      [build.isPlaying, build.isFinished, build.getTime, build.getWeight].map((get) => get(world, eid, name)),
    ),
  }
}
