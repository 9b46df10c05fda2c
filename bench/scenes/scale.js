// The core scene at 500,000 entities against 50,000, per entity.
import { garbage } from '../support/heap.js'
import { load } from '../support/package.js'
import { race } from '../support/race.js'
import { costs } from '../support/table.js'
import { bareWalkers, castWalkers, checkWalkers, COUNT, ourWalkers } from '../support/walkers.js'

export async function node() {
  const core = await load()
  const [few, many] = [COUNT, COUNT * 10].map((count) => {
    const cast = castWalkers(count)
    const side = ourWalkers(core, cast)
    checkWalkers(count, side, bareWalkers(cast))
    return side
  })

  const time = race({ few: few.update, many: many.update })
  return [
    costs({
      ours: time.many / many.eids.length,
      against: 'a tenth as many entities',
      theirs: time.few / few.eids.length,
      format: (ms) => `${(ms * 1e6).toFixed(1)} ns each`,
      target: 1.5,
      garbage: garbage(many.update, 20),
    }),
  ]
}
