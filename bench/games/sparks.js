// On each tick 400 one-shots are born, at their own speeds, and each is removed from its end about half a second later. So some
// 12,000 are alive, and there is nothing else. Both sides pool their sprites, and are bitECS games.
//
//          Ours                                             AnimatedSprite
// Birth    addEntity, addAnimator, setSpeed, play, attach   addEntity, addComponent, textures, animationSpeed, play
// Update   updateAnimation, the adapter's update            a loop over a query
// Death    removeEntity, from a listener for `end`          removeEntity, from onComplete
//
// The sides reuse ids in different orders, so the check is that as many have ended, and that as many show each frame.
import { addComponent, addEntity, createWorld, query, removeEntity } from 'bitecs'
import { AnimatedSprite, Sprite } from 'pixi.js'
import { TICK } from '../support/animated-fighters.js'
import { cutTextures, sheetSource } from '../support/animated-sprites.js'
import { framesFrom, SETTLED } from '../support/fighters.js'
import { agree, seeded } from '../support/race.js'
import { DT } from '../support/walkers.js'

const KINDS = ['spark', 'dust', 'smoke', 'splash']
const FRAMES = 6
const FPS = 12

/** Each spark's kind and speed. `next()` gives the first of a tick's `size` rows. */
function createBirths(size) {
  const random = seeded(11)
  const length = size * 100
  const kind = Uint8Array.from({ length }, () => random() * KINDS.length)
  const speed = Float64Array.from({ length }, () => 0.75 + random() / 2)
  let first = -size
  return { kind, speed, next: () => (first = (first + size) % length) }
}

function ourSide(api, size, textures) {
  const { addAnimator, createSpriteAdapter, defineLibrary, onEvent, play, setSpeed, updateAnimation } = api
  const clips = KINDS.map((name, kind) => [name, { frames: framesFrom(kind * FRAMES, FRAMES), fps: FPS, wrap: 'hold' }])
  const library = defineLibrary({ states: Object.fromEntries(clips) })
  const world = createWorld()
  const { Animator } = api.setupAnimation(world)
  const adapter = createSpriteAdapter(world)
  const { kind, speed, next } = createBirths(size)
  const sprites = []
  const pool = []
  const side = { ended: 0, alive: () => Array.from(query(world, [Animator]), (eid) => sprites[eid]), update }
  function onEnd({ eid }) {
    side.ended++
    pool.push(sprites[eid])
    removeEntity(world, eid)
  }
  onEvent(world, onEnd, { type: 'end' })
  function update() {
    for (let row = next(), end = row + size; row < end; row++) {
      const eid = addEntity(world)
      addAnimator(world, eid, library)
      setSpeed(world, eid, speed[row])
      play(world, eid, KINDS[kind[row]])
      adapter.attach(eid, (sprites[eid] = pool.pop() ?? new Sprite()), textures)
    }
    updateAnimation(world, DT)
    adapter.update()
  }
  return side
}

function peerSide(size, textures) {
  const clips = KINDS.map((_, kind) => textures.slice(kind * FRAMES, (kind + 1) * FRAMES))
  const world = createWorld()
  const Spark = {}
  const { kind, speed, next } = createBirths(size)
  const sprites = []
  const pool = []
  const side = { ended: 0, alive: () => Array.from(query(world, [Spark]), (eid) => sprites[eid]), update }
  function onComplete() {
    side.ended++
    pool.push(this)
    removeEntity(world, this.eid)
  }
  const create = () => new AnimatedSprite({ textures: clips[0], autoUpdate: false, loop: false, onComplete })
  function update() {
    for (let row = next(), end = row + size; row < end; row++) {
      const eid = addEntity(world)
      addComponent(world, eid, Spark)
      const sprite = (sprites[eid] = pool.pop() ?? create())
      sprite.eid = eid
      sprite.textures = clips[kind[row]]
      sprite.animationSpeed = speed[row] * FPS * DT
      sprite.play()
    }
    const eids = query(world, [Spark])
    for (let i = 0; i < eids.length; i++) sprites[eids[i]].update(TICK)
  }
  return side
}

/** Births go by `count`, though it is not the number alive: 400 for the usual 50,000. */
export default function sparks(api, count) {
  const size = Math.ceil(count / 125)
  const textures = cutTextures(sheetSource({ columns: FRAMES, rows: KINDS.length }))
  return {
    sides: { ours: () => ourSide(api, size, textures), peer: () => peerSide(size, textures) },
    check(ours, peer) {
      for (let update = 1; update <= SETTLED; update++) {
        ours.update()
        peer.update()
        if (update % 100 > 0) continue
        if (ours.ended !== peer.ended)
          throw new Error(`${ours.ended} of our sparks ended, and ${peer.ended} of theirs.`)
        const [our, their] = [ours.alive(), peer.alive()].map(
          (alive) => (frame) => alive.filter(({ texture }) => texture === textures[frame]).length,
        )
        agree('how many show frame', textures.length, our, their)
      }
    },
  }
}
