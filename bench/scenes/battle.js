// Skirmish, moving and rendered in Chromium, with our fighters in a crowd. A frame is the main thread's time for the orders,
// movement, animation and `renderer.render`; the GPU's own time is left out. The check is skirmish's. Then the peer's fighters
// that are a frame late are given our frame, and both sides must draw the same pixels.
import { inChromium } from '../support/in-chromium.js'
import { faster } from '../support/table.js'

export async function chromium() {
  const { ours, sprites } = await inChromium('battle')
  return [faster({ ours, against: 'AnimatedSprite', theirs: sprites, target: 10 })]
}
