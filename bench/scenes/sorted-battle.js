// The battle, sorted by y. The peer's container has `sortableChildren`, and each sprite's `zIndex` is its y.
import { inChromium } from '../support/in-chromium.js'
import { faster } from '../support/table.js'

export async function chromium() {
  const { ours, sprites } = await inChromium('battle', { sortByY: true })
  return [faster({ ours, against: 'AnimatedSprite with sortableChildren', theirs: sprites, target: 8 })]
}
