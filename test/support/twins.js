// Plays one random script in two worlds, which may be of different builds, and compares all that can be seen of them.
import { addEntity, createWorld, removeEntity } from 'bitecs'
import { difference } from './difference.js'
import { gameCommand, gameDefinition } from './game-library.js'
import { apply, observe, randomCommand, randomDefinition, seeded } from './random-library.js'

const ENTITIES = 2
const TYPES = ['marker', 'open', 'close', 'loop', 'end', 'start']

/** A library, updates with commands, and what listeners answer to events. A command left out respawns its entity. */
export function randomPlay(seed, updates = 100) {
  const r = seeded(seed)
  const [definition, command] = seed % 3 ? [gameDefinition(r), gameCommand] : [randomDefinition(r), randomCommand]
  const answers = r.list(0, r.chance(0.3) ? 5 : 0, () => [`${r.pick(TYPES)} s${r.int(0, 6)}`, command(r, definition)])
  const busy = r.pick([0.1, 0.3, 0.7])
  return {
    definition,
    answers: new Map(answers),
    updates: r.list(updates, updates, () => ({
      commands: r.list(0, r.chance(busy) ? 3 : 0, () => [
        r.int(0, ENTITIES - 1),
        r.chance(0.01) ? undefined : command(r, definition),
      ]),
      dt: r.chance(0.1) ? r.pick([0, 0.31, 1.3]) : r.pick([1 / 60, 1 / 60, 0.013, 0.05, 0.1]),
    })),
  }
}

/** A world of one build that plays a script an update at a time. `prepare` is given the world before its entities. */
export function performer(build, { definition, answers }, prepare) {
  const library = build.defineLibrary(definition)
  const world = createWorld()
  const errors = []
  build.setupAnimation(world, { onError: (error) => errors.push(error) })
  prepare?.(world)
  const eids = Array.from({ length: ENTITIES }, () => addEntity(world))
  for (const eid of eids) build.addAnimator(world, eid, library)
  const events = []
  build.onEvent(world, ({ eid, type, name, state, layer, late, value }) => {
    events.push([`${eid} ${layer} ${type} ${state} ${name} ${value ?? ''}`, late])
    const answer = events.length < 500 && answers.get(`${type} ${state}`)
    if (answer) apply(world, eid, answer, build)
  })

  const look = () => eids.map((eid) => ({ ...observe(world, eid, build), facing: build.getFacing(world, eid) }))
  function run({ commands, dt }) {
    for (const [index, command] of commands) {
      if (command) apply(world, eids[index], command, build)
      else {
        removeEntity(world, eids[index])
        build.addAnimator(world, addEntity(world), library)
      }
    }
    build.updateAnimation(world, dt)
    return events.splice(0)
  }
  return { world, eids, errors, look, run }
}

/** Where two performers first differ, if they do. `between` runs after each update. A flood of events ends the script. */
export function firstDifference(updates, ours, theirs, between) {
  for (const [i, update] of updates.entries()) {
    const [a, b] = [ours, theirs].map((side) => ({ events: side.run(update), entities: side.look() }))
    if (b.events.length >= 500 || theirs.errors.length > 0) break
    const found = ours.errors[0]?.stack ?? difference(a, b, `update ${i}`)
    if (found) return found
    between?.(i)
  }
}
