// Bytes that one playing clip adds to an entity that exists already: all columns with their spare rows, the event
// queues, and bitECS's own record of the components. The peer's figure is a whole AnimatedSprite, display object included.
import { addEntity, createWorld } from 'bitecs'
import { animatedSprites } from '../support/animated-sprites.js'
import { liveBytes } from '../support/heap.js'
import { load } from '../support/package.js'
import { castWalkers, checkWalkers, COUNT, ourWalkers } from '../support/walkers.js'

const TARGET = 256

function emptyEntities() {
  const world = createWorld()
  return { world, eids: Int32Array.from({ length: COUNT }, () => addEntity(world)), update() {} }
}

async function weigh(make) {
  const before = await liveBytes()
  const side = make()
  for (let update = 0; update < 120; update++) side.update()
  const bytes = ((await liveBytes()) - before) / COUNT
  return { side, bytes }
}

export async function node() {
  const core = await load()
  const cast = castWalkers()
  // A small run first, so that compiled code is not counted as data.
  const rehearsal = castWalkers(2000)
  checkWalkers(rehearsal.count, ourWalkers(core, rehearsal), animatedSprites(rehearsal))

  const empty = await weigh(emptyEntities)
  const ours = await weigh(() => ourWalkers(core, cast))
  const peer = await weigh(() => animatedSprites(cast))
  checkWalkers(COUNT, ours.side, peer.side)

  const bytes = Math.round(ours.bytes - empty.bytes)
  return [
    {
      ours: `${bytes} B each`,
      against: 'AnimatedSprite',
      theirs: `${Math.round(peer.bytes)} B each`,
      result: `${(peer.bytes / bytes).toFixed(1)}× as small`,
      target: `≤ ${TARGET} B${bytes > TARGET ? ', missed' : ''}`,
    },
  ]
}
