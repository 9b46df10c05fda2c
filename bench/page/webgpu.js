import * as core from 'bitecs-animation'
import { WebGPURenderer } from 'pixi.js'
import { ourSkirmish } from '../games/skirmish.js'
import { SHEET } from '../support/fighters.js'
import { COUNT } from '../support/walkers.js'
import { createStage, crowdSide, HEIGHT, WIDTH } from './stage.js'

const REHEARSED = 1000
const FRAMES = 41

function pixelsOf({ canvas }) {
  const context = new OffscreenCanvas(WIDTH, HEIGHT).getContext('2d')
  context.drawImage(canvas, 0, 0)
  return context.getImageData(0, 0, WIDTH, HEIGHT).data
}

export default async function run() {
  const { renderer: gl, readPixels, textures } = await createStage(SHEET)
  const gpu = new WebGPURenderer()
  await gpu.init({ width: WIDTH, height: HEIGHT })
  const renderers = { webgl: gl, webgpu: gpu }
  // WebGPU can be waited for only by a promise, which `race` does not take.
  const finish = () => (readPixels(1, 1), gpu.gpu.device.queue.onSubmittedWorkDone())

  async function time(count, frames) {
    const sides = Object.keys(renderers).map((name) => ({
      name,
      times: [],
      ...crowdSide(ourSkirmish(core, count), textures),
    }))
    for (let i = 0; i < frames; i++) {
      for (const { name, times, update, view } of sides) {
        const start = performance.now()
        update()
        renderers[name].render(view)
        times.push(performance.now() - start)
        if (count === COUNT || i % 100 === 0) await finish()
      }
    }
    return sides
  }

  await time(100, REHEARSED)
  const sides = await time(COUNT, FRAMES)
  const [first, second] = sides.map(({ name, view }) => (renderers[name].render(view), pixelsOf(renderers[name])))
  if (!first.includes(160) || first.some((value, i) => value !== second[i])) throw new Error('The renderers disagree.')
  return Object.fromEntries(sides.map(({ name, times }) => [name, times.sort((a, b) => a - b)[FRAMES >> 1]]))
}
