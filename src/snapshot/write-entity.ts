// Describes an entity as it is now. It changes nothing that follows: not even a weight is worked out, since that may run a game's easing.
import { AnimatorFlag } from '../../components/animator'
import { isCommanded, layerOfEvent, typeOf, Word, wordOf } from '../../components/events'
import { ancestor, Flip, Kind, type Channel, type Node } from '../../components/library'
import { Flag } from '../../components/playback'
import type { Playing } from '../../components/playing'
import { flipOf } from '../../components/pose'
import { visit, type Entity, type Store } from '../../components/store'
import { anglesOf } from '../../systems/channels/angles'
import { emitterAt } from '../../systems/events/fired'
import type { NumberList } from '../../systems/solo/exact'
import { readPlaying } from '../../systems/solo/read'
import { headingOf } from '../../systems/tree/directions'
import { progressOf } from '../../systems/tree/fades'
import { keepsTime } from '../../systems/tree/read'
import { overflowed, write, writeByte, writeNumbers, writeWhole, type Stream } from './bytes'
import { createCatalog, numberIn, placeOf, type Catalog } from './catalog'
import { startBody } from './envelope'
import { describeExactly } from './exact'
import { ANIMATOR_BITS, hasCue, MODES, Part, PLAYBACK_BITS, toBits, TYPES, UNITS } from './format'
import type { Pending, PendingEvent } from './pending'

export interface Writer {
  /** The entity that is being written. */
  readonly entity: Entity
  readonly out: Stream
  readonly catalog: Catalog
  readonly pending: Pending
  /** The serials of the present entity's plays, in the order in which they came up, and how many it has. */
  readonly plays: number[]
  playCount: number
  readonly exact: NumberList
  /** Each library's easings by id, once one is needed. */
  readonly easings: Map<object, string[]>
}

const NONE: readonly never[] = []

/** A writer for so many entities. */
export function createWriter({ entity, elapsed }: Store, count: number, pending: Pending): Writer {
  const out = startBody(elapsed, count)
  const exact = { values: new Float64Array(32), count: 0 }
  return { entity, out, exact, catalog: createCatalog(), pending, plays: [], playCount: 0, easings: new Map() }
}

export function writeEntity(writer: Writer, eid: number): void {
  const start = writer.out.at
  do writeParts(writer, eid)
  while (overflowed(writer.out, start))
}

function writeParts(writer: Writer, eid: number): void {
  const { out, catalog } = writer
  const { store } = writer.entity
  const { logic, names } = store
  write(out, eid)
  if (store.Animator.library[eid]) writeAnimator(writer, eid)
  else writeByte(out, 0)

  if (!logic?.table.machine[eid]) return writeByte(out, 0)
  const { machine, state, buffered, timeout } = logic.table
  writeWhole(out, numberIn(catalog.machines, logic.machines[machine[eid]]) + 1)
  writeName(writer, names[state[eid]])
  writeName(writer, buffered[eid] ? names[buffered[eid]] : undefined)
  write(out, timeout[eid])
}

function writeName({ out, catalog }: Writer, name: string | undefined): void {
  writeWhole(out, name === undefined ? 0 : numberIn(catalog.names, name) + 1)
}

function writePlace({ entity, out, catalog }: Writer, node: Node): void {
  writeWhole(out, placeOf(catalog, entity.binding, node))
}

function writePlay(writer: Writer, serial: number): void {
  const { plays } = writer
  let play = 0
  while (play < writer.playCount && plays[play] !== serial) play++
  if (play === writer.playCount) plays[writer.playCount++] = serial
  writeWhole(writer.out, play)
}

function writeEasing(writer: Writer, id: number): void {
  const { library } = writer.entity
  if (!writer.easings.has(library)) writer.easings.set(library, [...library.easingByName.keys()])
  writeName(writer, writer.easings.get(library)?.[id])
}

function listIn<T>(lists: Map<number, T[]>, eid: number): readonly T[] {
  return (lists.size > 0 && lists.get(eid)) || NONE
}

function countRows(first: number, next: Int32Array): number {
  let count = 0
  for (let row = first; row; row = next[row]) count++
  return count
}

function writeAnimator(writer: Writer, eid: number): void {
  const { out, pending } = writer
  const { store } = writer.entity
  const { Animator, PoseTable, Group, Kept } = store
  const entity = visit(store, eid)
  const first = readPlaying(entity)
  writer.playCount = 0
  const frame = pending.frames.size > 0 ? pending.frames.get(eid) : undefined
  writeWhole(out, numberIn(writer.catalog.libraries, entity.binding) + 1)
  writeWhole(out, toBits(Animator.flags[eid], ANIMATOR_BITS))
  if (Animator.flags[eid] & AnimatorFlag.Frozen) write(out, Animator.thaw[eid])
  write(out, Animator.speed[eid])
  write(out, headingOf(store, eid))
  writeByte(out, Animator.direction[eid])
  write(out, frame ?? PoseTable.frame[eid])
  writeFlip(writer, flipOf(PoseTable, eid))
  writeColumns(writer, eid)

  const kept = Animator.kept.length > 0 ? Animator.kept[eid] : 0
  writeWhole(out, countRows(kept, Kept.next))
  for (let row = kept; row; row = Kept.next[row]) writePlace(writer, entity.library.nodes[Kept.node[row]])
  writeWhole(out, countRows(Animator.layers[eid], Group.next))
  for (let layer = Animator.layers[eid]; layer; layer = Group.next[layer]) writeLayer(writer, layer, first, frame)

  const events = listIn(pending.events, eid)
  writeWhole(out, events.length)
  for (let i = 0; i < events.length; i++) writeEvent(writer, events[i])
  writeChanges(writer, listIn(pending.changes, eid))

  describeExactly(entity, first, frame !== undefined, writer.exact)
  writeNumbers(out, writer.exact)
}

function writeColumns(writer: Writer, eid: number): void {
  const { out } = writer
  const { parameters, channels, library } = writer.entity.binding
  writeWhole(out, parameters.length)
  for (let i = 0; i < parameters.length; i++) {
    const { name, value, target, velocity } = parameters[i]
    writeName(writer, name)
    write(out, value[eid])
    write(out, target[eid])
    write(out, velocity.length > 0 ? velocity[eid] : 0)
  }
  writeWhole(out, channels.length)
  for (let i = 0; i < channels.length; i++) {
    writeName(writer, library.channels[i].name)
    write(out, channels[i].values[eid])
    write(out, library.channels[i].moves ? channels[i].motion[eid] : 0)
  }
}

function writeLayer(writer: Writer, layer: number, first: Playing | undefined, reached: number | undefined): void {
  const { out } = writer
  const { store, library, eid } = writer.entity
  const { Group, Queued, PoseTable } = store
  // A library's only layer does not keep its own frame and flips up to date.
  const layered = library.layers.length > 1
  const shown = layered ? Group.frame[layer] : PoseTable.frame[eid]
  writeName(writer, library.layers[Group.layer[layer]].name)
  write(out, Group.layer[layer] === 0 ? (reached ?? shown) : shown)
  writeFlip(writer, layered ? Group.flip[layer] : flipOf(PoseTable, eid))
  writeName(writer, Group.ended[layer] ? library.states[Group.ended[layer] - 1].name : undefined)
  writeByte(out, (Group.factor[layer] ? 1 : 0) + (Group.presence[layer] ? 2 : 0))
  if (Group.factor[layer]) writeFade(writer, Group.factor[layer])
  if (Group.presence[layer]) writeFade(writer, Group.presence[layer])

  writeWhole(out, writePlaybacks(writer, first, undefined, Group.layer[layer]) + 1)
  writeWhole(out, countRows(Group.queue[layer], Queued.next))
  for (let row = Group.queue[layer]; row; row = Queued.next[row]) writeQueued(writer, row)
}

function writeFlip({ out }: Writer, flip: number): void {
  writeByte(out, (flip & Flip.X ? 1 : 0) + (flip & Flip.Y ? 2 : 0))
}

function writeFade(writer: Writer, fade: number): void {
  const { entity, out } = writer
  const { Fade } = entity
  write(out, Fade.from[fade])
  write(out, Fade.target[fade])
  write(out, progressOf(entity, fade))
  write(out, Fade.rate[fade])
  writeEasing(writer, Fade.easing[fade])
  writeByte(out, Fade.reports[fade])
}

function writeQueued(writer: Writer, row: number): void {
  const { entity, out } = writer
  const { Queued } = entity.store
  const codeIn = (codes: readonly unknown[], stored: number) => stored && codes.indexOf(stored - 1)
  writeName(writer, entity.library.states[Queued.state[row]].name)
  writePlay(writer, Queued.serial[row])
  write(out, codeIn(UNITS, Queued.fadeUnit[row]))
  write(out, Queued.fade[row])
  write(out, codeIn(UNITS, Queued.startUnit[row]))
  write(out, Queued.startTime[row])
  write(out, codeIn(MODES, Queued.fadeMode[row]))
  writeEasing(writer, Queued.easing[row] - 1)
  write(out, Number.isNaN(Queued.speed[row]) ? 0 : 1)
  write(out, Number.isNaN(Queued.speed[row]) ? 0 : Queued.speed[row])
}

/** Writes the list of a parent's children, or of the states on a layer. Returns the index of the current one, or −1. */
function writePlaybacks(
  writer: Writer,
  first: Playing | undefined,
  parent: Playing | undefined,
  layer: number,
): number {
  let count = 0
  let current = -1
  for (let playing = first; playing; playing = playing.after) {
    if (playing.parent !== parent || playing.layer !== layer) continue
    if (playing.isCurrent) current = count
    count++
  }
  writeWhole(writer.out, count)
  for (let playing = first; playing; playing = playing.after) {
    if (playing.parent === parent && playing.layer === layer) writePlayback(writer, playing)
  }
  return current
}

function writePlayback(writer: Writer, playing: Playing): void {
  const { entity, out } = writer
  const { library } = entity
  const { node, fade, row } = playing
  const blended = library.angles && node.kind === Kind.Clip ? blendedAngles(entity, row) : NONE
  const parts =
    (Object.is(playing.speed, node.state.speed) ? 0 : Part.Speed) |
    (fade ? Part.Fade : 0) |
    (keepsTime(playing) ? Part.Clock : 0) |
    (blended.length > 0 ? Part.Angles : 0) |
    (playing.current ? Part.Children : 0)

  writePlace(writer, node)
  if (!node.parent) writePlay(writer, playing.serial)
  writeWhole(out, toBits(playing.flags & ~Flag.Derived, PLAYBACK_BITS))
  writeByte(out, parts)
  if (fade) writeFade(writer, fade)
  else write(out, playing.weight)
  if (parts & Part.Speed) write(out, playing.speed)
  if (parts & Part.Clock) writeClock(writer, playing)
  if (parts & Part.Angles) writeAngles(writer, blended, row)
  if (parts & Part.Children) writeChildren(writer, playing)
}

function blendedAngles(entity: Entity, row: number): Channel[] {
  return entity.library.channels.filter(({ angle }) => angle >= 0 && !Number.isNaN(anglesOf(entity)[angle][row]))
}

function writeAngles(writer: Writer, channels: readonly Channel[], row: number): void {
  write(writer.out, channels.length)
  for (const { name, angle } of channels) {
    writeName(writer, name)
    write(writer.out, anglesOf(writer.entity)[angle][row])
  }
}

function writeClock(writer: Writer, { node, time, laps, windows }: Playing): void {
  const { out } = writer
  write(out, time)
  write(out, laps)
  write(out, node.track.cycle)
  if (windows) writeWindows(writer, node, windows)
  else writeByte(out, 0)
}

function writeWindows(writer: Writer, node: Node, mask: number): void {
  const { entity, out } = writer
  const open = node.track.windows.filter((_, bit) => mask & (1 << bit))
  write(out, open.length)
  for (const { cue, up } of open) {
    writePlace(writer, ancestor(node, up))
    writeName(writer, entity.library.cues[cue].name)
  }
}

function writeChildren(writer: Writer, parent: Playing): void {
  const { entity, out } = writer
  const { after, driver, goal } = parent
  const current = writePlaybacks(writer, after, parent, parent.layer)
  write(out, current)
  // Only in a mixer can it differ from the current one, and that has all of its children in order.
  write(out, driver && driver !== parent.current ? driver.node.slot : current)
  write(out, parent.boost)
  write(out, goal && placeOf(writer.catalog, entity.binding, entity.library.nodes[goal - 1]) + 1)
}

/** Its library may be one that the entity has since given up. */
function writeEvent(writer: Writer, { events, row, order }: PendingEvent): void {
  const { out } = writer
  const { store } = writer.entity
  const { binding, node, cue } = emitterAt(store, events, row)
  const type = typeOf(events, row)
  const firing = events === store.fired
  write(out, order)
  write(out, TYPES.indexOf(type))
  writePlay(writer, wordOf(events, row, Word.Serial))
  writeWhole(out, placeOf(writer.catalog, binding, node))
  writeName(writer, binding.library.layers[layerOfEvent(events, row)].name)
  writeName(writer, hasCue(type) ? cue.name : undefined)
  const namesakes = node.state.cues.filter(({ name, index }) => name === cue.name && index < cue.index)
  write(out, hasCue(type) ? namesakes.length : wordOf(events, row, Word.Laps))
  write(out, firing ? 0 : events.at[row])
  write(out, firing || isCommanded(events, row) ? 1 : 0)
}

function writeChanges(writer: Writer, rows: readonly number[]): void {
  const { entity, out } = writer
  const { parameterChanges: changes } = entity.store
  writeWhole(out, rows.length)
  for (let i = 0; i < rows.length; i++) {
    const row = rows[i]
    write(out, row)
    writeName(writer, entity.library.parameters[changes.parameter[row]].name)
    write(out, changes.value[row])
    write(out, changes.previous[row])
  }
}
