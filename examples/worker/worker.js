// The core in a worker. In a browser, use `self` and its `message` event in place of `parentPort`.
import { parentPort } from 'node:worker_threads'
import { addEntity, createWorld } from 'bitecs'
import { addAnimator, onEvent, play, saveAnimation, setupAnimation, updateAnimation } from 'bitecs-animation'
import { walker } from './library.js'

const world = createWorld()
const { Pose } = setupAnimation(world)
const events = []
// The record is reused, so what is kept is a copy.
onEvent(world, ({ eid, name }) => events.push({ eid, name }), { type: 'marker' })

const requests = {
  spawn() {
    const eid = addEntity(world)
    addAnimator(world, eid, walker)
    return eid
  },
  play: (eid, state) => play(world, eid, state),
  update(dt) {
    updateAnimation(world, dt)
    // A copy: transferring the column itself would take it from the world.
    return { frames: Pose.frame.slice(), events: events.splice(0) }
  },
  save: () => saveAnimation(world),
}

parentPort.on('message', ([name, ...args]) => {
  const answer = requests[name](...args)
  parentPort.postMessage(answer, answer?.frames ? [answer.frames.buffer] : [])
})
