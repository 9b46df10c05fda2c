// 200,000 fighters over a field of twenty screens, with a `cull` rectangle of one screen and of the whole field. A frame is
// the main thread's time for `crowd.update` and `renderer.render`. Both must draw the same pixels on that screen.
import { inChromium } from '../support/in-chromium.js'
import { faster } from '../support/table.js'

export const parts = ['sorted', 'unsorted']

export async function chromium(part) {
  const { culled, whole } = await inChromium('cull', { sortByY: part === 'sorted' })
  return [faster({ ours: culled, against: 'all in view', theirs: whole, target: 3 })]
}
