import { addEntity, createWorld } from 'bitecs'
import * as api from 'bitecs-animation'
import crc32 from 'crc/calculators/crc32'
import { storeOf } from '../../components/world'
import { apply, observe, randomCommand, randomDefinition, seeded } from '../support/random-library.js'

const SYSTEMS = ['updateParameters', 'advanceTime', 'updateWeights', 'fireEvents', 'writePose']

/** A world with `count` bare entities, which logs its events and changes of parameters. */
export function stage(count = 0) {
  const world = createWorld()
  const log = []
  const errors = []
  const components = api.setupAnimation(world, { onError: (error) => errors.push(error) })
  const eids = Array.from({ length: count }, () => addEntity(world))
  api.onEvent(world, (event) => log.push({ ...event }))
  api.onParameter(world, (change) => log.push({ ...change }))
  return { world, eids, log, errors, ...components }
}

/** Commands and single systems, so that a script can be cut at any point of an update. */
export function randomScript(r, definition, entities, updates) {
  return Array.from({ length: updates }, () => {
    const dt = r.pick([1 / 60, 1 / 60, 1 / 60, 0.037, 0.1, 0.25, 0, 1.3])
    const commands = (chance) =>
      r.chance(chance)
        ? r.list(1, 3, () => ({ entity: r.int(0, entities - 1), command: randomCommand(r, definition) }))
        : []
    return SYSTEMS.flatMap((system, i) => [...commands(i ? 0.03 : 0.35), { system, dt }])
  }).flat()
}

/**
 * Runs a script, and returns all that could be seen after each update. It stops early once states of no length have
 * followed each other in a ring, which fires thousands of events in every update from then on.
 */
export function runScript({ world, eids, log }, script, look = inspect) {
  const seen = []
  log.length = 0
  for (const { entity, command, system, dt } of script) {
    if (command) apply(world, eids[entity], command)
    else api[system](world, dt)
    if (system === 'writePose') seen.push({ log: log.splice(0), entities: eids.map((eid) => look(world, eid)) })
    if (Math.max(log.length, seen.at(-1)?.log.length ?? 0) > 2000) break
  }
  return seen
}

export function inspect(world, eid) {
  const { parameters, definition } = api.getLibrary(world, eid)
  const moves = Object.values(definition.states).some((state) => state.rootMotion)
  return {
    ...observe(world, eid),
    facing: api.getFacing(world, eid),
    parameters: Object.keys(parameters).map((name) => api.getParameter(world, eid, name)),
    motion: moves ? api.getRootMotion(world, eid, 'y') : 0,
  }
}

/** As JSON, but it tells −0, NaN and the infinities apart. Comparing this is far quicker than a deep comparison. */
export const exactly = (value) =>
  JSON.stringify(value, (_, item) =>
    Object.is(item, -0) ? '-0' : typeof item === 'number' && !Number.isFinite(item) ? String(item) : item,
  )

/** The pools that are not whole, in a world whose animators have all been removed. */
export function poolFaults(world) {
  const store = storeOf(world)
  return ['solos', 'playbacks', 'groups', 'fades', 'queued', 'kept'].filter((name) => {
    const { free, links, start, end, stride, count } = store[name]
    const rows = new Set()
    for (let row = free; row && !rows.has(row); row = links[row]) rows.add(row)
    return count !== 0 || rows.size !== (end - start) / stride
  })
}

/** Takes a save apart, as docs/snapshot-format.md describes it. */
export function unpack(bytes) {
  const view = new DataView(bytes.buffer, bytes.byteOffset)
  const split = view.getUint32(12, true)
  const numbers = []
  for (let at = 16; at < split; at += bytes[at] < 254 ? 1 : bytes[at] === 254 ? 5 : 9) {
    numbers.push(bytes[at] < 254 ? bytes[at] : view[bytes[at] === 254 ? 'getInt32' : 'getFloat64'](at + 1, true))
  }
  const index = JSON.parse(new TextDecoder().decode(bytes.subarray(split, -4)))
  return { version: view.getUint32(4, true), numbers, index }
}

/** Puts parts together under a valid checksum. */
export function pack({ version, numbers, index }) {
  const text = new TextEncoder().encode(JSON.stringify(index))
  const split = 16 + 9 * numbers.length
  const bytes = new Uint8Array(split + text.length + 4)
  const view = new DataView(bytes.buffer)
  bytes.set(new TextEncoder().encode('BANM'))
  ;[version, bytes.length, split].forEach((value, i) => view.setUint32(4 + 4 * i, value, true))
  numbers.forEach((value, i) => {
    bytes[16 + 9 * i] = 255
    view.setFloat64(17 + 9 * i, value, true)
  })
  bytes.set(text, split)
  view.setInt32(bytes.length - 4, crc32(bytes.subarray(0, -4)), true)
  return bytes
}

/** A world that has run a while on a random library, and what is still to happen to it. */
export function randomScene(seed, entities, updates = 40) {
  const r = seeded(seed)
  const definition = randomDefinition(r)
  if (r.chance(0.5)) definition.initial = r.pick(Object.keys(definition.states))
  const library = api.defineLibrary(definition)
  const script = randomScript(r, definition, entities, updates)
  const cut = r.int(20, script.length - 60)
  const begin = (listener) => {
    const first = stage(entities)
    if (listener) api.onEvent(first.world, listener)
    for (const eid of first.eids) api.addAnimator(first.world, eid, library)
    runScript(first, script.slice(0, cut), () => {})
    return first
  }
  return { r, definition, library, begin, rest: script.slice(cut) }
}
