import { describe, expect, test } from 'vitest'
import { Q, quad, rig, thrown } from '../support/harness.js'

const parameters = {
  speed: { type: 'float' },
  combo: { type: 'int' },
  grounded: { type: 'bool' },
  jump: { type: 'trigger' },
  hit: { type: 'trigger' },
}
const CLIPS = {
  idle: quad(0),
  walk: quad(10),
  run: quad(20),
  leap: quad(30, { wrap: 'hold' }),
  hurt: quad(40, { wrap: 'hold' }),
}
const edge = (from, to, ...when) => ({ from, to, when })
function running(transitions, fields, states, rest) {
  const a = rig(
    { ...CLIPS, ...states, brain: { type: 'controller', entry: 'idle', transitions, ...fields } },
    { parameters, ...rest },
  )
  a.play('brain')
  return a
}
/** The clip after each of some updates. */
const clips = (a, count, dt = 0) => Array.from({ length: count }, () => (a.run(dt), a.currentClip()))

describe('conditions', () => {
  test.each([
    ['==', [false, true, false]],
    ['!=', [true, false, true]],
    ['>', [false, false, true]],
    ['>=', [false, true, true]],
    ['<', [true, false, false]],
    ['<=', [true, true, false]],
  ])('%s', (sign, expected) => {
    const taken = [1, 2, 3].map((value) => {
      const a = running([edge('idle', 'walk', ['combo', sign, 2])])
      a.setParameter('combo', value)
      return clips(a, 1)[0] === 'walk'
    })
    expect(taken).toEqual(expected)
  })

  test('must all hold, and the children report their lifecycle', () => {
    const a = running([edge('idle', 'walk', ['speed', '>', 0.1], ['grounded', '==', true])])
    a.setParameter('speed', 1)
    expect(a.run(0.1)).toEqual(['start brain', 'start idle'])
    a.setParameter('grounded', true)
    expect([a.run(0.1), a.frame]).toEqual([['interrupt idle', 'start walk', 'stop idle'], 11])
    expect([a.currentState(), a.currentChild('brain')]).toEqual(['brain', 'walk'])
  })

  test('take at most one transition an update', () => {
    const a = running([edge('idle', 'walk', ['speed', '>', 0]), edge('walk', 'run', ['speed', '>', 1])])
    a.setParameter('speed', 2)
    expect(clips(a, 3)).toEqual(['walk', 'run', 'run'])
  })

  test('from any state go first, and only the one taken uses up its triggers', () => {
    const a = running([edge('idle', 'leap', ['jump']), edge('*', 'hurt', ['hit'])])
    a.setParameter('jump', true)
    a.setParameter('hit', true)
    expect([clips(a, 1), a.getParameter('hit'), a.getParameter('jump')]).toEqual([['hurt'], false, true])
  })

  test.each([
    [false, 42],
    [true, 40],
  ])('from any state with reenter %s leave frame %i', (reenter, frame) => {
    const a = running([{ ...edge('*', 'hurt', ['hit']), reenter }])
    a.setParameter('hit', true)
    a.run(0.2)
    a.setParameter('hit', true)
    a.run(0)
    expect([a.frame, a.getParameter('hit')]).toEqual([frame, !reenter])
  })

  test('can fade, and start at an offset', () => {
    const a = running([{ ...edge('idle', 'walk', ['jump']), fade: 1, easing: 'inQuad', startTime: '2f' }])
    a.setParameter('jump', true)
    a.run(0.1)
    expect(a.frame).toBe(13)
    expect(a.getWeight('walk')).toBeCloseTo(0.01, 12)
  })

  test.each([
    [true, ['walk', 'run', 'run', 'run']],
    [false, ['walk', 'walk', 'walk', 'run']],
  ])('with interruptible %s go through %j', (interruptible, expected) => {
    const a = running([
      { ...edge('idle', 'walk', ['speed', '>', 0]), fade: 0.3, interruptible },
      edge('walk', 'run', ['speed', '>', 0]),
    ])
    a.setParameter('speed', 1)
    expect(clips(a, 4, 0.1)).toEqual(expected)
  })
})

describe('exit times', () => {
  test('without conditions are hand-overs that carry the overshoot', () => {
    const a = running([{ from: 'idle', to: 'leap', exitTime: '1.5x' }, { from: 'leap', to: 'walk', exitTime: '1x' }]) // prettier-ignore
    expect(a.run(1.15).slice(2)).toEqual([
      'loop idle',
      'interrupt idle',
      'start leap',
      'stop idle',
      'end leap',
      'start walk',
      'stop leap',
    ])
    expect(a.getTime('walk')).toBeCloseTo(0.15, 12)
  })

  test('hold from then on for a state that ends', () => {
    const transitions = [{ ...edge('leap', 'idle', ['grounded']), exitTime: '0.5x' }]
    const early = running(transitions, { entry: 'leap' })
    early.setParameter('grounded', true)
    expect(clips(early, 2, 0.15)).toEqual(['leap', 'idle'])
    const late = running(transitions, { entry: 'leap' })
    late.run(3)
    late.setParameter('grounded', true)
    expect(clips(late, 1)).toEqual(['idle'])
  })

  test('hold for a clock that has jumped past them', () => {
    const leave = { from: 'leap', to: 'walk', exitTime: '0.5x' }
    const reversed = running([leave], { entry: 'leap' })
    reversed.run(0.1)
    reversed.setSpeed(-1)
    expect(clips(reversed, 1)).toEqual(['walk'])
    const offset = running([{ from: 'idle', to: 'leap', exitTime: '1x', startTime: 0.3 }, leave])
    expect([clips(offset, 1, 0.55), offset.frame]).toEqual([['walk'], 11])
  })

  test('hold once per lap for a loop', () => {
    const a = running([{ ...edge('idle', 'walk', ['grounded']), exitTime: '0.5x' }])
    a.run(0.25)
    a.setParameter('grounded', true)
    expect(clips(a, 4, 0.1)).toEqual(['idle', 'idle', 'idle', 'walk'])
    expect(a.getTime('walk')).toBeCloseTo(0.05, 12)
  })
})

describe('as a state', () => {
  const WALKS = [edge('idle', 'walk', ['jump'])]

  test.each([
    [false, 'idle'],
    [true, 'walk'],
  ])('with keepState %s it starts again at %s', (keepState, clip) => {
    const a = running(WALKS, { keepState })
    a.setParameter('jump', true)
    a.run(0.1)
    a.play('hurt')
    a.play('brain')
    expect(a.currentClip()).toBe(clip)
  })

  test('code can play a state over it and fade back; meanwhile it leaves triggers alone', () => {
    const a = running(WALKS, { speed: 2 })
    a.play('hurt', { fade: 1 })
    a.setParameter('jump', true)
    a.run(0.1)
    expect([a.getParameter('jump'), a.getTime('idle')]).toEqual([true, 0.2])
    a.play('brain', { fade: 1 })
    expect(clips(a, 1)).toEqual(['walk'])
  })

  test('controllers nest, and run side by side on layers', () => {
    const states = {
      ground: { type: 'controller', entry: 'walk', transitions: [edge('walk', 'run', ['speed', '>', 1])] },
      arms: {
        type: 'controller',
        entry: 'leap',
        layer: 'upper',
        transitions: [edge('leap', 'hurt', ['speed', '>', 1])],
      },
    }
    const a = running([edge('idle', 'ground', ['grounded'])], {}, states, {
      layers: [{ name: 'base' }, { name: 'upper' }],
    })
    a.play('arms')
    a.setParameter('grounded', true)
    a.run(0)
    a.setParameter('speed', 2)
    a.run(0)
    expect([a.currentClip(), a.currentChild('brain'), a.currentClip('upper')]).toEqual(['run', 'ground', 'hurt'])
  })
})

describe('travel', () => {
  const never = (from, to, fields) => ({ ...edge(from, to, ['combo', '==', 99]), ...fields })
  const starts = (events) => events.filter((event) => event.startsWith('start')).map((event) => event.slice(6))

  test('takes the shortest chain, waiting for fades and exit times', () => {
    const a = running([
      ...[never('idle', 'hurt'), never('hurt', 'walk'), never('idle', 'walk', { fade: 0.2 })],
      ...[never('walk', 'leap'), never('leap', 'run', { exitTime: '1x' })],
    ])
    a.run(0)
    a.travel('run')
    expect([0.19, 0.01, 0.39, 0.01].map((dt) => starts(a.run(dt)))).toEqual([['walk'], ['leap'], [], ['run']])
  })

  test('reaches into a nested controller', () => {
    const a = running(
      [never('idle', 'ground')],
      {},
      { ground: { type: 'controller', entry: 'walk', transitions: [never('walk', 'run')] } },
    )
    a.run(0)
    a.travel('run')
    expect(starts(a.run(0))).toEqual(['ground', 'walk', 'run'])
  })

  test('names a goal that cannot be reached', () => {
    const a = running([never('walk', 'idle')])
    expect(thrown(() => a.travel('walk')).message).toBe('No transitions of "brain" lead from "idle" to "walk".')
    expect(thrown(() => a.travel('run')).message).toContain('no controller that has the state "run"')
  })
})

test('a state that its sync group takes past an exit time leaves at once', () => {
  const states = {
    walk: quad(0, { syncGroup: 'gait' }),
    wave: quad(10, { syncGroup: 'gait', endTime: '2x' }),
    rest: quad(20),
    arms: {
      type: 'controller',
      layer: 'upper',
      entry: 'wave',
      transitions: [{ from: 'wave', to: 'rest', exitTime: 0.3 }],
    },
  }
  const a = rig(states, { initial: 'walk', layers: [{ name: 'base' }, { name: 'upper' }] })
  a.play('arms')
  a.run(0.1, 2)
  a.seek('walk', 0.35)
  expect(a.run(0)).toEqual(['interrupt wave', 'start rest', 'stop wave'])
})

describe("thousands of transitions from '*'", () => {
  const names = Array.from({ length: 2000 }, (_, i) => `s${i}`)
  function crowded(fields) {
    const transitions = names.map((to, i) => ({ from: '*', to, when: [['pick', '==', i]], ...fields }))
    const states = Object.fromEntries(names.map((name) => [name, Q]))
    const brain = { type: 'controller', entry: 's0', transitions }
    return rig({ ...states, brain }, { initial: 'brain', parameters: { pick: { type: 'int' } } })
  }

  test('are within the limit on size, and are taken and travelled along', () => {
    const a = crowded()
    a.setParameter('pick', 1999)
    a.run(0.25, 5)
    expect([a.currentChild('brain'), a.frame]).toEqual(['s1999', 2])
    a.setParameter('pick', -1)
    a.travel('s700')
    a.run(0)
    expect(a.currentChild('brain')).toBe('s700')
  })

  test('may share an exit time', () => {
    const a = crowded({ exitTime: '1x' })
    a.setParameter('pick', 1234)
    a.run(0.35)
    expect(a.currentChild('brain')).toBe('s0')
    a.run(0.2)
    expect([a.currentChild('brain'), a.frame]).toEqual(['s1234', 1])
    expect(a.run(0.4)).toEqual(['loop s1234'])
  })
})

test('travel throws where a nested controller has no route, whether it plays or is yet to start', () => {
  const never = (from, to) => ({ from, to, when: [['never']] })
  const inner = { type: 'controller', entry: 'x', transitions: [never('x', 'y'), never('z', 'x')] }
  const top = { type: 'controller', entry: 'a', transitions: [never('a', 'inner')] }
  const r = rig({ a: Q, x: Q, y: Q, z: Q, inner, top }, { parameters: { never: { type: 'bool' } }, initial: 'top' })
  expect(() => r.travel('z')).toThrow('No transitions of "inner" lead from "x" to "z".')
  r.travel('y')
  r.run(0.5, 5)
  expect(r.currentClip()).toBe('y')
  expect(() => r.travel('x')).toThrow('No transitions of "inner" lead from "y" to "x".')
})

test.each([1, 2, 3, 4, 5, 7, 60])('a fade by "step" is whole when it ends on an exit time, in %i steps', (steps) => {
  const transitions = [
    { from: 'a', to: 'b', exitTime: '0.5x', fade: '0.5x' },
    { from: 'b', to: 'a', exitTime: '0.5x' },
  ]
  const b = { frames: [1, 2, 3], fps: 10, easing: 'step' }
  const r = rig({ a: { frames: [0], fps: 4, fade: 0.125 }, b, top: { type: 'controller', entry: 'a', transitions } })
  r.play('top')
  r.run(0.29, steps)
  expect(r.getWeight('a')).toBeCloseTo(0.12, 9)
})
