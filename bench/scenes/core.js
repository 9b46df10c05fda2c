// 50,000 walkers, headless. Both sides work out every frame and call a function for every marker.
import { animatedSprites } from '../support/animated-sprites.js'
import { garbage } from '../support/heap.js'
import { load } from '../support/package.js'
import { race } from '../support/race.js'
import { costs, faster } from '../support/table.js'
import { bareWalkers, castWalkers, checkWalkers, ourWalkers } from '../support/walkers.js'

export default async function run() {
  const cast = castWalkers()
  const ours = ourWalkers(await load(), cast)
  const peer = animatedSprites(cast)
  const bare = bareWalkers(cast)
  checkWalkers(cast.count, ours, peer, bare)

  const time = race({ ours: ours.update, peer: peer.update, bare: bare.update })
  return [
    faster({
      ours: time.ours,
      against: 'AnimatedSprite',
      theirs: time.peer,
      target: 10,
      garbage: garbage(ours.update),
    }),
    costs({ ours: time.ours, against: 'a bare loop', theirs: time.bare }),
  ]
}
