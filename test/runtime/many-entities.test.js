// Systems take entities in blocks and batches. None of that may show: each entity does what it would do alone.
import { addEntity, createWorld } from 'bitecs'
import * as api from 'bitecs-animation'
import { expect, test } from 'vitest'
import { quad, rig } from '../support/harness.js'

const ramp = (from, to) => [[0, from], [1, to]] // prettier-ignore

const posed = api.defineLibrary({
  layers: [{ name: 'body' }, { name: 'upper', mask: { rotation: 0.5, tint: 1 } }, { name: 'sway', additive: true }],
  states: {
    a: { curves: { x: ramp(0, 8), rotation: ramp(3, 3.5), tint: ramp(0x204060, 0xffffff) } },
    b: { wrap: 'pingpong', curves: { x: ramp(4, -4), rotation: ramp(-3, -2) } },
    c: { layer: 'upper', curves: { rotation: ramp(0, 1), tint: ramp(0xff0000, 0x0000ff) } },
    d: { layer: 'sway', curves: { x: ramp(0, 2), rotation: ramp(0, 0.5) } },
  },
})
const mixed = api.defineLibrary({
  parameters: { u: { type: 'float', default: 0.3 } },
  states: {
    ...Object.fromEntries(Array.from({ length: 6 }, (_, i) => [`m${i}`, { curves: { y: ramp(i, -i) } }])),
    a: { type: 'linear', parameter: 'u', children: [0, 1, 2, 3, 4, 5].map((at) => ({ state: `m${at}`, at })) },
    b: { curves: { y: ramp(7, 9) } },
    c: quad(0),
    d: { curves: { alpha: ramp(1, 0) } },
  },
})
const names = Array.from({ length: 256 }, (_, i) => `glow${i}`)
const wide = api.defineLibrary({
  channels: Object.fromEntries(names.map((name) => [name, { kind: 'color' }])),
  states: Object.fromEntries(
    ['a', 'b', 'c', 'd'].map((state, i) => [state, { curves: { [names[255 - i]]: ramp(0, 0x808080) } }]),
  ),
})

/** What the entity with this number plays, and its channels after a while. */
function cast(world, eid, i, libraries) {
  api.addAnimator(world, eid, libraries[i % libraries.length])
  api.play(world, eid, 'a', { startTime: (i % 17) / 17 })
  if (i % 5 < 2) api.play(world, eid, 'b', { fade: 1 })
  if (i % 7 < 3) api.play(world, eid, 'c', { fade: 0.5 })
  if (i % 11 < 4) api.play(world, eid, 'd', { fade: 0.8 })
}

function channelsAfterAWhile(numbers, libraries) {
  const world = createWorld()
  api.setupAnimation(world)
  const eids = numbers.map((i) => {
    const eid = addEntity(world)
    cast(world, eid, i, libraries)
    return eid
  })
  for (let i = 0; i < 3; i++) api.updateAnimation(world, 0.11)
  return eids.map((eid) => {
    const own = api.getLibrary(world, eid) === wide ? names.slice(-4) : []
    return ['x', 'y', 'rotation', 'tint', 'alpha', ...own].map((name) => api.getChannel(world, eid, name))
  })
}

test.each([
  ['layers, masks and angles', [posed]],
  ['mixers of many clips', [mixed]],
  ['the most channels', [wide]],
  ['three libraries in turn', [posed, mixed, wide]],
])('among 300 entities with %s, each has the channels that it has alone', (_, libraries) => {
  const numbers = Array.from({ length: 300 }, (_, i) => i)
  const together = channelsAfterAWhile(numbers, libraries)
  expect(together).toEqual(numbers.map((i) => channelsAfterAWhile([i], libraries)[0]))
  expect(new Set(together.map(String)).size).toBeGreaterThan(50)
})

test('events of one moment come in order of id, whichever layer they are on', () => {
  const events = [{ name: 'beat', at: 0.15 }]
  const a = rig(
    { low: quad(0, { events }), high: quad(10, { layer: 'upper', events }) },
    { layers: [{ name: 'base' }, { name: 'upper' }] },
  )
  const eids = Array.from({ length: 6 }, () => addEntity(a.world))
  const plays = [['high'], ['low'], ['high', 'low'], ['low'], ['high'], ['high']]
  for (let i = eids.length - 1; i >= 0; i--) {
    api.addAnimator(a.world, eids[i], a.library)
    for (const state of plays[i]) api.play(a.world, eids[i], state)
  }
  a.run(0.16, 4)
  const heard = a.events.filter(({ name }) => name === 'beat')
  expect(heard.map(({ eid, layer }) => `${eids.indexOf(eid)} ${layer}`)).toEqual([
    '0 upper',
    '1 base',
    '2 base',
    '2 upper',
    '3 base',
    '4 upper',
    '5 upper',
  ])
  for (const { late } of heard) expect(late).toBeCloseTo(0.01, 12)
})

test("a write to a column is checked by each entity's own library", () => {
  const a = rig({ idle: quad(0) }, { parameters: { level: { type: 'float' } } })
  const others = [{ level: { type: 'int' } }, {}].map((parameters) => {
    const eid = addEntity(a.world)
    api.addAnimator(a.world, eid, api.defineLibrary({ parameters, states: { idle: quad(0) } }))
    return eid
  })
  api.parameterColumn(a.world, 'level').fill(0.5)
  a.run(0)
  expect([a.getParameter('level'), api.getParameter(a.world, others[0], 'level')]).toEqual([0.5, 0])
  expect(a.errors.map(({ message }) => message.includes(`entity ${others[0]},`))).toEqual([true])
})
