// The core scene's clips as the eight states of a controller. Each update 2% of the entities change a parameter, and
// every change takes a transition.
import { addEntity, createWorld } from 'bitecs'
import { garbage } from '../support/heap.js'
import { load } from '../support/package.js'
import { agree, race } from '../support/race.js'
import { costs } from '../support/table.js'
import { bareWalkers, castWalkers, CLIP_NAMES, CLIP_STATES, CLIPS, COUNT, DT } from '../support/walkers.js'
import { ourWalkers, picker } from '../support/walkers.js'

const CHANGES = COUNT * 0.02

function controlledWalkers(core, cast) {
  const { addAnimator, defineLibrary, onEvent, setParameter, setSpeed, setupAnimation, updateAnimation } = core
  const transitions = CLIP_NAMES.map((to, clip) => ({ from: '*', to, when: [['mode', '==', clip]] }))
  const library = defineLibrary({
    initial: 'brain',
    parameters: { mode: { type: 'int' } },
    states: { ...CLIP_STATES, brain: { type: 'controller', entry: CLIP_NAMES[0], transitions } },
  })
  const world = createWorld()
  const { Pose } = setupAnimation(world)
  const eids = Int32Array.from(cast.speed, (speed) => {
    const eid = addEntity(world)
    addAnimator(world, eid, library)
    setSpeed(world, eid, speed)
    return eid
  })
  const modes = new Uint8Array(cast.count)
  const pick = picker(cast.count)
  const { mode } = library.parameters
  const side = {
    modes,
    steps: 0,
    frame: (i) => Pose.frame[eids[i]],
    update() {
      for (let n = 0; n < CHANGES; n++) {
        const i = pick()
        setParameter(world, eids[i], mode, (modes[i] = (modes[i] + 1) % CLIPS))
      }
      updateAnimation(world, DT)
    },
  }
  onEvent(world, () => void side.steps++, { name: 'step' })
  return side
}

/** Holds the frames against a bare loop that restarts a walker whenever its mode changes. */
function check(ours, cast) {
  const bare = bareWalkers(cast)
  bare.clip.fill(0)
  bare.phase.fill(0)
  // Long enough, too, for the transitions to scatter the phases.
  for (let update = 0; update < 240; update++) {
    ours.update()
    for (let i = 0; i < cast.count; i++) if (bare.clip[i] !== ours.modes[i]) bare.phase[i] = 0
    bare.clip.set(ours.modes)
    bare.update()
  }
  agree('the frame of walker', cast.count, ours.frame, bare.frame)
  if (ours.steps !== bare.steps) throw new Error(`We counted ${ours.steps} markers, and the bare loop ${bare.steps}.`)
}

export default async function run() {
  const core = await load()
  const cast = castWalkers()
  const ours = controlledWalkers(core, cast)
  check(ours, cast)

  const time = race({ ours: ours.update, plain: ourWalkers(core, cast).update })
  const against = 'the core scene'
  return [costs({ ours: time.ours, against, theirs: time.plain, target: 3, garbage: garbage(ours.update) })]
}
