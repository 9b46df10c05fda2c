// 50,000 walkers, headless. Both sides work out every frame and call a function for every marker.
import { animatedSprites } from '../support/animated-sprites.js'
import { garbage } from '../support/heap.js'
import { load } from '../support/package.js'
import { race } from '../support/race.js'
import { costs, faster } from '../support/table.js'
import { bareWalkers, castWalkers, checkWalkers, ourWalkers } from '../support/walkers.js'

/** The same walkers in a game that has no listener, and counts the markers in `EventQueue`. */
function queueWalkers(core, cast) {
  const side = ourWalkers(core, cast, { listens: false })
  const { EventQueue } = core.setupAnimation(side.world)
  const step = core.nameToId(side.world, 'step')
  const animate = side.update
  side.update = () => {
    animate()
    const { count, name } = EventQueue
    for (let i = 0; i < count; i++) side.steps += +(name[i] === step)
  }
  return side
}

export default async function run() {
  const cast = castWalkers()
  const core = await load()
  const ours = ourWalkers(core, cast)
  const queued = queueWalkers(core, cast)
  const peer = animatedSprites(cast)
  const bare = bareWalkers(cast)
  checkWalkers(cast.count, ours, queued, peer, bare)

  const time = race({ ours: ours.update, peer: peer.update, queued: queued.update, bare: bare.update })
  return [
    faster({
      ours: time.ours,
      against: 'AnimatedSprite',
      theirs: time.peer,
      target: 10,
      garbage: garbage(ours.update),
    }),
    faster({ ours: time.queued, against: 'AnimatedSprite, by EventQueue', theirs: time.peer }),
    costs({ ours: time.ours, against: 'a bare loop', theirs: time.bare }),
  ]
}
