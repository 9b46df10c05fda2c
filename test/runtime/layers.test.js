import { addEntity } from 'bitecs'
import { addAnimator, channelColumn, defineLibrary, rootMotionColumn } from 'bitecs-animation'
import {
  AnimationClip,
  AnimationMixer,
  NumberKeyframeTrack,
  Object3D,
  AdditiveAnimationBlendMode,
  AnimationUtils,
} from 'three'
import { describe, expect, test } from 'vitest'
import { quad, rig } from '../support/harness.js'
import { seeded, seeds } from '../support/random-library.js'

const keys = (...values) => values.map((value, i) => [i, value])
const still = (values, fields) => ({
  length: 1,
  curves: Object.fromEntries(Object.entries(values).map(([name, value]) => [name, [[0, value]]])),
  ...fields,
})
const degrees = (angle) => (angle * Math.PI) / 180

describe('curves', () => {
  test('are linear between keys, flat outside them, and end at the last key', () => {
    const a = rig({ a: { wrap: 'hold', curves: { x: [[0.2, 1], [0.4, 3, 'step'], [0.6, 9]], y: [[0.8, 5]] } } }, { initial: 'a' }) // prettier-ignore
    const values = Array.from({ length: 7 }, () => (a.run(0.1), +a.Pose.x[a.eid].toFixed(9)))
    expect(values).toEqual([1, 1, 2, 3, 3, 9, 9])
    expect(a.run(0.1)).toEqual(['end a'])
  })

  test('a ping-pong runs them back', () => {
    const a = rig({ a: { wrap: 'pingpong', curves: { x: keys(0, 4) } } }, { initial: 'a' })
    expect(Array.from({ length: 5 }, () => (a.run(0.5), a.getChannel('x')))).toEqual([2, 4, 2, 0, 2])
  })

  test('channels return to their defaults when nothing animates them', () => {
    const a = rig({ a: still({ alpha: 0.5, glow: 1 }), b: quad(0) }, { channels: { glow: { default: 3 } } })
    const read = () => [a.Pose.alpha[a.eid], channelColumn(a.world, 'glow')[a.eid], a.Pose.tint[a.eid]]
    expect(read()).toEqual([1, 3, 0xffffff])
    a.play('a')
    a.run(0)
    expect(read()).toEqual([0.5, 1, 0xffffff])
    a.play('b', { fade: 1 })
    a.run(0.5)
    expect(read()).toEqual([0.75, 2, 0xffffff])
    a.stop()
    a.run(0)
    expect(read()).toEqual([1, 3, 0xffffff])
  })

  test('colours blend by component', () => {
    const a = rig({ a: still({ tint: '#ff0020' }), b: still({ tint: 0x00ff40 }) }, { initial: 'a' })
    a.play('b', { fade: 1 })
    a.run(0.25)
    expect(a.getChannel('tint')).toBe(0xbf4028)
  })

  test('angles take the short way', () => {
    const a = rig({ a: still({ rotation: degrees(170) }), b: still({ rotation: degrees(-170) }) }, { initial: 'a' })
    a.play('b', { fade: 1 })
    a.run(0.25)
    expect(a.getChannel('rotation')).toBeCloseTo(degrees(175), 12)
  })

  test('angles do not flip as they drift past opposite', () => {
    const a = rig(
      { a: still({ rotation: 0 }), b: { curves: { rotation: keys(degrees(160), degrees(220)) } } },
      { initial: 'a' },
    )
    a.play('b', { fade: 1 })
    for (let i = 1; i < 10; i++) {
      a.run(0.1)
      expect(a.getChannel('rotation')).toBeCloseTo((degrees(160 + 6 * i) * i) / 10, 9)
    }
  })

  test("blending agrees with three.js's AnimationMixer, additive layers included", () => {
    for (const seed of seeds(30)) {
      const r = seeded(seed)
      const object = new Object3D()
      const mixer = new AnimationMixer(object)
      const states = {}
      const actions = ['a', 'b', 'c', 'added'].map((name) => {
        const length = 0.5 + r.next()
        const times = [0, length * 0.3, length * 0.7, length].map(Math.fround)
        const curves = (r.chance(0.5) ? ['x', 'y'] : ['x']).map((axis) => [axis, times.map(() => r.int(-9, 9))])
        const tracks = curves.map(([axis, values]) => new NumberKeyframeTrack(`.position[${axis}]`, times, values))
        const clip = new AnimationClip(name, times[3], tracks)
        const additive = name === 'added'
        const zipped = curves.map(([axis, values]) => [axis, values.map((value, i) => [times[i], value])])
        states[name] = { curves: Object.fromEntries(zipped), layer: additive ? 'extra' : 'base' }
        if (additive) AnimationUtils.makeClipAdditive(clip)
        const action = mixer.clipAction(clip, object, additive ? AdditiveAnimationBlendMode : undefined)
        return [name, action.setEffectiveWeight(r.next() / (additive ? 1 : 3)).play()]
      })
      const a = rig(states, { layers: [{ name: 'base' }, { name: 'extra', additive: true }] })
      for (const [name, action] of actions) a.blend(name, action.weight)
      for (let i = 0; i < 40; i++) {
        const dt = r.next() * 0.2
        mixer.update(dt)
        a.run(dt)
        expect(a.getChannel('x')).toBeCloseTo(object.position.x, 4)
        expect(a.getChannel('y')).toBeCloseTo(object.position.y, 4)
      }
    }
  })
})

describe('layers', () => {
  const layered = (upper, over) => {
    const states = {
      under: { ...quad(0), curves: still({ x: 10, y: 10, alpha: 0.5 }).curves },
      over: { ...over, layer: 'upper' },
    }
    return rig(states, { initial: 'under', layers: [{ name: 'base' }, { name: 'upper', ...upper }] })
  }
  const read = (a) => ['x', 'y', 'alpha'].map((name) => +a.getChannel(name).toFixed(9))

  test.each([
    [{}, [20, 30, 0.5]],
    [{ mask: ['x'] }, [20, 10, 0.5]],
    [{ mask: { x: 1, y: 0.5 } }, [20, 20, 0.5]],
    [{ additive: true }, [20, 10, 0.5]],
  ])('at half weight with %j give %j', (upper, expected) => {
    const a = layered(upper, { curves: { x: keys(10, 50), y: [[0, 50]] } })
    a.play('over')
    a.setLayerWeight('upper', 0.5)
    a.run(0.5)
    expect(read(a)).toEqual(expected)
  })

  test('a fade on an empty upper layer fades the layer in, beside the weight that the game set', () => {
    const a = layered({}, still({ x: 50 }))
    a.setLayerWeight('upper', 0.5)
    a.play('over', { fade: 0.2 })
    a.run(0.1)
    expect([a.getWeight('over'), a.getLayerWeight('upper'), read(a)[0]]).toEqual([1, 0.25, 20])
    expect(a.run(0.1)).toEqual(['faded over'])
    expect(a.events.at(-1).layer).toBe('upper')
    expect(a.getLayerWeight('upper')).toBe(0.5)
  })

  test('the frame is that of the highest layer with weight and frames', () => {
    const a = layered({}, quad(10))
    a.play('over', { fade: 1 })
    expect(a.frames(2)).toEqual([10, 11])
    a.setLayerWeight('upper', 0, 0.15)
    expect(a.frames(4)).toEqual([11, 12, 3, 0])
    expect([a.currentState(), a.currentState('upper')]).toEqual(['under', 'over'])
  })

  test('an overlay with fadeOut takes itself away, and can play again meanwhile', () => {
    const a = layered({}, { ...quad(10), curves: still({ x: 50 }).curves, wrap: 'hold', fadeOut: 0.2 })
    a.play('over')
    a.run(0.5)
    expect([read(a)[0], a.frame]).toEqual([30, 13])
    a.play('over')
    expect([a.run(0), read(a)[0], a.frame]).toEqual([['start over', 'stop over'], 50, 10])
    expect(a.run(0.6).at(-1)).toBe('stop over')
    expect([read(a)[0], a.frame, a.currentState('upper')]).toEqual([10, 3, undefined])
  })
})

describe('root motion', () => {
  const stride = (distance, fields) => ({ curves: { x: [[0, 0], [0.25, distance / 2], [1, distance]], y: [[0, 7]] }, rootMotion: ['x'], ...fields }) // prettier-ignore
  const travelled = (a, seconds, steps) => {
    let total = 0
    for (let i = 0; i < steps; i++) {
      a.run(seconds / steps)
      total += a.getRootMotion('x')
    }
    return total
  }

  test.each([
    [{}, 2.25, 25],
    [{ speed: -1 }, 2.75, -25],
    [{ wrap: 'hold' }, 3, 10],
    [{ wrap: 'pingpong' }, 3.75, 5],
    [{ repeat: 40 }, 100, 400],
    [{}, 1000.25, 10005],
    [{ speed: -1 }, 1000.75, -10005],
  ])('with %j over %f s is %f, in any number of steps', (fields, seconds, distance) => {
    for (const steps of [1, 7, 200]) {
      const a = rig({ a: stride(10, fields) }, { initial: 'a' })
      expect(travelled(a, seconds, steps)).toBeCloseTo(distance, 6)
      expect([a.getChannel('x'), a.getChannel('y')]).toEqual([0, 7])
    }
  })

  test.each([1, 60])('is blended by weight through a fade, in %i steps', (steps) => {
    const a = rig({ a: stride(10), b: { length: 1 } }, { initial: 'a' })
    a.play('b', { fade: 1 })
    expect(travelled(a, 1, steps)).toBeCloseTo(5 * 0.875 + 5 * 0.375, 9)
  })

  test('goes the way that a mirrored direction faces', () => {
    const directions = { right: 'walk', left: { state: 'walk', flipX: true } }
    const a = rig({ walk: stride(10), a: { type: 'directional', directions } }, { initial: 'a' })
    expect(travelled(a, 0.25, 1)).toBeCloseTo(5, 12)
    a.setFacing(-1, 0)
    expect(travelled(a, 1, 3)).toBeCloseTo(-10, 12)
  })

  test('is blended in a mixer that names it, ignores a seek, and is 0 once nothing moves', () => {
    const children = [{ state: 'slow', at: 0 }, { state: 'fast', at: 1 }] // prettier-ignore
    const states = {
      slow: { curves: { x: keys(0, 2) } },
      fast: { curves: { x: keys(0, 6) } },
      a: { type: 'linear', parameter: 'p', children, rootMotion: ['x'] },
    }
    const a = rig(states, { initial: 'a', parameters: { p: { type: 'float', default: 0.25 } } })
    a.seek('a', 0.8)
    expect(travelled(a, 0.5, 1)).toBeCloseTo(1.5, 12)
    a.pause()
    a.run(0.5)
    expect(rootMotionColumn(a.world, 'x')[a.eid]).toBe(0)
  })
})

test.each([1, 3])('in a crowd where one entity in %i animates, from two libraries, each has its own value', (gap) => {
  const ramp = (top) => defineLibrary({ initial: 'a', states: { a: { curves: { x: keys(0, top) } } } })
  const libraries = [ramp(10), ramp(20)]
  const a = rig(libraries[0])
  const eids = Array.from({ length: 3000 }, () => addEntity(a.world)).filter((_, i) => i % gap === 0)
  for (const eid of eids) addAnimator(a.world, eid, libraries[eid < 2000 ? 0 : 1])
  a.run(0.5, 5)
  const expected = (eid) => (eid > 1 && !eids.includes(eid) ? 0 : eid < 2000 ? 5 : 10)
  for (let eid = 1; eid <= 2999; eid++) expect(a.Pose.x[eid]).toBeCloseTo(expected(eid), 9)
})

test.each([0, 0.1])('a base layer that is stopped over %f s has not finished, whatever ended before', (fade) => {
  const a = rig({ swing: quad(0, { wrap: 'hold', next: 'idle' }), idle: quad(10) }, { initial: 'swing' })
  a.run(0.5)
  a.stopLayer('base', fade)
  expect(a.run(0.2, 2)).toEqual(['interrupt idle', 'stop idle'])
  expect([a.isFinished(), a.isFinished('swing')]).toEqual([false, true])
})
