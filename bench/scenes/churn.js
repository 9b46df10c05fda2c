// The core scene, where each update 2% of the walkers switch to another clip and 0.5% respawn.
//
//            Ours                                              AnimatedSprite
// Switch     play, with a cross-fade of 0.2 s                  set textures, play; it has no fades
// Respawn    removeEntity, addEntity, addAnimator, setSpeed,   removeEntity, addEntity, addComponent, destroy,
//            play                                              new AnimatedSprite, animationSpeed, play
//
// Both sides are bitECS games, so both pay for removing and adding the entity. No sprite has a parent container.
import { addComponent, addEntity, createWorld, query, removeEntity } from 'bitecs'
import { animatedSprites } from '../support/animated-sprites.js'
import { garbage } from '../support/heap.js'
import { load } from '../support/package.js'
import { race } from '../support/race.js'
import { faster } from '../support/table.js'
import { castWalkers, checkWalkers, CLIPS, COUNT, ourWalkers, picker } from '../support/walkers.js'

const SWITCHES = COUNT * 0.02
const RESPAWNS = COUNT * 0.005
// The peer always restarts a clip, so ours must too, even one that is still fading out.
const FADE = { fade: 0.2, fadeMode: 'fromStart' }

/** Puts the switches and respawns before a side's update. */
function addChurn(side, cast, switchTo, respawn) {
  const clip = cast.clip.slice()
  const pick = picker(cast.count)
  const { update } = side
  side.update = () => {
    for (let n = 0; n < SWITCHES; n++) {
      const i = pick()
      switchTo(i, (clip[i] = (clip[i] + 1) % CLIPS))
    }
    for (let n = 0; n < RESPAWNS; n++) {
      const i = pick()
      respawn(i, clip[i])
    }
    update()
  }
}

export default async function run() {
  const core = await load()
  const { addAnimator, play, setSpeed } = core
  const cast = castWalkers()

  const ours = ourWalkers(core, cast)
  const { world, library, states, eids } = ours
  addChurn(
    ours,
    cast,
    (i, clip) => play(world, eids[i], states[clip], FADE),
    (i, clip) => {
      removeEntity(world, eids[i])
      const eid = (eids[i] = addEntity(world))
      addAnimator(world, eid, library)
      setSpeed(world, eid, cast.speed[i])
      play(world, eid, states[clip])
    },
  )

  const peer = animatedSprites(cast)
  const { sprites, clips, spawn } = peer
  const peerWorld = createWorld()
  const HasSprite = {}
  query(peerWorld, [HasSprite])
  const peerEids = Int32Array.from(sprites, () => addEntity(peerWorld, HasSprite))
  addChurn(
    peer,
    cast,
    (i, clip) => {
      sprites[i].textures = clips[clip]
      sprites[i].play()
    },
    (i, clip) => {
      removeEntity(peerWorld, peerEids[i])
      addComponent(peerWorld, (peerEids[i] = addEntity(peerWorld)), HasSprite)
      sprites[i].destroy()
      sprites[i] = spawn(clip, cast.speed[i])
    },
  )
  checkWalkers(cast.count, ours, peer)

  const time = race({ ours: ours.update, peer: peer.update })
  return [
    faster({ ours: time.ours, against: 'AnimatedSprite', theirs: time.peer, target: 4, garbage: garbage(ours.update) }),
  ]
}
