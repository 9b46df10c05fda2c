import { addAnimator, createRollback, defineLibrary, onEvent, restoreAnimation, saveAnimation } from 'bitecs-animation'
import { describe, expect, test } from 'vitest'
import { apply, randomCommand, seeds } from '../support/random-library.js'
import { exactly, randomScene, randomScript, runScript, stage } from './support.js'

const ENTITIES = 3
const TYPES = ['marker', 'open', 'loop', 'end']

const scene = (seed) => randomScene(seed, ENTITIES)

function expectSame(actual, expected, seed) {
  const differs = expected.findIndex((update, i) => exactly(update) !== exactly(actual[i]))
  if (differs >= 0) expect(actual[differs], `seed ${seed}, update ${differs}`).toEqual(expected[differs])
  expect(actual.length).toBe(expected.length)
}

describe('with any library, saved between any two systems or commands', () => {
  test('saving changes nothing, and a restore in the same world replays bit for bit', () => {
    for (const seed of seeds(40)) {
      const { begin, rest } = scene(seed)
      const expected = runScript(begin(), rest)
      const first = begin()
      const bytes = saveAnimation(first.world)
      expectSame(runScript(first, rest), expected, seed)
      expect(restoreAnimation(first.world, bytes).missing).toEqual([])
      expectSame(runScript(first, rest), expected, seed)
    }
  })

  test('a restore in a fresh world replays bit for bit, and saves to the same bytes', () => {
    for (const seed of seeds(100)) {
      const { definition, begin, rest } = scene(seed + 1e6)
      const first = begin()
      const bytes = saveAnimation(first.world)
      const second = stage(ENTITIES)
      restoreAnimation(second.world, bytes, { libraries: [defineLibrary(definition)] })
      expect(saveAnimation(second.world).join(), `seed ${seed}`).toBe(bytes.join())
      expectSame(runScript(second, rest), runScript(first, rest), seed)
      expect(saveAnimation(second.world).join(), `seed ${seed}`).toBe(saveAnimation(first.world).join())
    }
  })

  test('so does one after a long quiet stretch, and one with listeners that give commands', () => {
    for (const seed of seeds(60)) {
      const { r, definition, library, begin } = scene(seed + 4e6)
      const quiet = (updates) =>
        Array.from({ length: updates }, () => ({ system: 'updateAnimation', dt: r.chance(0.01) ? 70 : r.next() / 20 }))
      const answers = new Map(r.list(0, 6, () => [`${r.pick(TYPES)} s${r.int(0, 5)}`, randomCommand(r, definition)]))
      const [first, second] = [begin(), stage(ENTITIES)]
      for (const { world } of [first, second]) {
        onEvent(world, ({ eid, type, state }) => {
          if (answers.has(`${type} ${state}`)) apply(world, eid, answers.get(`${type} ${state}`))
        })
      }
      runScript(first, quiet(150))
      restoreAnimation(second.world, saveAnimation(first.world), { libraries: [library] })
      const rest = [...quiet(60), ...randomScript(r, definition, ENTITIES, 5)]
      expectSame(runScript(second, rest), runScript(first, rest), seed)
    }
  })

  test('adding and reordering states and parameters changes no bit of the replay', () => {
    for (const seed of seeds(40)) {
      const { definition, begin, rest } = scene(seed + 2e6)
      const reversed = (object) => Object.fromEntries(Object.entries(object).reverse())
      const states = {
        added: { frames: [900], fps: 1, events: [{ name: 'new', at: 0 }] },
        ...reversed(definition.states),
      }
      const parameters = { added: { type: 'int' }, ...reversed(definition.parameters) }
      const first = begin()
      const second = stage(ENTITIES)
      const libraries = [defineLibrary({ ...definition, states, parameters })]
      expect(restoreAnimation(second.world, saveAnimation(first.world), { libraries }).missing).toEqual([])

      const inOldOrder = ({ log, entities }) => ({
        log,
        entities: entities.map((entity) => ({
          ...entity,
          states: entity.states.slice(1).reverse(),
          parameters: entity.parameters.slice(1).reverse(),
        })),
      })
      const byName = (update) => ({ ...update, log: update.log.filter((entry) => !('previous' in entry)) })
      expectSame(runScript(second, rest).map(inOldOrder).map(byName), runScript(first, rest).map(byName), seed)
    }
  })

  test('a rollback replays bit for bit, again and again', () => {
    for (const seed of seeds(40)) {
      const { r, definition, begin, rest } = scene(seed + 3e6)
      const first = begin()
      const ring = createRollback(first.world, { ticks: 2 })
      ring.save(0)
      const expected = runScript(first, rest)
      ring.restore(0)
      runScript(first, randomScript(r, definition, ENTITIES, 20))
      ring.restore(0)
      expectSame(runScript(first, rest), expected, seed)
    }
  })
})

test('a loop that has been released, and held for many cycles, is restored bit for bit', () => {
  const states = {
    charge: { frames: [0, 1, 2], fps: 10 },
    cast: { type: 'sequence', children: [{ state: 'charge' }] },
    aura: { frames: [5, 6, 7], fps: 7, layer: 'upper' },
  }
  const library = defineLibrary({ initial: 'cast', layers: [{ name: 'base' }, { name: 'upper' }], states })
  const [first, second] = [stage(1), stage(1)]
  const updates = Array.from({ length: 200 }, () => ({ system: 'updateAnimation', dt: 0.013 }))
  addAnimator(first.world, first.eids[0], library)
  const commands = [['release'], ['play', 'aura']].map((command) => ({ entity: 0, command }))
  runScript(first, [...commands, ...updates])
  const bytes = saveAnimation(first.world)
  restoreAnimation(second.world, bytes, { libraries: [library] })
  expect(saveAnimation(second.world).join()).toBe(bytes.join())
})
