// The core scene, moving and rendered in Chromium. A frame is the main thread's time for movement, animation and
// `renderer.render`; the GPU's own time is left out. All three sides must draw the same pixels.
import { inChromium } from '../support/in-chromium.js'
import { faster } from '../support/table.js'

export async function chromium() {
  const { ours, sprites, particles } = await inChromium('crowd')
  return [
    faster({ ours, against: 'AnimatedSprite', theirs: sprites, target: 13 }),
    faster({ ours, against: 'ParticleContainer', theirs: particles }),
  ]
}
