// 50,000 entities, each blending two looping clips of two curves at its own weights, phases and speed.
import { addEntity, createWorld } from 'bitecs'
import { AnimationClip, AnimationMixer, NumberKeyframeTrack } from 'three'
import { garbage } from '../support/heap.js'
import { load } from '../support/package.js'
import { agree, race, seeded } from '../support/race.js'
import { faster } from '../support/table.js'
import { COUNT, DT } from '../support/walkers.js'

const CLIPS = {
  sway: { times: [0, 0.25, 0.5, 0.75, 1], x: [0, 4, 0, -4, 0], y: [0, -2, 0, -2, 0] },
  hop: { times: [0, 0.125, 0.375, 0.625, 0.75], x: [0, 1, 3, 1, 0], y: [0, -6, -9, -5, 0] },
}

function castBlenders() {
  const random = seeded(3)
  return Array.from({ length: COUNT }, () => {
    const weight = 0.1 + random() * 0.8
    return {
      speed: 0.75 + random() / 2,
      parts: Object.entries(CLIPS).map(([name, { times }], index) => ({
        name,
        weight: index === 0 ? weight : 1 - weight,
        time: random() * times.at(-1),
      })),
    }
  })
}

function ourBlenders({ addAnimator, blend, defineLibrary, seek, setSpeed, setupAnimation, updateAnimation }, cast) {
  const states = {}
  for (const [name, { times, x, y }] of Object.entries(CLIPS)) {
    states[name] = { curves: { x: times.map((time, i) => [time, x[i]]), y: times.map((time, i) => [time, y[i]]) } }
  }
  const library = defineLibrary({ states })
  const world = createWorld()
  const { Pose } = setupAnimation(world)
  const eids = cast.map(({ speed, parts }) => {
    const eid = addEntity(world)
    addAnimator(world, eid, library)
    setSpeed(world, eid, speed)
    for (const { name, weight, time } of parts) {
      blend(world, eid, name, weight, 0)
      seek(world, eid, name, time)
    }
    return eid
  })
  return { value: (i, channel) => Pose[channel][eids[i]], update: () => updateAnimation(world, DT) }
}

/** A mixer for each entity, which writes to a plain object: the least that three.js can be asked to do. */
function threeBlenders(cast) {
  const clips = {}
  for (const [name, { times, x, y }] of Object.entries(CLIPS)) {
    const tracks = [new NumberKeyframeTrack('.x', times, x), new NumberKeyframeTrack('.y', times, y)]
    clips[name] = new AnimationClip(name, -1, tracks)
  }
  const mixers = cast.map(({ speed, parts }, i) => {
    const mixer = new AnimationMixer({ uuid: `${i}`, x: 0, y: 0 })
    mixer.timeScale = speed
    for (const { name, weight, time } of parts)
      mixer.clipAction(clips[name]).setEffectiveWeight(weight).play().time = time
    return mixer
  })
  return {
    value: (i, channel) => mixers[i].getRoot()[channel],
    update() {
      for (let i = 0; i < mixers.length; i++) mixers[i].update(DT)
    },
  }
}

export async function node() {
  const cast = castBlenders()
  const ours = ourBlenders(await load(), cast)
  const peer = threeBlenders(cast)
  for (let update = 0; update < 60; update++) {
    ours.update()
    peer.update()
  }
  for (const channel of ['x', 'y']) {
    const [our, their] = [ours, peer].map((side) => (i) => side.value(i, channel))
    // three.js samples in 32-bit floats.
    agree(`${channel} of entity`, COUNT, our, their, 1e-4)
  }

  const time = race({ ours: ours.update, peer: peer.update }, { rounds: 15, updates: 6, warmUp: 3 })
  const against = 'three.js AnimationMixer'
  return [faster({ ours: time.ours, against, theirs: time.peer, target: 12, garbage: garbage(ours.update) })]
}
