import { animatedSprites } from './animated-sprites.js'
import { race } from './race.js'
import { bareWalkers, castWalkers, checkWalkers, ourWalkers } from './walkers.js'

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

/** Checks and times the core scene, in Node or in Chromium. */
export function raceCore(core) {
  const cast = castWalkers()
  const ours = ourWalkers(core, cast)
  const queued = queueWalkers(core, cast)
  const peer = animatedSprites(cast)
  const bare = bareWalkers(cast)
  checkWalkers(cast.count, ours, queued, peer, bare)

  const time = race({ ours: ours.update, peer: peer.update, queued: queued.update, bare: bare.update })
  return { time, update: ours.update }
}
