import { addEntity, createWorld, removeEntity, resetWorld } from 'bitecs'
import * as api from 'bitecs-animation'
import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { Q, quad, rig, thrown } from '../support/harness.js'

const { addMachine, defineMachine, forceEnter, logicState, tryEnter } = api

/** An entity in state `a` of a machine whose callbacks log themselves and then do what `overrides` says. */
function logged(overrides = {}) {
  const log = []
  const states = {}
  for (const name of ['a', 'b', 'c']) {
    states[name] = { priority: overrides[name]?.priority }
    for (const key of ['canEnter', 'canExit', 'onEnter', 'onExit']) {
      states[name][key] = (world, eid, other) => {
        log.push(`${name}.${key}(${other})`)
        return overrides[name]?.[key]?.(world, eid, other) ?? true
      }
    }
  }
  const r = rig({ q: Q })
  const machine = defineMachine({ name: 'abc', states })
  r.addMachine(machine)
  return Object.assign(r, { machine, first: log.splice(0), log })
}

describe('changing state', () => {
  test('an entity starts in the default state, or else the first, without being asked', () => {
    const r = logged()
    expect([r.first, r.logicState()]).toEqual([['a.onEnter(undefined)'], 'a'])
    r.addMachine(defineMachine({ default: 'y', states: { x: {}, y: {} } }))
    expect([r.log, r.logicState()]).toEqual([[], 'y'])
  })

  test('trying asks the old state, then the new, then leaves and enters', () => {
    const seen = []
    const look = (world, eid) => void seen.push(logicState(world, eid))
    const r = logged({ a: { onExit: look }, b: { onEnter: look } })
    expect(r.tryEnter(r.machine.states.b)).toBe(true)
    expect(r.log).toEqual(['a.canExit(b)', 'b.canEnter(a)', 'a.onExit(b)', 'b.onEnter(a)'])
    expect(seen).toEqual(['a', 'b'])
  })

  test.each([
    [{ a: { canExit: () => false } }, ['a.canExit(b)']],
    [{ b: { canEnter: () => false } }, ['a.canExit(b)', 'b.canEnter(a)']],
  ])('a refusal changes nothing', (overrides, asked) => {
    const r = logged(overrides)
    expect([r.tryEnter('b'), r.log, r.logicState()]).toEqual([false, asked, 'a'])
  })

  test('trying the current state does nothing; re-entering and forcing run it again', () => {
    const r = logged()
    expect([r.tryEnter('a'), r.log]).toEqual([true, []])
    expect(r.tryReenter('a')).toBe(true)
    expect(r.log.splice(0)).toEqual(['a.canExit(a)', 'a.canEnter(a)', 'a.onExit(a)', 'a.onEnter(a)'])
    r.forceEnter('a')
    expect(r.log).toEqual(['a.onExit(a)', 'a.onEnter(a)'])
  })

  test.each(['tryEnter', 'tryReenter', 'forceEnter'])('%s without a state goes to the default', (call) => {
    const r = logged()
    r.forceEnter('c')
    r[call]()
    expect(r.logicState()).toBe('a')
  })

  test('a higher priority gets in without asking the old state, but the new one can still refuse', () => {
    const r = logged({ a: { canExit: () => false }, b: { priority: 1 }, c: { priority: 2, canEnter: () => false } })
    expect([r.tryEnter('c'), r.tryEnter('b')]).toEqual([false, true])
    expect(r.log).toEqual(['c.canEnter(a)', 'b.canEnter(a)', 'a.onExit(b)', 'b.onEnter(a)'])
  })

  test('a lower priority is refused, unless canExit lets it in or it is forced', () => {
    const r = rig({ q: Q })
    const states = { idle: {}, hurt: { priority: 1 }, stun: { priority: 1, canExit: () => true } }
    r.addMachine(defineMachine({ states }))
    expect(['hurt', 'idle', 'stun', 'idle', 'hurt'].map((to) => r.tryEnter(to))).toEqual([
      true,
      false,
      true,
      true,
      true,
    ])
    r.forceEnter()
    expect(r.logicState()).toBe('idle')
  })
})

describe('callbacks', () => {
  test('onEnter can move on', () => {
    const r = logged({ b: { onEnter: (world, eid) => forceEnter(world, eid, 'c') } })
    expect([r.tryEnter('b'), r.logicState()]).toEqual([true, 'c'])
    expect(r.log.slice(2)).toEqual(['a.onExit(b)', 'b.onEnter(a)', 'b.onExit(c)', 'c.onEnter(b)'])
  })

  test('a change from onExit wins, and the old state is left only once', () => {
    const r = logged({ a: { onExit: (world, eid) => tryEnter(world, eid, 'c') } })
    expect([r.tryEnter('b'), r.logicState()]).toEqual([false, 'c'])
    expect(r.log.slice(2)).toEqual(['a.onExit(b)', 'c.canEnter(a)', 'c.onEnter(a)'])
  })

  const places = [
    ['a', 'canExit', false],
    ['b', 'canEnter', false],
    ['a', 'onExit', true],
    ['b', 'onEnter', true],
  ]

  test.each(places)('what %s.%s throws goes to onError', (state, key, changes) => {
    const error = new Error('oops')
    const fail = () => {
      throw error
    }
    const r = logged({ [state]: { [key]: fail } })
    expect([r.tryEnter('b'), r.logicState(), r.errors]).toEqual([changes, changes ? 'b' : 'a', [error]])
  })

  test.each(places)('%s.%s can remove the entity, and whoever takes its id is left alone', (state, key) => {
    const other = defineMachine({ states: { fresh: {} } })
    const replace = (world, eid) => {
      removeEntity(world, eid)
      addMachine(world, addEntity(world), other)
    }
    const r = logged({ [state]: { [key]: replace } })
    r.tryEnter('b')
    expect(r.log.at(-1)).toContain(`${state}.${key}`)
    expect([r.logicState(), r.errors]).toEqual(['fresh', []])
  })

  test('states that never stop handing over hit a limit, and the machine still works', () => {
    const twice = (to) => (world, eid) => [1, 2].forEach(() => forceEnter(world, eid, to))
    const r = logged({ b: { onEnter: twice('c') }, c: { onEnter: twice('b') } })
    r.forceEnter('b')
    expect(r.errors[0]).toMatchObject({ code: 'limit-exceeded', message: expect.stringContaining('logicDepth') })
    expect([r.tryEnter('a'), r.logicState()]).toEqual([true, 'a'])
  })

  test('whatever they do, each onEnter is followed by one onExit of the same state', () => {
    const move = fc.tuple(
      fc.constantFrom('tryEnter', 'tryReenter', 'forceEnter', 'bufferEnter', 'refuse', 'throw', 'agree', 'agree'),
      fc.constantFrom('a', 'b', 'c'),
    )
    const property = fc.property(fc.array(move, { minLength: 20, maxLength: 80 }), (moves) => {
      const act = (world, eid) => {
        const [call, state] = moves.pop() ?? ['agree']
        if (call === 'throw') throw new Error('oops')
        api[call]?.(world, eid, state, 0.2)
        return call !== 'refuse'
      }
      const state = { canEnter: act, canExit: act, onEnter: act, onExit: act }
      const r = logged({ a: state, b: state, c: { ...state, priority: 1 } })
      while (moves.length > 0) r.tryReenter('b', r.run(0.1))
      let inside
      for (const line of [...r.first, ...r.log].filter((entry) => entry.includes('.on'))) {
        expect(inside).toBe(line.includes('onEnter') ? undefined : line[0])
        inside = inside ? undefined : line[0]
      }
      expect(r.logicState()).toBe(inside)
      expect(r.errors.filter((error) => error.message !== 'oops')).toEqual([])
    })
    fc.assert(property, { seed: 4, numRuns: 300 })
  })
})

describe('the input buffer', () => {
  const plays = (state) => (world, eid) => api.play(world, eid, state, { startTime: 0 })

  test.each([
    ['a listener returns to the default state', true],
    ['the clip hands over to idle by itself', false],
  ])('a combo has no idle frame when %s', (_, listens) => {
    const hold = { wrap: 'hold', next: listens ? undefined : 'idle' }
    const r = rig({ idle: Q, one: quad(10, hold), two: quad(20, hold) })
    const canExit = (world, eid) => !listens && api.isFinished(world, eid, 'one')
    const states = {
      idle: { onEnter: plays('idle') },
      one: { onEnter: plays('one'), canExit },
      two: { onEnter: plays('two') },
    }
    r.addMachine(defineMachine({ states }))
    if (listens) r.on(() => r.forceEnter(), { type: 'end' })
    expect([r.bufferEnter('one', 0.5), r.bufferEnter('two', 0.5), r.bufferedState()]).toEqual([true, false, 'two'])
    expect(r.frames(7)).toEqual([10, 11, 12, 13, 20, 21, 22])
    expect([r.logicState(), r.bufferedState()]).toEqual(['two', undefined])
  })

  test('it gives up after the update that uses up its time', () => {
    const r = logged({ a: { canExit: () => false } })
    r.bufferEnter('b', 0.3)
    r.run(0.2, 2)
    expect(r.bufferedState()).toBe('b')
    r.run(0.1)
    expect(r.bufferedState()).toBeUndefined()
    r.run(1, 10)
    expect(r.log).toHaveLength(4)
  })

  test('time that passed before the call does not count', () => {
    const r = logged({ a: { canExit: () => false } })
    r.on(() => r.bufferEnter('b', 0.1), { type: 'start' })
    r.play('q')
    r.run(5)
    expect(r.bufferedState()).toBe('b')
    api.advanceTime(r.world, 5)
    r.bufferEnter('c', 0.1)
    api.fireEvents(r.world)
    expect(r.bufferedState()).toBe('c')
  })

  test('it re-enters the current state, once', () => {
    let open = false
    const r = logged({ a: { canExit: () => open } })
    r.bufferEnter('a', Infinity)
    open = true
    r.run(1, 10)
    expect(r.log.filter((line) => line.includes('.on'))).toEqual(['a.onExit(a)', 'a.onEnter(a)'])
  })

  test('a newer input replaces it, and clearBuffer empties it', () => {
    let open = false
    const r = logged({ a: { canExit: () => open } })
    r.bufferEnter('b', 1)
    r.bufferEnter('c', 1)
    expect(r.bufferedState()).toBe('c')
    r.clearBuffer()
    open = true
    r.run(0.1)
    expect(r.logicState()).toBe('a')
  })
})

describe('entities', () => {
  const door = defineMachine({ name: 'door', states: { shut: {}, open: { canExit: () => false } } })

  test('need no animator, and keep their state in a column that grows', () => {
    const world = createWorld()
    api.setupAnimation(world)
    const eids = Array.from({ length: 500 }, () => addEntity(world))
    for (const eid of eids) {
      addMachine(world, eid, door)
      if (eid % 2) api.bufferEnter(world, eid, 'open', 1)
    }
    const column = api.logicColumn(world)
    expect(eids.map((eid) => api.idToName(world, column[eid]))).toEqual(eids.map((eid) => (eid % 2 ? 'open' : 'shut')))
  })

  test('keep their machine when the animator goes', () => {
    const r = logged()
    r.removeAnimator()
    expect([r.tryEnter('b'), r.logicState()]).toEqual([true, 'b'])
  })

  test.each([
    ['removeEntity', (r) => (removeEntity(r.world, r.eid), addEntity(r.world))],
    ['removeMachine', (r) => (r.removeMachine(), r.removeMachine())],
    ['disposeAnimation', (r) => (api.disposeAnimation(r.world), api.setupAnimation(r.world))],
    ['resetWorld', (r) => (resetWorld(r.world), api.setupAnimation(r.world), addEntity(r.world))],
  ])('leave nothing behind after %s', (_, remove) => {
    const r = logged({ a: { canExit: () => false } })
    r.bufferEnter('b', 1)
    remove(r)
    r.run(0.1)
    expect([r.log, r.logicState(), r.bufferedState()]).toEqual([['a.canExit(b)'], undefined, undefined])
    expect(api.logicColumn(r.world)[r.eid]).toBe(0)
    expect(thrown(() => r.tryEnter('b')).code).toBe('no-machine')
    r.addMachine(door)
    r.run(0.1)
    expect(r.logicState()).toBe('shut')
    removeEntity(r.world, r.eid)
    expect(r.logicState()).toBeUndefined()
  })
})

describe('bad input', () => {
  test('a definition lists every problem', () => {
    const states = { idle: { onenter() {}, priority: '1', canExit: false }, run: null }
    expect(thrown(() => defineMachine({ default: 'idel', states })).problems).toEqual([
      { path: 'default', message: 'no state "idel"; did you mean "idle"?' },
      { path: 'states.idle.onenter', message: 'unknown field; did you mean "onEnter"?' },
      { path: 'states.idle.priority', message: 'found "1", expected a number' },
      { path: 'states.idle.canExit', message: 'found false, expected a function' },
      { path: 'states.run', message: 'found null, expected an object' },
    ])
    for (const bad of [undefined, [], {}, { states: {} }]) {
      expect(thrown(() => defineMachine(bad)).code).toBe('invalid-definition')
    }
  })

  test('a bad command names its cause and changes nothing', () => {
    const r = logged()
    expect(thrown(() => r.tryEnter('nothing')).message).toBe('No state "nothing" in the machine "abc".')
    expect(thrown(() => r.forceEnter(1)).code).toBe('invalid-argument')
    expect(thrown(() => r.addMachine({ states: {} })).code).toBe('invalid-argument')
    expect(thrown(() => addMachine(r.world, 99, r.machine)).code).toBe('invalid-entity')
    for (const timeout of [-1, NaN, '1', undefined]) {
      expect(thrown(() => r.bufferEnter('b', timeout)).message).toContain('timeout')
    }
    expect([r.log, r.logicState(), r.bufferedState()]).toEqual([[], 'a', undefined])
  })

  test('any string is a name', () => {
    const names = ['', '__proto__', 'constructor', 'start']
    const r = rig({ q: Q })
    const machine = defineMachine({ states: Object.fromEntries(names.map((name) => [name, {}])) })
    r.addMachine(machine)
    expect(names.map((name) => (r.bufferEnter(machine.states[name], 1), r.logicState()))).toEqual(names)
  })
})
