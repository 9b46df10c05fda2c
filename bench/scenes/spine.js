// 500 bare skeletons, a quarter of them mid-fade. Both sides run clocks, events, the pose, physics and the world transform.
import { readFileSync } from 'node:fs'
import * as spine from '@esotericsoftware/spine-core'
import { castFoxes, GAITS, ourFoxes } from '../support/foxes.js'
import { load } from '../support/package.js'
import { agree, race } from '../support/race.js'
import { faster } from '../support/table.js'
import { DT } from '../support/walkers.js'

const COUNT = 500
/** Each fox starts a fade once in this many updates, and the fade takes a quarter of them. */
const PERIOD = 100
const FADE = (PERIOD / 4) * DT

function readFox() {
  const read = (name) => readFileSync(new URL(`../../demos/public/spine/${name}`, import.meta.url), 'utf8')
  const loader = new spine.AtlasAttachmentLoader(new spine.TextureAtlas(read('fox.atlas')))
  return new spine.SkeletonJson(loader).readSkeletonData(read('fox-4.2.json'))
}

function createSide(data, cast, build) {
  const skeletons = cast.map(() => new spine.Skeleton(data))
  for (const skeleton of skeletons) skeleton.setSkinByName('red')
  const gaits = cast.map(({ gait }) => gait)
  const side = { skeletons, steps: 0, update }
  const { fadeTo, advance } = build(side)
  let updates = 0
  function update() {
    // Not in the first update, because AnimationState does not fade from what it has never applied.
    for (let i = updates % PERIOD; updates > 0 && i < COUNT; i += PERIOD) fadeTo(i, GAITS[++gaits[i] % GAITS.length])
    updates++
    advance()
  }
  return side
}

export async function node() {
  const [core, { createSpineAdapter, spineStates }] = [await load(), await load('spine')]
  const data = readFox()
  const cast = castFoxes(data, COUNT)

  const ours = createSide(data, cast, (side) => {
    const { world, eids } = ourFoxes(core, spineStates(data), cast)
    const adapter = createSpineAdapter(world, spine)
    eids.forEach((eid, i) => adapter.attach(eid, side.skeletons[i]))
    core.onEvent(world, () => side.steps++, { name: 'step' })
    return {
      fadeTo: (i, gait) => core.play(world, eids[i], gait, { fade: FADE, speed: cast[i].speed }),
      advance() {
        core.updateAnimation(world, DT)
        adapter.update(DT)
      },
    }
  })

  const peer = createSide(data, cast, (side) => {
    const mixes = Object.assign(new spine.AnimationStateData(data), { defaultMix: FADE })
    const states = cast.map(({ gait, time, speed }) => {
      const state = new spine.AnimationState(mixes)
      const entry = Object.assign(state.setAnimation(0, GAITS[gait], true), { trackTime: time, timeScale: speed })
      entry.setAnimationLast(time)
      state.addListener({ event: () => side.steps++ })
      return state
    })
    return {
      fadeTo: (i, gait) => (states[i].setAnimation(0, gait, true).timeScale = cast[i].speed),
      advance() {
        for (let i = 0; i < COUNT; i++) {
          const skeleton = side.skeletons[i]
          states[i].update(DT)
          states[i].apply(skeleton)
          skeleton.update(DT)
          skeleton.updateWorldTransform(spine.Physics.update)
        }
      },
    }
  })

  for (let update = 0; update < 1.5 * PERIOD; update++) for (const side of [ours, peer]) side.update()
  const bones = data.bones.length
  for (const axis of ['worldX', 'worldY']) {
    const [our, their] = [ours, peer].map((side) => (i) => side.skeletons[Math.floor(i / bones)].bones[i % bones][axis])
    agree(`${axis} of bone`, COUNT * bones, our, their, 1e-3)
  }
  agree(
    'the count of events',
    1,
    () => ours.steps,
    () => peer.steps,
  )

  const time = race({ ours: ours.update, peer: peer.update })
  return [faster({ ours: time.ours, against: 'AnimationState', theirs: time.peer, target: 1 })]
}
