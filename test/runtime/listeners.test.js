import { addEntity, removeEntity } from 'bitecs'
import * as api from 'bitecs-animation'
import { describe, expect, test } from 'vitest'
import { describeEvent, Q, quad, rig, thrown } from '../support/harness.js'

const SWING = {
  ...Q,
  wrap: 'hold',
  events: [
    { name: 'first', at: 0.1 },
    { name: 'early', at: 0.05, until: 0.15 },
    { name: 'second', at: 0.2 },
    { name: 'late', at: 0.25, until: 0.35 },
  ],
}
const swinging = (fields, rest) => {
  const a = rig({ swing: { ...SWING, ...fields }, idle: quad(10), hurt: quad(20) }, { initial: 'swing', ...rest })
  a.run(0)
  return a
}

describe('listeners', () => {
  test('run in the order added, whatever their filters', () => {
    const a = swinging()
    const calls = []
    for (const [i, filter] of [
      { eid: a.eid },
      {},
      { eid: a.eid, type: 'marker' },
      { state: 'swing' },
      { state: 'idle' },
    ].entries()) {
      a.on(() => calls.push(i), { ...filter, name: 'first' })
    }
    a.run(0.4)
    expect(calls).toEqual([0, 1, 2, 3])
  })

  test('a removed one is not called again, and an added one hears from the next event on', () => {
    const a = swinging()
    const calls = []
    const offFirst = a.on(
      () => {
        offFirst()
        offSecond()
        offSecond()
        a.on((event) => calls.push(event.name), { type: 'marker' })
      },
      { type: 'marker' },
    )
    const offSecond = a.on(() => calls.push('removed'), { type: 'marker' })
    a.run(0.4)
    expect(calls).toEqual(['second'])
  })

  test('one filtered by entity goes with it, even when its id is reused', () => {
    const a = swinging()
    const calls = []
    a.on((event) => calls.push(event.type), { eid: a.eid })
    removeEntity(a.world, a.eid)
    expect(addEntity(a.world)).toBe(a.eid)
    a.addAnimator(a.library)
    expect(a.run(0)).toEqual(['start swing'])
    expect(calls).toEqual([])
  })

  test('a state filter matches the parents that the event played under, and no others', () => {
    const step = { ...Q, events: [{ name: 'step', at: 0.1 }] }
    const a = rig({ step, walk: { type: 'directional', directions: { left: 'step', right: 'step' } } })
    const heard = []
    a.on((event) => heard.push(`${event.type} ${event.state}`), { state: a.library.states.walk })
    a.play('walk')
    a.run(0.2)
    a.play('step')
    a.run(0.2)
    expect(heard).toEqual(['start walk', 'marker step', 'interrupt walk', 'stop walk'])
  })

  test('one that throws stops neither the others nor the update', () => {
    const a = swinging()
    const error = new Error('boom')
    const calls = []
    a.on(() => {
      throw error
    })
    a.on((event) => calls.push(event.name))
    a.run(0.1)
    expect([calls, a.errors, a.frame]).toEqual([['early', 'first'], [error, error], 1])
  })

  test('may not run an update', () => {
    const a = swinging()
    a.on(() => api.updateAnimation(a.world, 1), { name: 'first' })
    a.run(0.1)
    expect(a.errors.map(({ code }) => code)).toEqual(['reentrant-update'])
    expect(a.getTime('swing')).toBeCloseTo(0.1, 12)
  })
})

describe('a command from a listener', () => {
  test('shows in the same update, and its events come in the next', () => {
    const a = swinging()
    a.on(() => a.play('idle'), { type: 'end' })
    expect([a.run(0.4).at(-1), a.frame]).toEqual(['end swing', 10])
    expect(a.run(0)).toEqual(['start idle', 'stop swing'])
  })

  test('cannot spiral', () => {
    const a = swinging()
    a.on(({ state }) => a.play(state === 'idle' ? 'hurt' : 'idle'), { type: 'start' })
    a.play('idle')
    expect([a.run(0).length, a.run(0).length]).toEqual([3, 3])
  })

  test.each([0.3, 0.38, 1])('drops the rest of a step of %f, and closes only what opened', (dt) => {
    const a = swinging()
    a.on(() => a.play('hurt'), { name: 'first' })
    expect(a.run(dt)).toEqual(['open early', 'marker first', 'close early'])
    expect(a.EventQueue.count).toBe(3)
    expect(a.run(0)).toEqual(['interrupt swing', 'start hurt', 'stop swing'])
    expect(a.isFinished('swing')).toBe(false)
  })

  test('turns an end that was never heard into an interrupt, even after a hand-over', () => {
    const a = swinging({ next: 'idle' })
    a.on(() => a.stop(), { name: 'second' })
    expect(a.run(1).slice(4)).toEqual(['interrupt swing', 'start idle', 'stop swing'])
    expect(a.run(0)).toEqual(['interrupt idle', 'stop idle'])
  })

  test('that stops a state also takes back what followed it in this update', () => {
    const a = swinging({ next: 'idle' })
    a.on(() => a.stop('swing'), { name: 'second' })
    a.run(1)
    expect(a.isPlaying()).toBe(false)
  })

  test('closes only what opened, although an earlier command had closed the window and opened it again', () => {
    const a = swinging()
    a.on(() => (a.seek('swing', 0.2), a.seek('swing', 0.3, { events: true }), a.play('hurt')), { name: 'second' })
    const late = [...a.run(0.3), ...a.run(0)].filter((event) => event.endsWith('late'))
    expect(late).toEqual(['open late', 'close late'])
  })

  test('that plays the very state that followed still interrupts', () => {
    const a = swinging({ next: 'idle' })
    a.on(() => a.play('idle'), { name: 'second' })
    expect(a.run(0.5).slice(4)).toEqual(['interrupt swing', 'start idle', 'stop swing'])
    expect([a.run(0), a.frame]).toEqual([[], 11])
  })

  test("leaves other layers' and other entities' events alone", () => {
    const a = swinging({}, { layers: [{ name: 'base' }, { name: 'upper' }] })
    api.addAnimator(a.world, addEntity(a.world), a.library)
    a.play('swing', { layer: 'upper' })
    a.on(() => a.play('hurt'), { name: 'first', eid: a.eid, layer: 'base' })
    a.run(1)
    expect(a.events.filter(({ type }) => type === 'end').map(({ eid, layer }) => [eid, layer])).toEqual([[1, 'upper'], [2, 'base']]) // prettier-ignore
  })

  test('that removes the entity drops all of its events, though the id is reused at once', () => {
    const a = swinging()
    const library = api.defineLibrary({ states: { still: Q } })
    a.on(() => (removeEntity(a.world, a.eid), api.addAnimator(a.world, addEntity(a.world), library)), { name: 'first' })
    const later = []
    a.on((event) => later.push(describeEvent(event)))
    expect(a.run(1)).toEqual(['open early', 'marker first'])
    expect([later, a.frame, a.run(1)]).toEqual([['open early'], -1, []])
  })
})

describe('actions', () => {
  const withActions = (actions) =>
    swinging({ events: [{ name: 'hit', at: 0.1, value: 7, actions }] }, { parameters: { hits: { type: 'int' } } })

  test('run in order with constants, fields of the event and earlier results', () => {
    const a = withActions([
      { call: 'add', args: [1, 2, 3, 4, { event: 'value' }] },
      { call: 'note', args: [{ result: 0 }, { x: 1, y: 2 }, { constant: { event: 'eid' } }, null] },
      { call: 'setParameter', args: ['hits', { result: 0 }] },
      { call: 'play', args: ['hurt', { startTime: '1f' }] },
    ])
    const notes = []
    api.registerActions(a.world, { add: (_, ...terms) => terms.reduce((x, y) => x + y) })
    api.registerActions(a.world, { note: (event, ...args) => notes.push(event.name, ...args) })
    a.run(0.1)
    expect(notes).toEqual(['hit', 17, { x: 1, y: 2 }, { event: 'eid' }, null])
    expect([a.getParameter('hits'), a.frame, a.errors]).toEqual([17, 21, []])
  })

  test('an unknown name goes to onError with a suggestion, and the rest still run', () => {
    const a = withActions([{ call: 'plySound' }, { call: 'constructor' }, { call: 'stop' }])
    api.registerActions(a.world, { playSound() {} })
    a.run(0.1)
    expect(a.errors.map(({ message }) => message)).toEqual([
      'No action "plySound" is registered; did you mean "playSound"?',
      'No action "constructor" is registered.',
    ])
    expect(a.isPlaying()).toBe(false)
  })

  test('checkActions lists those that are missing', () => {
    const a = withActions([{ call: 'stop' }, { call: 'shake' }])
    const { problems } = thrown(() => api.checkActions(a.world, a.library))
    expect(problems.map(({ path }) => path)).toEqual(['states.swing.events[0].actions[1].call'])
    api.registerActions(a.world, { shake() {} })
    expect(api.checkActions(a.world, a.library)).toBeUndefined()
  })
})
