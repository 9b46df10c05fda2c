// 50,000 walkers, headless. Both sides work out every frame and call a function for every marker.
import { garbage } from '../support/heap.js'
import { inChromium } from '../support/in-chromium.js'
import { load } from '../support/package.js'
import { raceCore } from '../support/race-core.js'
import { costs, faster } from '../support/table.js'

const rows = (time, more) => [
  faster({ ours: time.ours, against: 'AnimatedSprite', theirs: time.peer, ...more }),
  faster({ ours: time.queued, against: 'AnimatedSprite, by EventQueue', theirs: time.peer }),
  costs({ ours: time.ours, against: 'a bare loop', theirs: time.bare }),
]

export async function node() {
  const { time, update } = raceCore(await load())
  return rows(time, { target: 9, garbage: garbage(update) })
}

export const chromium = async () => rows(await inChromium('core'))
