import * as api from 'bitecs-animation'
import { describe, expect, test } from 'vitest'
import { Q, quad, rig, thrown } from '../support/harness.js'
import { stage } from './support.js'

const { defineLibrary, restoreAnimation, saveAnimation } = api
const hitbox = (at, until) => ({ events: [{ name: 'hitbox', at, until }] })

/** Saves what `act` brings about, and restores it with another definition. `missing` lists what is gone, in short. */
function reopen(before, act, after) {
  const a = rig(defineLibrary({ name: 'hero', ...before }))
  act(a)
  const b = rig({ placeholder: Q })
  const libraries = [defineLibrary({ name: 'hero', ...after })]
  const report = restoreAnimation(b.world, saveAnimation(a.world), { libraries })
  return Object.assign(b, { report, missing: report.missing.map(({ kind, name }) => `${kind} ${name}`) })
}

const playFor = (state, seconds) => (a) => (a.play(state), a.run(seconds))

describe('a state that has changed', () => {
  test('keeps its phase when retimed, and fires what is still ahead', () => {
    const events = [
      { name: 'behind', at: '1f' },
      { name: 'ahead', at: '3f' },
    ]
    const b = reopen({ states: { walk: Q } }, playFor('walk', 0.25), { states: { walk: quad(10, { fps: 5, events }) } })
    expect(b.getTime('walk')).toBeCloseTo(0.5, 9)
    expect([b.run(0), b.frame]).toEqual([[], 12])
    expect(b.run(0.3)).toEqual(['marker ahead', 'loop walk'])
  })

  test('takes its new speed, unless a command had given it one', () => {
    const act = (a) => (a.play('walk'), a.blend('run', 1), a.setSpeed(3, 'run'))
    const b = reopen({ states: { walk: Q, run: Q } }, act, {
      states: { walk: quad(0, { speed: 2 }), run: quad(0, { speed: 2 }) },
    })
    b.run(0.1)
    expect([b.getTime('walk'), b.getTime('run')].map((time) => +time.toFixed(9))).toEqual([0.2, 0.3])
  })

  test('ends if it no longer loops, and runs on if it now does', () => {
    const [loop, hold] = ['loop', 'hold'].map((wrap) => ({ states: { spin: { ...Q, wrap } } }))
    expect(reopen(loop, playFor('spin', 10.1), hold).run(0.3)).toEqual(['end spin'])
    const b = reopen(hold, playFor('spin', 10), loop)
    expect([b.isFinished('spin'), b.run(0.15), b.frame]).toEqual([false, ['loop spin'], 1])
  })

  test('stays finished if it is a mixer that one child has ended, and runs on once none can', () => {
    const children = ['hit', 'idle'].map((state, at) => ({ state, at, sync: false }))
    const library = (hit) => ({
      parameters: { p: { type: 'float' } },
      states: { hit: { ...Q, ...hit }, idle: Q, mix: { type: 'linear', parameter: 'p', children } },
    })
    const act = (a) => (playFor('mix', 1)(a), a.setParameter('p', 1), a.run(0.1))
    const finishedWith = (hit) => reopen(library({ wrap: 'hold' }), act, library(hit)).isFinished('mix')
    expect([{ wrap: 'hold', fps: 5 }, { wrap: 'loop' }].map(finishedWith)).toEqual([true, false])
  })

  test.each([true, false])('ends again if it is a mixer that now ends later, with sync %s', (sync) => {
    const children = ['a', 'b'].map((state, at) => ({ state, at, sync }))
    const library = (fields) => ({
      parameters: { p: { type: 'float', default: 0.25 } },
      states: { a: Q, b: Q, mix: { type: 'linear', parameter: 'p', children, wrap: 'loop', ...fields } },
    })
    const b = reopen(library({ endTime: '1x' }), playFor('mix', 0.5), library({ endTime: '3x' }))
    expect([b.isFinished('mix'), b.run(0.75).includes('end mix')]).toEqual([false, true])
  })

  test('keeps its phase when it has become a directional set', () => {
    const walk = { type: 'directional', directions: { left: 'west', right: 'east' } }
    const act = (a) => (a.setFacing(-1, 0), playFor('walk', 0.25)(a))
    const b = reopen({ states: { walk: Q } }, act, { states: { walk, west: quad(10), east: quad(20) } })
    expect([b.run(0), b.frame]).toEqual([[], 12])
  })

  test('is found by an alias after it was renamed', () => {
    const b = reopen({ states: { walk: Q } }, playFor('walk', 0.25), {
      states: { stroll: Q },
      aliases: { walk: 'stroll' },
    })
    expect([b.missing, b.currentState(), b.getTime('stroll')]).toEqual([[], 'stroll', 0.25])
  })
})

describe('an open window', () => {
  const before = { states: { swing: quad(0, hitbox(0.1, 0.3)) } }
  const inside = playFor('swing', 0.2)

  test('stays open while it still lies around the clock', () => {
    const events = [{ name: 'trail', at: 0, until: 0.4 }, ...hitbox(0.15, 0.35).events]
    const b = reopen(before, inside, { states: { swing: quad(0, { events }) } })
    expect([b.run(0.14), b.run(0.02)]).toEqual([[], ['close hitbox']])
  })

  test('closes if it has moved away', () => {
    expect(reopen(before, inside, { states: { swing: quad(0, hitbox(0, 0.1)) } }).run(0)).toEqual(['close hitbox'])
  })

  test('is reported if it is gone', () => {
    expect(reopen(before, inside, { states: { swing: Q } }).missing).toEqual(['event hitbox'])
  })
})

describe('children', () => {
  const clips = { walk: Q, jog: quad(10), run: quad(20, { fps: 20 }) }
  const parameters = { speed: { type: 'float' } }
  const mixer = (...children) => ({
    parameters,
    states: {
      ...clips,
      move: { type: 'linear', parameter: 'speed', children: children.map(([state, at]) => ({ state, at })) },
    },
  })

  test('of a mixer are weighed anew, and share the saved phase', () => {
    const act = (a) => (a.setParameter('speed', 0.5), playFor('move', 0.1)(a))
    const b = reopen(mixer(['walk', 0], ['run', 1]), act, mixer(['run', 1], ['jog', 0.5], ['walk', 0]))
    expect([b.missing, b.getWeight('jog')]).toEqual([[], 1])
    expect(b.getTime('jog')).toBeCloseTo(0.15, 9)
    expect(reopen(mixer(['walk', 0], ['run', 1]), act, mixer(['jog', 0], ['run', 1])).missing).toEqual(['child walk'])
  })

  test('of a sequence go on from the saved one', () => {
    const held = Object.fromEntries(Object.entries(clips).map(([name, clip]) => [name, { ...clip, wrap: 'hold' }]))
    const sequence = (...names) => ({
      states: { ...held, combo: { type: 'sequence', children: names.map((state) => ({ state })) } },
    })
    const b = reopen(sequence('walk', 'jog'), playFor('combo', 0.5), sequence('run', 'walk', 'jog', 'run'))
    expect(b.getTime('combo')).toBeCloseTo(0.7, 9)
    expect(b.run(0.5)).toEqual(['end jog', 'start run', 'stop jog', 'end run', 'end combo'])
  })

  test('of a controller stay current, or give way to its entry if they are gone', () => {
    const controller = (...names) => {
      const transitions = names.map((to) => ({ from: 'walk', to, when: [['speed', '>', to === 'run' ? 0 : 9]] }))
      return { parameters, states: { ...clips, brain: { type: 'controller', entry: 'walk', transitions } } }
    }
    const act = (a) => (a.setParameter('speed', 1), playFor('brain', 0.1)(a))
    expect(reopen(controller('run'), act, controller('jog', 'run')).currentClip()).toBe('run')
    const b = reopen(controller('run'), act, controller('jog'))
    expect([b.missing, b.run(0), b.currentClip()]).toEqual([['child run'], ['start walk'], 'walk'])
  })
})

describe('what is gone is reported by name', () => {
  test('a current state gives way to the queue, or else to the initial one', () => {
    const before = { states: { idle: Q, dance: quad(10), bow: quad(20), wave: quad(30) } }
    const after = { initial: 'idle', states: { idle: Q, wave: quad(30) } }
    const b = reopen(before, playFor('dance', 0.1), after)
    expect(b.report.missing).toEqual([{ kind: 'state', name: 'dance', owner: 'hero', entities: [b.eid] }])
    expect(b.run(0)).toEqual(['start idle'])
    const queued = reopen(before, (a) => (playFor('dance', 0.1)(a), a.queue('bow'), a.queue('wave')), after)
    expect([queued.missing, queued.run(0)]).toEqual([['state dance', 'state bow'], ['start wave']])
  })

  test('parameters keep their values by name, unless their new type cannot hold them', () => {
    const float = { type: 'float' }
    const act = (a) => ['a', 'b', 'c'].forEach((name) => a.setParameter(name, 0.5))
    const parameters = { added: { type: 'int', default: 7 }, c: float, b: { type: 'bool', default: true } }
    const b = reopen({ states: { idle: Q }, parameters: { a: float, b: float, c: float } }, act, {
      states: { idle: Q },
      parameters,
    })
    expect(b.missing).toEqual(['parameter a', 'parameter b'])
    expect(['added', 'b', 'c'].map((name) => b.getParameter(name))).toEqual([7, true, 0.5])
  })

  test('layers are matched by name, and the lowest stands in for a lowest that is gone', () => {
    const states = { walk: Q, aim: quad(10), glow: quad(20) }
    const layered = (...names) => ({ states, layers: names.map((name) => ({ name })) })
    const act = (a) => {
      Object.entries({ base: 'walk', arms: 'aim', aura: 'glow' }).forEach(([layer, state]) => a.play(state, { layer }))
      a.setLayerWeight('arms', 0.5)
      a.run(0.1)
    }
    const b = reopen(layered('base', 'arms', 'aura'), act, layered('legs', 'head', 'arms'))
    expect(b.missing).toEqual(['layer base', 'layer aura'])
    expect(['legs', 'head', 'arms'].map((layer) => b.currentState(layer))).toEqual(['walk', undefined, 'aim'])
    expect(b.getLayerWeight('arms')).toBe(0.5)
  })

  test('a fade whose easing is gone goes on as a linear one', () => {
    const states = { idle: Q, walk: quad(10, { curves: { x: [[0, 1]] } }) }
    const act = (a) => (a.play('idle'), a.play('walk', { fade: 1, easing: 'late' }), a.run(0.5))
    const b = reopen({ states, easings: { late: (t) => t ** 4 } }, act, { states: { idle: Q, walk: quad(10) } })
    expect([b.missing, b.getWeight('walk')]).toEqual([['channel x', 'easing late'], 0.5])
  })

  test('a logic state gives way to the default one', () => {
    const [first, second] = [stage(1), stage(1)]
    api.addMachine(first.world, 1, api.defineMachine({ name: 'brain', default: 'nap', states: { rest: {}, nap: {} } }))
    const machines = [api.defineMachine({ name: 'brain', states: { rest: {} } })]
    const { missing } = restoreAnimation(second.world, saveAnimation(first.world), { machines })
    expect(missing).toEqual([{ kind: 'logicState', name: 'nap', owner: 'brain', entities: [1] }])
    expect(api.logicState(second.world, 1)).toBe('rest')
  })
})

describe('libraries without names', () => {
  const define = (first, more) => defineLibrary({ initial: 'idle', states: { idle: quad(first), ...more } })
  const librariesAfter = (saved, { given, present = [] }) => {
    const [first, second] = [stage(saved.length), stage(saved.length)]
    saved.forEach((library, i) => api.addAnimator(first.world, i + 1, library))
    present.forEach((library, i) => api.addAnimator(second.world, i + 1, library))
    restoreAnimation(second.world, saveAnimation(first.world), { libraries: given })
    return second.eids.map((eid) => [...(given ?? []), ...present].indexOf(api.getLibrary(second.world, eid)))
  }

  test('are known by their definitions, in any order', () => {
    expect(librariesAfter([define(0), define(10)], { given: [define(10), define(0)] })).toEqual([1, 0])
  })

  test('are known after a change if only one can be meant, or if the entity has it', () => {
    expect(librariesAfter([define(0), define(10)], { given: [define(10), define(0, { more: Q })] })).toEqual([1, 0])
    expect(librariesAfter([define(0), define(10)], { present: [define(1), define(11)] })).toEqual([0, 1])
    expect(librariesAfter([define(0), define(0)], { present: [define(0), define(0)] })).toEqual([0, 1])
  })

  test('are refused where that would be a guess', () => {
    const error = thrown(() => librariesAfter([define(0)], { given: [define(1), define(2)] }))
    expect(error.message).toMatch(/without a name.*Give it a name/)
  })
})
