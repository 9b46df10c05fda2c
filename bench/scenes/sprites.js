// The core scene, with each frame written to a Sprite. Neither side renders.
import { Sprite } from 'pixi.js'
import { animatedSprites, cutTextures } from '../support/animated-sprites.js'
import { garbage } from '../support/heap.js'
import { load } from '../support/package.js'
import { race } from '../support/race.js'
import { faster } from '../support/table.js'
import { castWalkers, checkWalkers, ourWalkers } from '../support/walkers.js'

export async function node() {
  const { createSpriteAdapter } = await load('pixi')
  const cast = castWalkers()
  const textures = cutTextures()
  const ours = ourWalkers(await load(), cast)
  const adapter = createSpriteAdapter(ours.world)
  const sprites = Array.from(ours.eids, (eid) => {
    const sprite = new Sprite()
    adapter.attach(eid, sprite, textures)
    return sprite
  })
  const animate = ours.update
  ours.frame = (i) => textures.indexOf(sprites[i].texture)
  ours.update = () => {
    animate()
    adapter.update()
  }
  const peer = animatedSprites(cast, textures)
  checkWalkers(cast.count, ours, peer)

  const time = race({ ours: ours.update, peer: peer.update })
  return [
    faster({ ours: time.ours, against: 'AnimatedSprite', theirs: time.peer, target: 3, garbage: garbage(ours.update) }),
  ]
}
