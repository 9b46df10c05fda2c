import { addEntity, removeEntity } from 'bitecs'
import * as api from 'bitecs-animation'
import { describe, expect, test } from 'vitest'
import { Q, quad, rig, thrown } from '../support/harness.js'

const held = (fields) => quad(10, { wrap: 'hold', ...fields })

function traced(options) {
  const r = rig(
    {
      idle: Q,
      walk: quad(4, { events: [{ name: 'step', at: '1f', actions: [{ call: 'dust' }] }] }),
      jump: held(),
      swing: held({ next: 'idle' }),
      show: { type: 'sequence', children: [{ state: 'jump' }, { state: 'idle' }] },
      brain: {
        type: 'controller',
        entry: 'idle',
        transitions: [
          { from: '*', to: 'jump', when: [['leap']] },
          {
            from: 'idle',
            to: 'walk',
            when: [
              ['speed', '>', 0.1],
              ['grounded', '==', true],
            ],
          },
          { from: 'jump', to: 'idle', exitTime: '0.5x' },
        ],
      },
    },
    {
      aliases: { attack: 'swing' },
      layers: [{ name: 'base' }, { name: 'top' }],
      parameters: { speed: { type: 'float' }, grounded: { type: 'bool', default: true }, leap: { type: 'trigger' } },
    },
  )
  api.registerActions(r.world, { dust() {} })
  const trace = api.startTrace(r.world, options)
  const of = (kind) => trace.entries().filter((entry) => entry.kind === kind)
  const lines = (kind) => of(kind).map(({ time, text }) => `${time.toFixed(2)} ${text}`)
  return Object.assign(r, { trace, of, lines })
}

describe('what it records', () => {
  test('commands that did something, with their arguments, time and order', () => {
    const r = traced()
    r.play('walk', { fade: 0.25, layer: r.library.layers.top })
    r.run(0.5)
    r.play('walk', { layer: 'top' })
    r.setSpeed(2, 'walk')
    r.stop()
    expect(r.lines('command')).toEqual([
      '0.00 play("walk", { fade: 0.25, layer: "top" })',
      '0.50 setSpeed(2, "walk")',
      '0.50 stop()',
    ])
    expect(r.lines('transition')).toEqual(['0.00 nothing → walk on layer top: it was played'])
    expect(r.trace.entries().map(({ order }) => order)).toEqual(r.trace.entries().map((_, i) => i + 1))
  })

  test.each([1, 7, 60])('hand-overs at their exact time, in %i steps', (steps) => {
    const r = traced()
    r.play('jump')
    r.queue('swing')
    r.run(1, steps)
    r.play('show')
    r.run(1, steps)
    expect(r.lines('transition').slice(1)).toEqual([
      '0.40 jump → swing: it was next in the queue',
      '0.80 swing → idle: swing ended, and names it as next',
      '1.00 idle → show: it was played',
      '1.40 jump → idle in show: jump ended, and it follows in the sequence',
    ])
  })

  test("a controller's transitions, with the conditions that held", () => {
    const r = traced()
    r.play('brain')
    r.setParameter('speed', 0.5)
    r.run(0.1)
    r.setParameter('speed', 0)
    r.setParameter('leap', true)
    r.run(0.5)
    r.travel('walk')
    r.run(0.1)
    expect(r.lines('transition').slice(1)).toEqual([
      '0.00 idle → walk in brain: speed > 0.1 (it is 0.5) and grounded == true',
      '0.10 walk → jump in brain: leap is set, from any state',
      '0.30 jump → idle in brain: the exit time 0.5x is reached',
      '0.60 idle → walk in brain: it is on the way that travel takes',
    ])
  })

  test('events, with the actions and listeners that they reached', () => {
    const r = traced()
    r.on(function footstep() {}, { name: 'step' })
    r.on(function never() {}, { name: 'other' })
    r.play('walk')
    r.run(0.15)
    expect(r.of('event').at(-1)).toMatchObject({
      name: 'marker',
      text: 'marker step of walk',
      time: expect.closeTo(0.1, 9),
      listeners: ['action dust', '(anonymous)', 'footstep'],
    })
  })

  test('reads and writes of the chosen parameter alone, with repeats counted', () => {
    const r = traced({ parameter: 'speed' })
    r.setParameter('speed', 2)
    for (let i = 0; i < 100; i++) r.getParameter('speed', r.getParameter('grounded'))
    api.parameterColumn(r.world, 'speed')[r.eid] = 3
    r.run(0.1)
    r.lockParameter('speed')
    r.setParameter('speed', 4)
    expect(r.of('parameter').map(({ text, count }) => [text, count])).toEqual([
      ['speed changed to 2', 1],
      ['speed read as 2', 100],
      ['speed changed to 3', 1],
      ['speed is locked, and refused 4', 1],
    ])
  })

  test('changes of logic state, and who refused one', () => {
    const r = traced()
    const no = () => false
    r.addMachine(api.defineMachine({ states: { a: {}, b: { canEnter: no }, c: { priority: 1 }, d: { canExit: no } } }))
    for (const state of ['b', 'c', 'a']) r.tryEnter(state)
    r.forceEnter('d')
    r.bufferEnter('a', 0.2)
    r.run(0.5, 5)
    expect(r.trace.toString().split('\n')).toEqual([
      '0.000s #1 logic nothing → a by addMachine',
      '0.000s #1 logic a → b by tryEnter refused: b.canEnter said no',
      '0.000s #1 logic a → c by tryEnter, with the higher priority',
      '0.000s #1 logic c → a by tryEnter refused: priority 0 is below 1',
      '0.000s #1 logic c → d by forceEnter',
      '0.000s #1 logic d → a by bufferEnter refused: d.canExit said no (×3)',
      '0.200s #1 logic d → a by bufferEnter timed out',
    ])
  })

  test('call stacks only on request, beginning at the command', () => {
    const r = traced()
    const stacked = api.startTrace(r.world, { stacks: true })
    const usual = Error.stackTraceLimit
    const culprit = () => api.stop(r.world, r.eid)
    culprit()
    expect(r.trace.entries()[0].stack).toBeUndefined()
    expect(stacked.entries()[0].stack).toMatch(/^at .*stop .*\nat culprit /)
    expect(Error.stackTraceLimit).toBe(usual)
  })
})

describe('why did this play?', () => {
  test('through a hand-over, a command, a logic state and a listener', () => {
    const r = traced()
    const onEnter = (world, eid) => api.play(world, eid, 'swing')
    r.addMachine(api.defineMachine({ states: { calm: {}, angry: { onEnter } } }))
    const provoke = () => r.tryEnter('angry')
    r.on(provoke, { name: 'step' })
    r.play('walk')
    r.run(1, 10)
    expect(r.trace.why(r.eid).split('\n')).toEqual([
      '0.500s #1 swing → idle: swing ended, and names it as next',
      '  0.100s #1 walk → swing: it was played',
      '    0.100s #1 play("swing")',
      '      0.100s #1 logic calm → angry by tryEnter',
      '        0.100s #1 marker step of walk, heard by action dust, (anonymous), provoke',
    ])
    expect(r.trace.why(r.eid, 'attack')).toMatch(/^0.100s #1 walk → swing/)
  })

  test.each([undefined, 'speed'])('back to the call that set a condition, when logging %s', (parameter) => {
    const r = traced({ parameter })
    r.play('brain')
    r.run(0.1)
    r.setParameter('speed', 1)
    r.run(0.1)
    expect(r.trace.why(r.eid, 'walk').split('\n').slice(1)).toEqual(['  0.100s #1 setParameter("speed", 1)'])
    expect(r.trace.why(r.eid, 'idle')).toContain('play("brain")')
    expect(r.trace.why(r.eid, 'jump')).toBe('The trace holds no start of "jump" on entity 1.')
  })

  test('back to the very call that queued it, and to a blend', () => {
    const r = traced()
    r.play('swing')
    r.queue('jump', { speed: 1 })
    r.queue('jump', { speed: 2 })
    r.run(0.5)
    expect(r.trace.why(r.eid, 'jump')).toContain('queue("jump", { speed: 1 })')
    r.blend('walk', 0.5)
    expect(r.trace.why(r.eid, 'walk')).toBe('0.500s #1 blend("walk", 0.5)')
  })

  test('never with what an earlier entity of the same id did', () => {
    const r = traced()
    r.play('walk')
    removeEntity(r.world, r.eid)
    expect(r.trace.why(r.eid, 'walk')).toContain('play("walk")')
    api.addAnimator(r.world, addEntity(r.world), r.library)
    expect(r.trace.why(r.eid, 'walk')).toContain('holds no start')
  })
})

describe('its bounds', () => {
  test('it keeps the newest entries, and can be cleared and stopped', () => {
    const r = traced({ limit: 3 })
    for (let speed = 2; speed < 12; speed++) r.setSpeed(speed)
    expect(r.trace.entries().map(({ order, text }) => [order, text])).toEqual([
      [8, 'setSpeed(9)'],
      [9, 'setSpeed(10)'],
      [10, 'setSpeed(11)'],
    ])
    r.trace.clear()
    r.pause()
    r.trace.stop()
    r.trace.stop()
    r.resume()
    expect(r.lines('command')).toEqual(['0.00 pause()'])
  })

  test('one for an entity hears nothing of others, and outlives another trace', () => {
    const r = traced({ eid: 2 })
    const all = api.startTrace(r.world)
    r.play('walk')
    r.run(0.2)
    all.stop()
    api.addAnimator(r.world, addEntity(r.world), r.library)
    expect(r.trace.toString()).toBe('0.200s #2 addAnimator()')
    expect(new Set(all.entries().map(({ eid }) => eid))).toEqual(new Set([1]))
  })

  test('it changes nothing that happens', () => {
    const [on, off] = [traced({ parameter: ['speed', 'leap'], stacks: true }), traced()]
    off.trace.stop()
    for (const r of [on, off]) {
      r.play('brain')
      for (let i = 0; i < 50; i++) r.run(0.07, 1, r.setParameter('speed', i % 3), r.setParameter('leap', i % 9 === 0))
    }
    expect(on.events).toEqual(off.events)
    expect(on.events.length).toBeGreaterThan(20)
  })

  test('bad options are refused', () => {
    const { world } = traced()
    for (const options of [{ limit: 0 }, { limit: 1e9 }, { eid: '1' }, { stack: true }, { parameter: 3 }]) {
      expect(thrown(() => api.startTrace(world, options)).code).toBe('invalid-argument')
    }
    expect(thrown(() => api.startTrace(world, { parameter: 'sped' })).message).toContain('did you mean "speed"?')
  })
})
