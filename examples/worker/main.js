// node examples/worker/main.js
import { once } from 'node:events'
import { Worker } from 'node:worker_threads'
import { addEntity, createWorld } from 'bitecs'
import { restoreAnimation, setupAnimation, updateAnimation } from 'bitecs-animation'
import { walker } from './library.js'

const worker = new Worker(new URL('./worker.js', import.meta.url))

async function ask(...request) {
  worker.postMessage(request)
  return (await once(worker, 'message'))[0]
}

const eids = [await ask('spawn'), await ask('spawn')]
await ask('play', eids[1], 'walk')
for (let tick = 0; tick < 4; tick++) {
  const { frames, events } = await ask('update', 0.1)
  const heard = events.map(({ eid, name }) => `, ${name} of ${eid}`).join('')
  console.log(`worker: frames ${eids.map((eid) => frames[eid]).join(' ')}${heard}`)
}

// A save is plain bytes, so this thread can take over where the worker is.
const bytes = await ask('save')
await worker.terminate()
const world = createWorld()
const { Pose } = setupAnimation(world)
const { restored } = restoreAnimation(world, bytes, { libraries: [walker], entityMap: () => addEntity(world) })
updateAnimation(world, 0.1)
console.log(`main: frames ${restored.map((eid) => Pose.frame[eid]).join(' ')}`)
