import { addEntity } from 'bitecs'
import { addAnimator, eventValue, nameToId, idToName, play } from 'bitecs-animation'
import { describe, expect, test } from 'vitest'
import { describeEvent, Q, quad, rig } from '../support/harness.js'

const started = (fields, states) => {
  const a = rig({ q: { ...Q, ...fields }, other: quad(10), ...states }, { initial: 'q' })
  a.run(0)
  return a
}
const at = (time, name = 'm') => ({ events: [{ name, at: time }] })
const HITBOX = { events: [{ name: 'hitbox', at: 0.1, until: 0.25 }] }

describe('markers', () => {
  test('fire in the update that reaches them, with their frame', () => {
    const a = started({ events: [{ name: 'step', at: '1f', value: { foot: 'left' } }] })
    expect(a.run(5 / 60, 5)).toEqual([])
    expect([a.run(1 / 60), a.frame]).toEqual([['marker step'], 1])
    expect(a.events.at(-1)).toMatchObject({
      eid: a.eid,
      type: 'marker',
      name: 'step',
      state: 'q',
      layer: 'base',
      value: { foot: 'left' },
    })
  })

  test.each([1, 51])('one at 0 fires on every lap, in %i steps', (steps) => {
    const a = rig({ q: { ...Q, ...at(0) } }, { initial: 'q' })
    expect(a.run(0.85, steps)).toEqual(['start q', 'marker m', 'loop q', 'marker m', 'loop q', 'marker m'])
  })

  test('one at the very end fires once, before loop or end', () => {
    expect(started(at('1x')).run(0.45)).toEqual(['marker m', 'loop q'])
    expect(started({ ...at('1x'), wrap: 'hold' }).run(2, 10)).toEqual(['marker m', 'end q'])
  })

  test('one at the starting position fires, and earlier ones do not', () => {
    const a = started({}, { r: { ...Q, events: [{ name: 'early', at: 0.1 }, { name: 'here', at: 0.2 }] } }) // prettier-ignore
    a.play('r', { startTime: 0.2 })
    expect(a.run(0).slice(3)).toEqual(['marker here'])
  })

  test('in reverse, a time in frames fires when its frame comes up and any other when the clock reaches it', () => {
    const a = started({ speed: -1, wrap: 'hold', events: [{ name: 'frame', at: '1f' }, { name: 'time', at: 0.1 }] }) // prettier-ignore
    expect([a.run(0.2), a.frame]).toEqual([['marker frame'], 1])
    expect(a.run(0.1)).toEqual(['marker time'])
  })

  test("on a ping-pong's way back they fire where the clock passes them", () => {
    const a = started({ wrap: 'pingpong', ...at(0.15) })
    a.run(0.6)
    expect(a.events.slice(1).map(({ late }) => +(0.6 - late).toFixed(9))).toEqual([0.15, 0.55, 0.6])
  })

  test('turning round on a marker does not repeat it', () => {
    const a = started(at(0.15))
    a.run(0.15)
    a.setSpeed(-1)
    expect(a.run(0.1)).toEqual([])
  })
})

describe('long steps', () => {
  test('lose nothing, keep the order of the definition at equal times, and tell how late each event is', () => {
    const a = started({ events: [{ name: 'z', at: 0.3 }, { name: 'b', at: '1f' }, { name: 'a', at: '0.25x' }] }) // prettier-ignore
    const lap = ['marker b', 'marker a', 'marker z', 'loop q']
    expect(a.run(0.95)).toEqual([...lap, ...lap, 'marker b', 'marker a'])
    expect(a.events.map(({ late }) => +late.toFixed(9))).toEqual([
      0, 0.85, 0.85, 0.65, 0.55, 0.45, 0.45, 0.25, 0.15, 0.05, 0.05,
    ])
  })

  test('late is in seconds of dt, at any speed', () => {
    const a = started(at(0.2))
    a.setSpeed(4)
    a.run(0.08)
    expect(a.events.at(-1).late).toBeCloseTo(0.03, 12)
  })

  test('past 16 laps the surplus is one loop that counts them', () => {
    const a = started(at(0.1))
    const events = a.run(400.15)
    expect(a.events.filter(({ type }) => type === 'loop').map(({ value }) => value)).toEqual([
      ...Array(16).fill(1),
      984,
    ])
    expect(events.slice(-3)).toEqual(['loop q', 'loop q', 'marker m'])
    expect(a.getTime('q')).toBeCloseTo(0.15, 10)
  })

  test('a count or an end within the surplus is kept', () => {
    for (const fields of [{ repeat: 50 }, { endTime: '50x' }]) {
      const a = started({ ...fields, next: 'other' })
      a.run(20.25)
      expect(a.events.find(({ type }) => type === 'end').late).toBeCloseTo(0.25, 10)
      expect(a.frame).toBe(12)
    }
  })

  test('the events of different entities come in order of time', () => {
    const a = started(at(0.3, 'slow'), { fast: { ...Q, ...at(0.1, 'fast') } })
    const second = addEntity(a.world)
    addAnimator(a.world, second, a.library)
    play(a.world, second, 'fast')
    expect(a.run(0.55).slice(4)).toEqual(['marker fast', 'marker slow', 'loop q', 'loop fast', 'marker fast'])
  })
})

describe('windows', () => {
  test('open and close, also within one step, and backwards from until', () => {
    expect(started(HITBOX).run(0.3)).toEqual(['open hitbox', 'close hitbox'])
    const back = started({ ...HITBOX, speed: -1 })
    expect([back.run(0.149), back.run(0.001), back.run(0.149), back.run(0.001)]).toEqual([
      [],
      ['open hitbox'],
      [],
      ['close hitbox'],
    ])
  })

  test.each([
    ['an interruption', (a) => a.play('other', { fade: 1 })],
    ['a stop', (a) => a.stop()],
    ['a seek', (a) => a.seek('q', 0.3)],
    ['a rewind', (a) => a.rewind()],
    ['a blend to 0', (a) => a.blend('q', 0, 1)],
    ['a change of library', (a) => a.addAnimator(a.library)],
  ])('close first on %s, and only once', (_, command) => {
    const a = started(HITBOX)
    a.run(0.15)
    command(a)
    const events = a.run(0.09)
    expect(events[0]).toBe('close hitbox')
    expect(events.slice(1).join()).not.toContain('hitbox')
  })

  test('a start inside one opens it; a silent seek into one does not', () => {
    const a = started(HITBOX)
    a.seek('q', 0.2)
    expect(a.run(0.1)).toEqual([])
    a.play('q', { startTime: 0.2 })
    expect(a.run(0.1).slice(2)).toEqual(['open hitbox', 'close hitbox'])
  })

  test('one that spans the turn of a ping-pong opens once', () => {
    const a = started({ wrap: 'pingpong', events: [{ name: 'w', at: '2f', until: '1x' }] })
    expect([a.run(0.2), a.run(0.299), a.run(0.001)]).toEqual([['open w'], [], ['close w']])
  })
})

describe('a state that is fading out', () => {
  const fadingOut = (fields) => {
    const a = started({ wrap: 'hold', ...at(0.2), ...fields }, { other: { length: 9 } })
    a.play('other', { fade: 1 })
    return a.run(1)
  }

  test('fires nothing and never ends', () => {
    expect(fadingOut({})).toEqual(['interrupt q', 'start other', 'faded other', 'stop q'])
  })

  test('unless it opts in', () => {
    expect(fadingOut({ eventsWhileFading: true })).toEqual([
      'start other',
      'marker m',
      'end q',
      'faded other',
      'stop q',
    ])
  })
})

test('EventQueue holds the same events as columns, until the next update', () => {
  const a = started({ events: [{ name: 'step', at: 0.1, value: [1, 'two'] }] })
  const step = nameToId(a.world, 'step')
  a.events.length = 0
  a.run(0.45)
  const { EventQueue: queue, world } = a
  const rows = Array.from({ length: queue.count }, (_, i) => ({
    eid: queue.eid[i],
    ...Object.fromEntries(['type', 'name', 'state', 'layer'].map((key) => [key, idToName(world, queue[key][i])])),
    late: queue.late[i],
    value: eventValue(world, queue.value[i]),
  }))
  expect(rows).toEqual(a.events)
  expect(rows.map(describeEvent)).toEqual(['marker step', 'loop q'])
  expect([queue.name[0], queue.type[0]]).toEqual([step, nameToId(world, 'marker')])
  a.run(0)
  expect(queue.count).toBe(0)
})
