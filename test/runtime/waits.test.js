import { removeEntity } from 'bitecs'
import { disposeAnimation } from 'bitecs-animation'
import { describe, expect, test } from 'vitest'
import { Q, quad, rig, thrown } from '../support/harness.js'

const STATES = {
  swing: quad(0, { wrap: 'hold', events: [{ name: 'hit', at: 0.2 }] }),
  once: quad(0, { wrap: 'once' }),
  chain: quad(0, { wrap: 'hold', next: 'swing' }),
  idle: quad(10),
  thrice: quad(0, { repeat: 3 }),
  back: quad(0, { wrap: 'hold', speed: -1, endTime: 0.2, next: 'idle' }),
  both: { type: 'sequence', children: [{ state: 'once' }, { state: 'swing' }, { state: 'idle' }] },
}

/** Steps until a wait settles, and gives the result with the time that it took. */
async function outcome(a, wait, dt = 0.05) {
  let result
  wait.then((value) => (result = value))
  for (let steps = 0; steps <= 100; steps++) {
    await Promise.resolve()
    if (result) return `${result} ${+(steps * dt).toFixed(6)}`
    a.run(dt)
  }
  return 'pending'
}

test.each([
  ['the end, in the tick of the play', (a) => a.play('swing'), undefined, 'reached 0.4'],
  ['the end at double speed', (a) => a.play('swing', { speed: 2 }), undefined, 'reached 0.2'],
  ['the end in reverse', (a) => a.play('swing', { speed: -1 }), undefined, 'reached 0.4'],
  ['a state that stops itself', (a) => a.play('once'), undefined, 'reached 0.4'],
  [
    'a restart, not the play before it',
    (a) => (a.play('swing'), a.run(0.3), a.play('swing', { startTime: 0 })),
    undefined,
    'reached 0.4',
  ],
  ['a queued state', (a) => (a.play('once'), a.queue('swing')), { state: 'swing' }, 'reached 0.8'],
  ['a state that follows by next', (a) => a.play('chain'), { state: 'swing' }, 'reached 0.8'],
  ['a later child of a sequence', (a) => a.play('both'), { state: 'swing' }, 'reached 0.8'],
  ['a state that has ended', (a) => (a.play('swing'), a.run(1)), undefined, 'reached 0'],
  ['a state that has ended and stopped', (a) => (a.play('once'), a.run(1)), undefined, 'reached 0'],
  ['a state that has handed over', (a) => (a.play('chain'), a.run(0.5)), { state: 'chain' }, 'reached 0'],
  ['a marker', (a) => a.play('swing'), { event: 'hit' }, 'reached 0.2'],
  ['a marker of a child', (a) => a.play('both'), { event: 'hit' }, 'reached 0.6'],
  ['a marker that has gone by', (a) => (a.play('swing'), a.run(0.3)), { event: 'hit' }, 'reached 0'],
  ['a marker that never comes', (a) => a.play('once'), { event: 'hit' }, 'interrupted 0.4'],
  ['a marker of the state that follows', (a) => a.play('chain'), { event: 'hit' }, 'reached 0.6'],
  [
    'a state that follows again',
    (a) => (a.play('chain'), a.run(1), a.play('chain')),
    { state: 'swing' },
    'reached 0.8',
  ],
  ['a time in a counted loop in reverse', (a) => a.play('thrice', { speed: -1 }), { time: 0.3 }, 'reached 0.1'],
  ['a time', (a) => a.play('swing'), { time: '3f' }, 'reached 0.3'],
  ['a time in reverse', (a) => a.play('swing', { speed: -1 }), { time: 0.3 }, 'reached 0.1'],
  ['a time in a queued state', (a) => (a.play('once'), a.queue('idle')), { state: 'idle', time: 0.1 }, 'reached 0.5'],
  ['a time on the next lap', (a) => (a.play('idle'), a.run(0.7)), { time: 0.1 }, 'reached 0.2'],
  ['a time some laps on', (a) => a.play('idle'), { time: '2.5x' }, 'reached 1'],
  ['the end of an endless loop', (a) => a.play('idle'), undefined, 'pending'],
  ['a state that does not play', (a) => a.play('idle'), { state: 'swing' }, 'interrupted 0'],
  ['nothing', () => {}, undefined, 'interrupted 0'],
])('waits for %s', async (_, prepare, options, expected) => {
  const a = rig(STATES)
  prepare(a)
  expect(await outcome(a, a.waitFor(options))).toBe(expected)
})

test.each([{ state: 'swing' }, { state: 'swing', time: 0.3 }, { event: 'hit' }])(
  'one long step reaches %j',
  async (options) => {
    const a = rig(STATES)
    a.play('once')
    a.queue('swing')
    a.queue('idle')
    const wait = a.waitFor({ state: 'swing', ...options })
    expect(await outcome(a, wait, 5)).toBe('reached 5')
  },
)

test.each([
  ['another play', (a) => a.play('idle', { fade: 1 }), 'interrupted 0.05'],
  ['a play and a resumption', (a) => (a.play('idle', { fade: 1 }), a.play('swing')), 'interrupted 0.05'],
  ['a stop', (a) => a.stop(), 'interrupted 0.05'],
  ['removing the entity', (a) => removeEntity(a.world, a.eid), 'removed 0'],
  ['removing the animator', (a) => a.removeAnimator(), 'removed 0'],
  ['disposing of the world', (a) => disposeAnimation(a.world), 'removed 0'],
])('settles on %s, for a playing and a queued state', async (_, disturb, expected) => {
  for (const state of ['swing', 'once']) {
    const a = rig(STATES, { initial: 'swing' })
    a.queue('once')
    const wait = a.waitFor({ state })
    disturb(a)
    expect(await outcome(a, wait)).toBe(expected)
  }
})

test.each([
  ['idle', 0.2, 'reached'],
  ['back', 0.3, 'reached'],
  ['back', 0.1, 'interrupted'],
])('in %s the time %f is %s, although the state is gone by the end of the step', async (state, time, expected) => {
  const a = rig(STATES, { initial: state })
  a.on(() => a.play('once'), { type: 'loop' })
  expect(await outcome(a, a.waitFor({ time }), 0.5)).toBe(`${expected} 0.5`)
})

test.each([undefined, { event: 'hit' }])('with %j it follows an overlay, whatever loops beneath', async (options) => {
  const a = rig(STATES, { initial: 'idle', layers: [{ name: 'base' }, { name: 'upper' }] })
  a.play('swing', { layer: 'upper' })
  const wait = a.waitFor(options)
  a.play('idle', { startTime: 0 })
  expect(await outcome(a, wait)).toBe(options ? 'reached 0.2' : 'reached 0.4')
})

test('rejects on its abort signal', async () => {
  const a = rig(STATES, { initial: 'swing' })
  const controller = new AbortController()
  const wait = a.waitFor({ signal: controller.signal })
  controller.abort('enough')
  await expect(wait).rejects.toBe('enough')
  await expect(a.waitFor({ signal: controller.signal })).rejects.toBe('enough')
})

test('refuses a marker that does not exist', () => {
  const a = rig(STATES, { initial: 'swing' })
  expect(thrown(() => a.waitFor({ event: 'hitt' })).message).toContain('did you mean "hit"?')
})

describe('a wait that a listener begins in a step that passes several ends', () => {
  const marked = { wrap: 'hold', events: [{ name: 'hit', at: 0.2 }] }
  const states = {
    first: quad(0, { ...marked, next: 'second' }),
    second: quad(10, { wrap: 'hold', next: 'idle' }),
    idle: Q,
  }

  test.each([[{}], [{ event: 'hit' }], [{ time: 0.3 }]])('reaches what lies later in it: %j', async (options) => {
    const a = rig(states, { initial: 'first' })
    let result
    a.on(() => (result = a.waitFor({ state: 'first', ...options })), { type: 'start', state: 'first' })
    a.run(1)
    expect(await result).toBe('reached')
  })

  test('is interrupted if a later listener replaces the state before that end', async () => {
    const a = rig({ ...states, hurt: Q }, { initial: 'first' })
    let result
    a.on(() => (result = a.waitFor({ state: 'first' })), { type: 'start', state: 'first' })
    a.on(() => a.play('hurt'), { name: 'hit' })
    a.run(1)
    expect(await result).toBe('interrupted')
  })
})

test('a state that was cut short is not taken for an earlier one that ended', async () => {
  const r = rig({ a: { ...Q, wrap: 'hold' }, b: { ...Q, wrap: 'once' } }, { initial: 'a' })
  r.run(0.5)
  r.play('b')
  r.run(0.1)
  r.stop()
  expect([r.isFinished(), r.isFinished('b'), r.isFinished('a'), await r.waitFor()]).toEqual([
    false,
    false,
    true,
    'interrupted',
  ])
  r.play('b')
  r.run(0.5)
  expect([r.isFinished(), await r.waitFor()]).toEqual([true, 'reached'])
})
