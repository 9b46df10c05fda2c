// The main thread's time for one fox in Chromium, from its clock to `renderer.render`: baked in a crowd, and live.
import { inChromium } from '../support/in-chromium.js'
import { faster } from '../support/table.js'

const microseconds = (ms) => `${(ms * 1000).toPrecision(3)} µs each`

export async function chromium() {
  const { baked, live } = await inChromium('spine-baked')
  const row = faster({ ours: baked, against: 'a live skeleton', theirs: live, target: 100 })
  return [{ ...row, ours: microseconds(baked), theirs: microseconds(live) }]
}
