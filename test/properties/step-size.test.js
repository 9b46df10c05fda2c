import { addEntity, createWorld } from 'bitecs'
import { addAnimator, defineLibrary, getRootMotion, onEvent, setupAnimation, updateAnimation } from 'bitecs-animation'
import { expect, test } from 'vitest'
import { difference } from '../support/difference.js'
import { apply, observe, randomCommand, randomDefinition, seeded, seeds } from '../support/random-library.js'

/** Plays a script of commands and spans of time, with each span cut into steps by `cut`. */
function perform(library, script, cut) {
  const world = createWorld()
  let limited = false
  setupAnimation(world, { onError: () => (limited = true) })
  const eids = [addEntity(world), addEntity(world)]
  for (const eid of eids) addAnimator(world, eid, library)

  let events = []
  let now = 0
  onEvent(world, ({ eid, type, name, state, layer, late, value }) => {
    limited ||= type === 'loop' && value > 1
    events.push({ what: `${eid} ${layer} ${type} ${state} ${name}`, at: now - late })
  })
  const log = script.map(({ commands, seconds }) => {
    events = []
    for (const [entity, command] of commands) apply(world, eids[entity], command)
    updateAnimation(world, 0)
    const moved = [0, 0]
    for (const dt of cut(seconds)) {
      now += dt
      updateAnimation(world, dt)
      eids.forEach((eid, i) => (moved[i] += getRootMotion(world, eid, 'y')))
    }
    // Past 16 laps in one update events are counted, not fired.
    const counts = new Map()
    for (const { what } of events) counts.set(what, (counts.get(what) ?? 0) + 1)
    limited ||= Math.max(...counts.values()) >= 15
    return { events, moved, entities: eids.map((eid) => observe(world, eid)) }
  })
  return { log, limited }
}

test('with any nesting and any commands, the size of a step changes no frame, clock, weight or event', () => {
  let compared = 0
  const differences = []
  for (const seed of seeds(400)) {
    const r = seeded(seed)
    const definition = randomDefinition(r, { exact: true })
    const script = r.list(4, 10, () => ({
      commands: r.list(1, 5, () => [r.int(0, 1), randomCommand(r, definition)]),
      seconds: r.pick([0.05, 0.1, 0.2, 0.4, 0.5, 1, r.next()]),
    }))
    const library = defineLibrary(definition)
    const whole = perform(library, script, (seconds) => [seconds])
    if (whole.limited) continue
    compared++

    const even = (seconds) => Array(Math.ceil(seconds * 60 - 1e-9)).fill(seconds / Math.ceil(seconds * 60 - 1e-9))
    const ragged = (seconds) => {
      const parts = r.list(2, 7, () => r.next())
      return parts.map((part) => (seconds * part) / parts.reduce((a, b) => a + b))
    }
    for (const cut of [even, ragged]) {
      const found = difference(whole.log, perform(library, script, cut).log, `seed ${seed} ${cut.name}`)
      if (found) differences.push(found)
    }
  }
  expect(differences).toEqual([])
  expect(compared).toBeGreaterThan(seeds(400).length * 0.7)
})
