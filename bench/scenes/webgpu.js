// Our side of the battle under WebGPU and under WebGL 2. A frame is the main thread's time, as there. Both must draw the
// same pixels.
import { inChromium } from '../support/in-chromium.js'
import { faster } from '../support/table.js'

export async function chromium() {
  const { webgpu, webgl } = await inChromium('webgpu')
  return [faster({ ours: webgpu, against: 'the crowd under WebGL 2', theirs: webgl })]
}
