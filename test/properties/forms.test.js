// Solo rows are held against a world that is kept in trees, which define the behaviour.
import { addEntity } from 'bitecs'
import * as api from 'bitecs-animation'
import { expect, test } from 'vitest'
import { AnimatorFlag } from '../../components/animator'
import { storeOf } from '../../components/world'
import { seeds } from '../support/random-library.js'
import { firstDifference, performer, randomPlay } from '../support/twins.js'

const isSolo = (world, eid) => !(storeOf(world).Animator.flags[eid] & AnimatorFlag.Tree)

test('solo rows give the frames, clocks, weights and events of trees, and most games stay solo', () => {
  const differences = []
  let [solo, updates] = [0, 0]
  for (const seed of seeds(250)) {
    const script = randomPlay(seed)
    const ours = performer(api, script)
    const trees = performer(api, script, (world) => (storeOf(world).onlyTrees = true))
    const found = firstDifference(script.updates, ours, trees, () => {
      solo += isSolo(ours.world, ours.eids[0])
      updates++
    })
    if (found) differences.push(`seed ${seed}: ${found}`)
  }
  expect(differences).toEqual([])
  expect(solo / updates).toBeGreaterThan(0.7)
})

test.each([
  ['looking', ({ look }) => look()],
  ['saving and restoring', ({ world }) => api.restoreAnimation(world, api.saveAnimation(world))],
  ['growing', ({ world }, update) => api.setupAnimation(world, { capacity: update * 20 })],
])('%s after every update changes no bit', (_, meddle) => {
  for (const seed of seeds(30)) {
    const script = randomPlay(seed, 50)
    const [plain, meddled] = [performer(api, script), performer(api, script)]
    script.updates.forEach((update, i) => {
      expect(meddled.run(update), `seed ${seed}, update ${i}`).toEqual(plain.run(update))
      meddle(meddled, i)
    })
    expect(meddled.look(), `seed ${seed}`).toEqual(plain.look())
  }
})

test('the adapters are told of every entity whose pose has changed', () => {
  for (const seed of seeds(60)) {
    const script = randomPlay(seed)
    script.updates = script.updates.filter(({ commands }) => commands.every(([, command]) => command))
    const { world, eids, run } = performer(api, script)
    const { Pose, changes } = storeOf(world)
    const poseOf = (eid) => Object.values(Pose).map((column) => column[eid])
    for (const [i, update] of script.updates.entries()) {
      const before = eids.map(poseOf)
      run(update)
      const told = changes.eid.subarray(0, changes.count)
      const untold = eids.filter((eid, k) => !told.includes(eid) && `${poseOf(eid)}` !== `${before[k]}`)
      expect(untold, `seed ${seed}, update ${i}`).toEqual([])
    }
  }
})

test('an entity is solo again once its mixer has faded out', () => {
  const clip = { frames: [0, 1], fps: 10 }
  const mix = { type: 'linear', parameter: 'u', children: [{ state: 'clip', at: 0 }] }
  const { world } = performer(api, { definition: { states: { clip } }, answers: new Map() })
  const eid = addEntity(world)
  api.addAnimator(
    world,
    eid,
    api.defineLibrary({ initial: 'mix', parameters: { u: { type: 'float' } }, states: { clip, mix } }),
  )
  api.play(world, eid, 'clip', { fade: 0.2 })
  api.updateAnimation(world, 0.1)
  expect(isSolo(world, eid)).toBe(false)
  api.updateAnimation(world, 0.1)
  expect(isSolo(world, eid)).toBe(true)
})

test('an entity takes no tree for the commands that games give every day', () => {
  const clip = { frames: [0, 1], fps: 10 }
  const set = { type: 'directional', directions: { left: 'clip', right: 'slow' } }
  const states = { clip, slow: { ...clip, fps: 5 }, set, aim: { ...clip, layer: 'arms' } }
  const definition = { layers: [{ name: 'body' }, { name: 'arms' }], states }
  const { world, eids, run } = performer(api, { definition, answers: new Map() })
  const commands = [
    [api.play, 'set'],
    [api.setFacing, -1, 0],
    [api.play, 'set', { speed: 2 }],
    [api.setSpeed, 0.5, 'set'],
    [api.play, 'aim'],
    [api.stop, 'aim'],
    [api.play, 'aim'],
    [api.stopLayer, 'arms'],
    [api.play, 'clip', { fade: 0.1 }],
  ]
  const { playbacks } = storeOf(world)
  const taken = playbacks.end
  for (const [command, ...args] of commands) {
    command(world, eids[0], ...args)
    run({ commands: [], dt: 0.07 })
  }
  expect([api.playingStates(world, eids[0]), api.isPlaying(world, eids[0], 'aim')]).toEqual([['set', 'clip'], false])
  expect(playbacks.end).toBe(taken)
})
