import { describe, expect, test } from 'vitest'
import { Q, quad, rig } from '../support/harness.js'

const playing = (state, options) => {
  const a = rig({ q: state })
  a.play('q', options)
  return a
}

describe('clocks', () => {
  test('no frame shows until something plays', () => {
    const a = rig({ q: Q })
    a.run(1)
    expect(a.frame).toBe(-1)
  })

  test('a boundary is reached despite rounding', () => {
    const a = playing(Q)
    a.run(5 / 60, 5)
    expect(a.frame).toBe(0)
    a.run(1 / 60)
    expect(a.frame).toBe(1)
    expect(a.getTime('q')).toBeCloseTo(0.1, 12)
  })

  test('a loop is exact after a month', () => {
    const a = playing(Q)
    a.run(30 * 86400 + 0.25)
    expect(a.getTime('q')).toBeCloseTo(0.25, 8)
    a.run(3 / 60, 3)
    expect(a.frame).toBe(3)
    a.run(86400 * 30, 1000)
    expect(a.getTime('q')).toBeCloseTo(0.3, 8)
  })

  test('there is no held first frame', () => {
    const a = playing(Q)
    a.run(0.1)
    expect(a.frame).toBe(1)
  })

  test('an update of no time fires what is due and writes the pose', () => {
    const a = playing({ ...Q, events: [{ name: 'go', at: 0 }] })
    expect(a.run(0)).toEqual(['start q', 'marker go'])
    expect([a.frame, a.getTime('q')]).toEqual([0, 0])
    expect(a.run(0)).toEqual([])
  })

  test('the largest step still ends', () => {
    const a = playing(Q)
    a.run(Number.MAX_VALUE)
    a.run(0.1, 6)
    expect(a.getTime('q')).toBeLessThanOrEqual(0.4)
    expect(a.errors).toEqual([])
  })
})

describe('wrap modes', () => {
  test.each([
    [{}, [0, 1, 2, 3, 0, 1, 2, 3, 0]],
    [{ wrap: 'hold' }, [0, 1, 2, 3, 3, 3]],
    [{ wrap: 'once' }, [0, 1, 2, 3, 3, 3]],
    [{ repeat: 2 }, [0, 1, 2, 3, 0, 1, 2, 3, 3, 3]],
    [{ wrap: 'pingpong' }, [0, 1, 2, 3, 2, 1, 0, 1, 2, 3, 2, 1, 0]],
    [{ wrap: 'pingpong', repeat: 2 }, [0, 1, 2, 3, 2, 1, 0, 1, 2, 3, 2, 1, 0, 0, 0]],
    [{ speed: -1 }, [3, 2, 1, 0, 3, 2]],
    [{ speed: -1, wrap: 'hold' }, [3, 2, 1, 0, 0, 0]],
    [{ speed: -1, repeat: 2 }, [3, 2, 1, 0, 3, 2, 1, 0, 0]],
    [{ speed: -1, wrap: 'pingpong' }, [3, 2, 1, 0, 1, 2, 3, 2]],
    [{ speed: 2 }, [0, 2, 0, 2]],
  ])('%j shows %j', (fields, frames) => {
    expect(playing({ ...Q, ...fields }).frames(frames.length)).toEqual(frames)
  })

  test.each([
    [{ wrap: 'hold' }, 0.4],
    [{ wrap: 'hold', speed: -1 }, 0.4],
    [{ repeat: 3 }, 1.2],
    [{ frames: [0, 1, 2], wrap: 'pingpong', repeat: 1 }, 0.5],
    [{ endTime: '2.5x' }, 1],
    [{ wrap: 'hold', endTime: '2f' }, 0.2],
    [{ wrap: 'hold', endTime: 0.6 }, 0.6],
  ])('%j ends at %f, once', (fields, end) => {
    const a = playing({ ...Q, ...fields })
    expect(a.run(end - 0.001)).not.toContain('end q')
    expect(a.isFinished()).toBe(false)
    expect(a.run(0.001)).toContain('end q')
    expect(a.isFinished('q')).toBe(true)
    expect(a.run(5, 50)).not.toContain('end q')
  })

  test('once stops and rewinds, and its last frame stays however long the step', () => {
    const a = playing({ ...Q, wrap: 'once' })
    expect(a.run(3)).toEqual(['start q', 'end q', 'stop q'])
    expect([a.frame, a.isPlaying(), a.getTime('q'), a.isFinished('q')]).toEqual([3, false, 0, true])
  })

  test('an early end does not alter playback', () => {
    expect(playing({ ...Q, wrap: 'hold', endTime: 0.1 }).frames(5)).toEqual([0, 1, 2, 3, 3])
  })

  test('a marker of a ping-pong fires whenever its frame comes up', () => {
    const events = [0, 1, 2].map((i) => ({ name: `f${i}`, at: `${i}f` }))
    const a = playing({ frames: [0, 1, 2], fps: 10, wrap: 'pingpong', repeat: 1, events })
    expect(a.run(0.5).slice(1)).toEqual(['marker f0', 'marker f1', 'marker f2', 'marker f1', 'marker f0', 'end q'])
    expect(a.events.slice(1).map(({ late }) => +late.toFixed(9))).toEqual([0.5, 0.4, 0.3, 0.2, 0.1, 0])
  })
})

describe('speed', () => {
  test("is the product of the entity's, the parent's and the state's", () => {
    const a = rig({
      q: { ...Q, speed: 0.5 },
      set: { type: 'directional', speed: 3, directions: { left: 'q', right: 'q' } },
    })
    a.play('set')
    a.setSpeed(2)
    a.run(0.1)
    expect(a.getTime('q')).toBeCloseTo(0.3, 12)
  })

  test('a state at rest starts from its end when the entity is reversed after the play', () => {
    const a = playing({ ...Q, wrap: 'hold' })
    a.run(0)
    a.setSpeed(-1)
    expect(a.frames(5)).toEqual([3, 2, 1, 0, 0])
  })

  test.each(['loop', 'hold', 'pingpong'])('changing its sign does not jump a %s', (wrap) => {
    const a = playing({ ...Q, wrap })
    a.run(0.25, 15)
    a.setSpeed(-1, 'q')
    expect(a.getTime('q')).toBeCloseTo(0.25, 12)
    expect(a.frames(3)).toEqual([2, 1, 0])
    expect(a.getTime('q')).toBeCloseTo(0.05, 12)
  })

  test('a state that turns round after its end can end again', () => {
    const a = playing({ ...Q, wrap: 'hold' })
    a.run(1)
    a.setSpeed(-1)
    expect(a.isFinished()).toBe(false)
    expect(a.run(0.399)).toEqual([])
    expect(a.run(0.001)).toEqual(['end q'])
    expect(a.frame).toBe(0)
  })

  test("a command's speed lasts until the state stops", () => {
    const a = playing(Q, { speed: 2 })
    a.play('q')
    expect(a.getSpeed('q')).toBe(2)
    a.stop()
    a.play('q')
    expect(a.getSpeed('q')).toBe(1)
  })
})

describe('durations', () => {
  const uneven = { frames: [7, 8, 9, 10], durations: [0.1, 0, 0.05, 0.2], wrap: 'hold' }

  test('are exact in both directions, and a frame may last 0', () => {
    expect(playing(uneven).frames(8, 0.05)).toEqual([7, 7, 9, 10, 10, 10, 10, 10])
    expect(playing(uneven, { speed: -1 }).frames(8, 0.05)).toEqual([10, 10, 10, 10, 9, 7, 7, 7])
  })

  test('a state of no length holds, fires its events once and ends on its first update', () => {
    const a = playing({ length: 0, events: [{ name: 'pose', at: 0 }] })
    expect(a.run(0)).toEqual(['start q', 'marker pose', 'end q'])
    expect(a.run(1)).toEqual([])
    expect(a.isPlaying('q')).toBe(true)
  })
})

describe('pause, stop, rewind and seek', () => {
  test('pause freezes clocks and fades', () => {
    const a = rig({ q: Q, r: quad(10) })
    a.play('q')
    a.play('r', { fade: 1 })
    a.run(0.25)
    a.pause()
    a.run(5)
    expect([a.isPaused(), a.isPlaying('r'), a.getWeight('r'), a.frame]).toEqual([true, true, 0.25, 12])
    a.resume()
    a.run(0.05)
    expect(a.getWeight('r')).toBeCloseTo(0.3, 12)
    expect(a.frame).toBe(13)
  })

  test('pausing a state freezes that clock only', () => {
    const a = rig({ q: Q, r: quad(10) })
    a.play('q')
    a.play('r', { fade: 1 })
    a.pause('r')
    a.run(0.25)
    expect([a.getTime('r'), a.getTime('q'), a.getWeight('r')]).toEqual([0, 0.25, 0.25])
  })

  test('stop rewinds, drops the queue and leaves the last frame', () => {
    const a = rig({ q: { ...Q, wrap: 'hold' }, r: quad(10) })
    a.play('q')
    a.queue('r')
    a.run(0.25)
    a.stop()
    expect(a.run(1)).toEqual(['interrupt q', 'stop q'])
    expect([a.frame, a.getTime('q'), a.isPlaying(), a.currentState()]).toEqual([2, 0, false, undefined])
  })

  test('rewind returns to the start and lets the state end again', () => {
    const a = playing({ ...Q, wrap: 'hold', events: [{ name: 'go', at: 0 }] })
    a.run(1)
    a.rewind()
    expect(a.run(0.1)).toEqual(['marker go'])
    expect([a.frame, a.isFinished()]).toEqual([1, false])
    expect(a.run(0.3)).toEqual(['end q'])
  })

  test('a state without influence ignores commands and reads as 0', () => {
    const a = rig({ q: Q })
    a.seek('q', 0.2)
    a.pause('q')
    a.setSpeed(3, 'q')
    a.rewind('q')
    expect([a.getTime('q'), a.getWeight('q'), a.isPlaying('q'), a.isFinished('q')]).toEqual([0, 0, false, false])
    a.play('q')
    expect(a.frames(2)).toEqual([0, 1])
  })

  test.each([
    [0.25, 0.25],
    ['0.25s', 0.25],
    ['0.5x', 0.2],
    ['3f', 0.3],
    ['1.25x', 0.1],
  ])('seeks to %j', (time, seconds) => {
    const a = playing(Q)
    a.seek('q', time)
    expect(a.getTime('q')).toBeCloseTo(seconds, 12)
    a.run(0)
    expect(a.frame).toBe(Math.floor(seconds * 10 + 1e-6))
  })

  test('in reverse, a time in frames is where that frame comes up', () => {
    const a = playing(Q, { speed: -1, startTime: '2f' })
    expect(a.frames(2)).toEqual([2, 1])
    for (const frame of [0, 1, 2, 3]) {
      a.seek('q', `${frame}f`)
      expect(a.frames(2, 0.099)).toEqual([frame, frame])
    }
  })

  test('a seek to a whole lap is silent too', () => {
    const a = playing({ ...Q, events: [{ name: 'go', at: 0 }] })
    a.run(0.1)
    a.seek('q', '2x')
    expect([a.getTime('q'), a.run(0), a.frame]).toEqual([0, [], 0])
  })

  test('a seek with events does not repeat the last marker of a finished state', () => {
    const a = playing({ ...Q, wrap: 'hold', events: [{ name: 'last', at: '1x' }] })
    a.run(1)
    a.seek('q', 0.3, { events: true })
    expect(a.run(0)).toEqual([])
  })

  test('seek is silent unless it is asked for the markers on the way', () => {
    const a = playing({ ...Q, events: [1, 2, 3].map((i) => ({ name: `m${i}`, at: i / 10 })) })
    a.run(0)
    a.seek('q', 0.1)
    expect(a.run(0)).toEqual([])
    a.seek('q', 0.3, { events: true })
    expect(a.run(0)).toEqual(['marker m2', 'marker m3'])
    a.seek('q', 0.05, { events: true })
    expect(a.run(0)).toEqual(['marker m2', 'marker m1'])
  })
})
