import { advanceTime, writePose } from 'bitecs-animation'
import { describe, expect, test } from 'vitest'
import { Q, quad, rig } from '../support/harness.js'

const STATES = {
  idle: Q,
  walk: quad(10, { events: [{ name: 'step', at: 0 }] }),
  blink: { frames: [20, 21, 22], durations: [0, 0.1, 0.1] },
  left: { type: 'directional', directions: { left: { state: 'idle' }, right: { state: 'walk', flipX: true } } },
}

// The two take different paths: with nothing before it a state gets a new row, and after an endless clip it takes that one's.
describe.each([
  ['nothing', (a) => a.run(0)],
  ['an endless clip', (a) => (a.play('idle'), a.run(0.15))],
])('a state that follows %s', (_, begin) => {
  const playing = (state) => {
    const a = rig(STATES)
    begin(a)
    a.setSpeed(0.7)
    a.run(0)
    a.play(state)
    return a
  }

  test('starts at exactly 0, and fires a marker there once', () => {
    const a = playing('walk')
    expect(a.getTime('walk')).toBe(0)
    expect(a.run(0).filter((event) => event === 'marker step')).toHaveLength(1)
    a.setSpeed(1)
    expect([a.run(0.35), a.frame]).toEqual([[], 13])
  })

  test('starts from its end if it is reversed before it has moved, and otherwise turns where it is', () => {
    const [still, moved] = [playing('walk'), playing('walk')]
    moved.run(0.25)
    for (const a of [still, moved]) {
      a.setSpeed(-1)
      a.run(0.05)
    }
    expect([still.frame, moved.frame]).toEqual([13, 11])
  })

  test('does not show a first frame of no length', () => {
    const a = playing('blink')
    writePose(a.world)
    expect([a.frame, ...a.frames(2, 0.15)]).toEqual([21, 21, 22])
  })

  test('leaves its frame and flip behind if a listener stops it in its first update', () => {
    const a = playing('left')
    a.on(() => a.stop(), { name: 'step' })
    a.run(0.01)
    expect([a.frame, a.Pose.flipX[a.eid], a.isPlaying()]).toEqual([10, 1, false])
  })
})

test('an update of no length passes the start, so a turn after it fires no marker there', () => {
  const set = { type: 'directional', directions: { right: 'idle', left: 'walk' } }
  const a = rig({ ...STATES, set })
  a.play('set')
  a.run(0)
  a.setFacing(-1, 0)
  expect([a.run(0.01), a.frame]).toEqual([[], 10])
})

test('a stop between two steps that share one pose leaves the frame that the first has reached', () => {
  const a = rig(STATES, { initial: 'idle' })
  a.run(0.05)
  advanceTime(a.world, 0.1)
  a.stop()
  a.run(0.1)
  expect(a.frame).toBe(1)
})

test('a clip that is played again while it fades out goes on from where it is', () => {
  const a = rig(STATES, { initial: 'idle' })
  a.run(0.05)
  a.play('walk', { fade: 1 })
  a.run(0.2)
  a.play('idle')
  expect(a.getTime('idle')).toBeCloseTo(0.25, 9)
  a.run(0.01)
  expect([a.frame, +a.getTime('idle').toFixed(9)]).toEqual([2, 0.26])
})

test('a cross-fade between endless clips keeps the outgoing clock and weights, through a second one', () => {
  const a = rig({ ...STATES, run: quad(20) }, { initial: 'idle' })
  const read = (get) => ['idle', 'walk', 'run'].map((state) => +get(state).toFixed(9))
  a.run(0.35)
  a.play('walk', { fade: 0.4 })
  expect(a.run(0.1)).toEqual(['interrupt idle', 'start walk', 'marker step'])
  a.play('run', { fade: 0.2 })
  expect(a.run(0.1)).toEqual(['interrupt walk', 'start run'])
  expect([read(a.getTime), read(a.getWeight)]).toEqual([
    [0.15, 0.2, 0.1],
    [0.375, 0.125, 0.5],
  ])
  expect([a.run(0.099), a.run(0.001)]).toEqual([[], ['faded run', 'stop idle', 'stop walk']])
  expect([read(a.getWeight), a.isPlaying('idle')]).toEqual([[0, 0, 1], false])
})

test('a paused controller takes a transition, and its new state fires the marker at its start and stands still', () => {
  const brain = { type: 'controller', entry: 'idle', transitions: [{ from: 'idle', to: 'walk', when: [['go']] }] }
  const a = rig({ ...STATES, brain }, { initial: 'brain', parameters: { go: { type: 'bool' } } })
  a.run(0.15)
  a.pause('brain')
  a.setParameter('go', true)
  expect(a.run(0.5)).toEqual(['interrupt idle', 'start walk', 'stop idle', 'marker step'])
  expect([a.run(0.5), a.frame, a.getTime('walk')]).toEqual([[], 10, 0])
})
