import { addEntity, createWorld, removeEntity } from 'bitecs'
import * as api from 'bitecs-animation'
import { expect, test } from 'vitest'
import { storeOf } from '../../components/world'
import { difference } from '../support/difference.js'
import { loopingDefinition } from '../support/looping-library.js'
import { apply, observe, randomCommand, seeded, seeds, wakeEntity } from '../support/random-library.js'

const ENTITIES = 3

function stage(library) {
  const world = createWorld()
  api.setupAnimation(world, { onError() {} })
  const eids = Array.from({ length: ENTITIES }, () => addEntity(world))
  for (const eid of eids) api.addAnimator(world, eid, library)
  const events = []
  api.onEvent(world, ({ eid, type, name, state, late }) => events.push([`${eid} ${type} ${name} ${state}`, late]))
  return { world, eids, events, look: () => eids.map((eid) => observe(world, eid)) }
}

/** A library whose changes fade, and updates with commands that are mostly such changes. */
function randomScript(seed) {
  const r = seeded(seed)
  const definition = { ...loopingDefinition(r), fade: r.pick([0.1, 0.2, 0.45]), initial: r.pick(['a', 'brain']) }
  const options = [{}, {}, { fadeMode: 'fromStart' }, { fade: '2f' }, { fade: 0 }, { fade: 0.3, easing: 'outBack' }]
  const commands = [
    () => ['play', r.pick(['a', 'b', 'c', 'd']), r.pick(options)],
    () => ['setParameter', r.pick(['a', 'b']), r.pick([0, 0.25, 1])],
    () => ['setParameter', r.pick(['flag', 'hit']), r.chance(0.6)],
  ].slice(definition.initial === 'brain' ? 1 : 0)
  const command = () => (r.chance(0.1) ? randomCommand(r, definition) : r.pick(commands)())
  const updates = r.list(120, 120, () => ({
    commands: r.list(0, 2, () => [r.int(0, ENTITIES - 1), r.chance(0.01) ? undefined : command()]),
    dt: r.chance(0.1) ? r.pick([0, 0.31, 1.3]) : r.pick([1 / 60, 1 / 60, 0.013, 0.05, 0.1]),
  }))
  return { library: api.defineLibrary(definition), updates }
}

/** Plays one update of a script, and returns its events. Without a command, the entity respawns. */
function run({ world, eids, events }, library, { commands, dt }, before = () => {}) {
  for (const [index, command] of commands) {
    before()
    if (command) apply(world, eids[index], command)
    else {
      removeEntity(world, eids[index])
      api.addAnimator(world, addEntity(world), library)
    }
  }
  before()
  api.updateAnimation(world, dt)
  return events.splice(0)
}

test('cross-fades of sleeping entities agree with those of entities that are kept awake', () => {
  let haunted = 0
  for (const seed of seeds(100)) {
    const { library, updates } = randomScript(seed)
    const [sleeping, woken] = [stage(library), stage(library)]
    const wake = () => woken.eids.forEach((eid) => wakeEntity(woken.world, eid))
    updates.forEach((update, i) => {
      const ours = [run(sleeping, library, update), sleeping.look()]
      const theirs = [run(woken, library, update, wake), woken.look()]
      expect(difference(ours, theirs, `seed ${seed}, update ${i}`)).toBeUndefined()
      haunted += storeOf(sleeping.world).ghosts.count
    })
    for (const eid of sleeping.eids) removeEntity(sleeping.world, eid)
    const { ghosts, playbacks, fades } = storeOf(sleeping.world)
    expect([ghosts.count, playbacks.count, fades.count]).toEqual([0, 0, 0])
  }
  expect(haunted).toBeGreaterThan(500)
})

test('neither looking at a cross-fade, nor saving and restoring it, nor rolling it back changes a bit', () => {
  for (const seed of seeds(60)) {
    const { library, updates } = randomScript(seed)
    const [unseen, watched, restored, rolled] = Array.from({ length: 4 }, () => stage(library))
    const ring = api.createRollback(rolled.world, { ticks: 1 })
    updates.forEach((update, i) => {
      api.restoreAnimation(restored.world, api.saveAnimation(restored.world))
      ring.save(i)
      run(rolled, library, { ...updates.at(-i), commands: updates.at(-i).commands.filter(([, command]) => command) })
      rolled.look()
      ring.restore(i)

      const events = run(unseen, library, update)
      const place = `seed ${seed}, update ${i}`
      expect(run(watched, library, update, watched.look), place).toEqual(events)
      for (const side of [restored, rolled]) expect(run(side, library, update), place).toEqual(events)
    })
    for (const side of [watched, restored, rolled]) expect(side.look(), `seed ${seed}`).toEqual(unseen.look())
  }
})
