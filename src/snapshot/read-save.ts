// Turns bytes into plain data, and checks every number on the way. It knows no world, so a refusal changes nothing.
import { AnimatorFlag } from '../../components/animator'
import { Type } from '../../components/events'
import { Flip, Unit, type Span } from '../../components/library'
import { limits } from '../../components/limits'
import type { NumberList } from '../../systems/solo/exact'
import { FASTEST_SPEED } from '../library/span'
import { invalidSave, read, readNumbers, readReal, readWhole, unexpected, type Stream } from './bytes'
import { unseal } from './envelope'
import { ANIMATOR_BITS, fromBits, hasCue, MODES, Part, PLAYBACK_BITS, TYPES, UNITS, type Index } from './format'
import type {
  Directory,
  Save,
  SavedAnimator,
  SavedChange,
  SavedChildren,
  SavedClock,
  SavedEntity,
  SavedEvent,
  SavedFade,
  SavedLayer,
  SavedPlayback,
  SavedQueued,
  SavedWindow,
} from './saved'

interface Reader {
  readonly body: Stream
  readonly index: Index
  /** The library of the present entity, and how many plays it has numbered. */
  library: number
  plays: number
  /** Its position among the entities while the save is being checked, and −1 after that. */
  position: number
  readonly events: Directory
  readonly changes: Directory
  readonly exact: NumberList
}

/** Far above any weight, time or rate that commands can bring about, and small enough for products to stay finite. */
const LARGEST = 1e18
const NONE: readonly never[] = []
const ANY_LENGTH = 2 ** 30 - 1
/** No entity takes fewer bytes. */
const LEAST_ENTITY = 6

export function readSave(bytes: Uint8Array): Save {
  const { body, index } = unseal(bytes)
  const elapsed = readReal(body, 'the time since the last events', 0)
  const count = readWhole(body, 'the length of a list', 0, (body.bytes.length - body.at) / LEAST_ENTITY)
  const [eids, libraries, machines, plays] = [0, 0, 0, 0].map(() => new Int32Array(count))
  const offsets = new Uint32Array(count)
  const [events, changes] = [0, 0].map((): Directory => ({ orders: [], owners: [], offsets: [] }))
  const exact = { values: new Float64Array(0), count: 0 }
  const reader: Reader = { body, index, library: 0, plays: 0, position: 0, events, changes, exact }
  for (let i = 0; i < count; i++) {
    reader.position = i
    offsets[i] = body.at
    const { eid, logic } = readEntity(reader)
    if (i > 0 && eid <= eids[i - 1]) throw invalidSave('its entities are not in order of id')
    eids[i] = eid
    libraries[i] = reader.library
    machines[i] = logic ? logic.machine : -1
    plays[i] = reader.plays
  }
  if (body.at < body.bytes.length) throw invalidSave('something follows its last entity')

  reader.position = -1
  function readerAt(offset: number, owner: number): Reader {
    body.at = offset
    reader.plays = plays[owner]
    return reader
  }
  return {
    ...{ index, elapsed, eids, libraries, machines, plays, events, changes },
    entityAt: (position) => readEntity(readerAt(offsets[position], position)),
    eventAt: (entry) => readEvent(readerAt(events.offsets[entry], events.owners[entry])),
    changeAt: (entry) => readChange(readerAt(changes.offsets[entry], changes.owners[entry])),
  }
}

function readLength({ body }: Reader, most: number): number {
  return readWhole(body, 'the length of a list', 0, most)
}

/** Checks a list, and on the first reading notes where its items are. */
function noteList(reader: Reader, directory: Directory, readItem: (reader: Reader) => { order: number }): void {
  for (let count = readLength(reader, ANY_LENGTH); count > 0; count--) {
    const { at } = reader.body
    const { order } = readItem(reader)
    if (reader.position < 0) continue
    directory.orders.push(order)
    directory.owners.push(reader.position)
    directory.offsets.push(at)
  }
}

function readList<T>(reader: Reader, readItem: (reader: Reader) => T, most = ANY_LENGTH): readonly T[] {
  const count = readLength(reader, most)
  if (count === 0) return NONE
  const list = [readItem(reader)]
  while (list.length < count) list.push(readItem(reader))
  return list
}

function readOptionalName({ body, index }: Reader): string | undefined {
  const number = readWhole(body, 'a name', 0, index.names.length)
  return number ? index.names[number - 1] : undefined
}

function readName({ body, index }: Reader): string {
  return index.names[readWhole(body, 'a name', 1, index.names.length) - 1]
}

function readCode<T>({ body }: Reader, what: string, codes: readonly T[]): T {
  return codes[readWhole(body, what, 0, codes.length - 1)]
}

function readFlags({ body }: Reader, bits: readonly number[]): number {
  return fromBits(readWhole(body, 'flags', 0, (1 << bits.length) - 1), bits)
}

function readFlip({ body }: Reader): number {
  const bits = readWhole(body, 'a flip', 0, 3)
  return (bits & 1 ? Flip.X : 0) | (bits & 2 ? Flip.Y : 0)
}

function readSpeed({ body }: Reader): number {
  return readReal(body, 'a speed', -FASTEST_SPEED, FASTEST_SPEED)
}

function checkPlace({ body, index, library }: Reader, place: number): number {
  if (index.places[place]?.library === library) return place
  throw unexpected(body, "a place in the entity's library", place)
}

function readPlace(reader: Reader): number {
  return checkPlace(reader, readWhole(reader.body, 'a place', 0))
}

function readPlay(reader: Reader): number {
  const play = readWhole(reader.body, 'a play', 0, reader.plays)
  if (play === reader.plays) reader.plays++
  return play
}

function readEntity(reader: Reader): SavedEntity {
  const { body, index } = reader
  const eid = readWhole(body, 'an entity', 0, limits.entityId)
  reader.library = readWhole(body, 'a library', 0, index.libraries.length) - 1
  reader.plays = 0
  const animator = reader.library < 0 ? undefined : readAnimator(reader)
  const machine = readWhole(body, 'a machine', animator ? 0 : 1, index.machines.length) - 1
  if (machine < 0) return { eid, animator, logic: undefined }
  const state = readName(reader)
  const buffered = readOptionalName(reader)
  const timeout = readReal(body, 'a timeout', -Number.MAX_VALUE, Infinity)
  return { eid, animator, logic: { machine, state, buffered, timeout } }
}

function readAnimator(reader: Reader): SavedAnimator {
  const { body } = reader
  const flags = readFlags(reader, ANIMATOR_BITS)
  return {
    library: reader.library,
    flags,
    thaw: flags & AnimatorFlag.Frozen ? readReal(body, 'a freeze', 0, LARGEST) : 0,
    speed: readSpeed(reader),
    heading: readReal(body, 'a heading', 0, 8),
    direction: readWhole(body, 'a direction', 0, 7),
    frame: readWhole(body, 'a frame', -1),
    flip: readFlip(reader),
    parameters: readList(reader, readParameter),
    channels: readList(reader, readChannel),
    kept: readList(reader, readPlace),
    layers: readList(reader, readLayer, limits.layers),
    exact: readEnd(reader),
  }
}

/** Passes an animator's events and changes, and returns its exact numbers. */
function readEnd(reader: Reader): NumberList {
  const { body, exact } = reader
  noteList(reader, reader.events, readEvent)
  noteList(reader, reader.changes, readChange)
  const count = (exact.count = readLength(reader, body.bytes.length - body.at))
  if (count > exact.values.length) exact.values = new Float64Array(2 * count)
  readNumbers(body, count, reader.position < 0 ? exact.values : undefined)
  return exact
}

/** A target can be anything that a game wrote into the column. */
function readParameter(reader: Reader) {
  const { body } = reader
  const name = readName(reader)
  return { name, value: readReal(body, 'a parameter'), target: read(body), velocity: readReal(body, 'a velocity') }
}

function readChannel(reader: Reader) {
  return { name: readName(reader), value: read(reader.body), motion: read(reader.body) }
}

function readLayer(reader: Reader): SavedLayer {
  const { body } = reader
  const name = readName(reader)
  const frame = readWhole(body, 'a frame', -1)
  const flip = readFlip(reader)
  const ended = readOptionalName(reader)
  const fades = readWhole(body, "a layer's fades", 0, 3)
  const factor = fades & 1 ? readFade(reader, 0) : undefined
  const presence = fades & 2 ? readFade(reader, Number.MIN_VALUE) : undefined
  const playbacks = readList(reader, readRoot)
  const current = readWhole(body, 'the current playback', 0, playbacks.length) - 1
  const queue = readList(reader, readQueued, limits.queue)
  return { name, frame, flip, ended, factor, presence, playbacks, current, queue }
}

function readFade(reader: Reader, slowest: number): SavedFade {
  const { body } = reader
  return {
    from: readReal(body, 'a weight', 0, LARGEST),
    target: readReal(body, 'a weight', 0, LARGEST),
    progress: readReal(body, "a fade's progress", 0, 1),
    rate: readReal(body, "a fade's rate", slowest, LARGEST),
    easing: readName(reader),
    reports: readWhole(body, 'a yes or no', 0, 1),
  }
}

function readSpan(reader: Reader, units: readonly (Unit | undefined)[]): Span | undefined {
  const unit = readCode(reader, 'a unit', units)
  const amount = readReal(reader.body, 'a time', 0, LARGEST)
  return unit === undefined ? undefined : { amount, unit }
}

function readQueued(reader: Reader): SavedQueued {
  const state = readName(reader)
  const play = readPlay(reader)
  const fade = readSpan(reader, UNITS)
  const startTime = readSpan(reader, UNITS.slice(0, UNITS.indexOf(Unit.Remaining)))
  const fadeMode = readCode(reader, 'a fade mode', MODES)
  const easing = readOptionalName(reader)
  const hasSpeed = readWhole(reader.body, 'a yes or no', 0, 1)
  const speed = readSpeed(reader)
  return { state, play, fade, startTime, fadeMode, easing, speed: hasSpeed ? speed : NaN }
}

function readRoot(reader: Reader): SavedPlayback {
  return readPlayback(reader, null, 0)
}

/** The index bounds how deep places lie, and so how deep this recurses. */
function readPlayback(reader: Reader, parent: number | null, parentPlay: number): SavedPlayback {
  const { body, index } = reader
  const place = readPlace(reader)
  if (index.places[place].parent !== parent) throw unexpected(body, "a place within its parent's", place)
  const play = parent === null ? readPlay(reader) : parentPlay
  const flags = readFlags(reader, PLAYBACK_BITS)
  const parts = readWhole(body, "a playback's parts", 0, 2 * Part.Children - 1)
  const fade = parts & Part.Fade ? readFade(reader, Number.MIN_VALUE) : undefined
  return {
    place,
    play,
    flags,
    fade,
    weight: fade ? fade.from : readReal(body, 'a weight', 0, LARGEST),
    speed: parts & Part.Speed ? readSpeed(reader) : undefined,
    clock: parts & Part.Clock ? readClock(reader) : undefined,
    angles: parts & Part.Angles ? readList(reader, readAngle) : NONE,
    children: parts & Part.Children ? readChildren(reader, place, play) : undefined,
  }
}

function readClock(reader: Reader): SavedClock {
  const { body } = reader
  return {
    time: readReal(body, 'a time'),
    laps: readWhole(body, 'laps'),
    cycle: readReal(body, 'a cycle', 0, Infinity),
    windows: readList(reader, readWindow, limits.windows),
  }
}

function readWindow(reader: Reader): SavedWindow {
  return { place: readPlace(reader), name: readName(reader) }
}

function readAngle(reader: Reader) {
  return { name: readName(reader), value: readReal(reader.body, 'an angle', -1e300, 1e300) }
}

function readChildren(reader: Reader, place: number, play: number): SavedChildren {
  const { body } = reader
  const list = readList(reader, () => readPlayback(reader, place, play))
  const current = readWhole(body, 'the current child', 0, list.length - 1)
  const driver = readWhole(body, 'the child with the clock', 0, list.length - 1)
  const boost = readReal(body, "a mixer's factor", 0, LARGEST)
  const goal = readWhole(body, 'a goal', 0) - 1
  return { list, current, driver, boost, goal: goal < 0 ? goal : checkPlace(reader, goal) }
}

function readEvent(reader: Reader): SavedEvent {
  const { body, index } = reader
  const order = readWhole(body, "an event's order", 0)
  const type = readCode(reader, "an event's type", TYPES)
  return {
    order,
    type,
    play: readPlay(reader),
    place: readWhole(body, 'a place', 0, index.places.length - 1),
    layer: readName(reader),
    name: hasCue(type) ? readName(reader) : readOptionalName(reader),
    detail: readWhole(body, "an event's detail", type === Type.Loop ? 1 : 0),
    at: readReal(body, "an event's time"),
    commanded: readWhole(body, 'a yes or no', 0, 1),
  }
}

function readChange(reader: Reader): SavedChange {
  const { body } = reader
  return {
    order: readWhole(body, "a change's order", 0),
    name: readName(reader),
    value: readReal(body, 'a parameter'),
    previous: readReal(body, 'a parameter'),
  }
}
