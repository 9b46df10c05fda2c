// Describes an entity as it is now. It changes nothing that follows: not even a weight is worked out, since that may run a game's easing.
import { isCommanded, layerOfEvent, typeOf, Word, wordOf } from '../../components/events'
import { ancestor, Flip, Kind, type Node } from '../../components/library'
import type { Playing } from '../../components/playing'
import { flipOf } from '../../components/pose'
import { visit, type Entity } from '../../components/store'
import { anglesOf } from '../../systems/channels/angles'
import { emitterAt } from '../../systems/events/fired'
import { readPlaying } from '../../systems/solo/read'
import { headingOf } from '../../systems/tree/directions'
import { progressOf } from '../../systems/tree/fades'
import { keepsTime } from '../../systems/tree/read'
import { write, type Stream } from './bytes'
import { numberIn, placeOf, type Catalog } from './catalog'
import { describeExactly } from './exact'
import { ANIMATOR_BITS, hasCue, MODES, Part, PLAYBACK_BITS, toBits, TYPES, UNITS } from './format'
import type { Pending, PendingEvent } from './pending'

export interface Writer {
  /** The entity that is being written. */
  readonly entity: Entity
  readonly out: Stream
  readonly catalog: Catalog
  readonly pending: Pending
  /** The serials of the present entity's plays, in the order in which they came up. */
  plays: number[]
  /** Each library's easings by id, once one is needed. */
  readonly easings: Map<object, string[]>
}

const NONE: readonly never[] = []

export function writeEntity(writer: Writer, eid: number): void {
  const { out, catalog } = writer
  const { store } = writer.entity
  const { logic, names } = store
  write(out, eid)
  if (store.Animator.library[eid]) writeAnimator(writer, eid)
  else write(out, 0)

  if (!logic?.table.machine[eid]) return write(out, 0)
  const { machine, state, buffered, timeout } = logic.table
  write(out, numberIn(catalog.machines, logic.machines[machine[eid]]) + 1)
  writeName(writer, names[state[eid]])
  writeName(writer, buffered[eid] ? names[buffered[eid]] : undefined)
  write(out, timeout[eid])
}

function writeName({ out, catalog }: Writer, name: string | undefined): void {
  write(out, name === undefined ? 0 : numberIn(catalog.names, name) + 1)
}

function writePlace({ entity, out, catalog }: Writer, node: Node): void {
  write(out, placeOf(catalog, entity.binding, node))
}

function writePlay({ out, plays }: Writer, serial: number): void {
  const known = plays.indexOf(serial)
  write(out, known < 0 ? plays.push(serial) - 1 : known)
}

function writeEasing(writer: Writer, id: number): void {
  const { library } = writer.entity
  if (!writer.easings.has(library)) writer.easings.set(library, [...library.easingByName.keys()])
  writeName(writer, writer.easings.get(library)?.[id])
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
  writer.plays = []
  const frame = pending.frames.get(eid)
  write(out, numberIn(writer.catalog.libraries, entity.binding) + 1)
  write(out, toBits(Animator.flags[eid], ANIMATOR_BITS))
  write(out, Animator.speed[eid])
  write(out, headingOf(store, eid))
  write(out, Animator.direction[eid])
  write(out, frame ?? PoseTable.frame[eid])
  writeFlip(writer, flipOf(PoseTable, eid))
  writeColumns(writer, eid)

  const kept = Animator.kept.length > 0 ? Animator.kept[eid] : 0
  write(out, countRows(kept, Kept.next))
  for (let row = kept; row; row = Kept.next[row]) writePlace(writer, entity.library.nodes[Kept.node[row]])
  write(out, countRows(Animator.layers[eid], Group.next))
  for (let layer = Animator.layers[eid]; layer; layer = Group.next[layer]) writeLayer(writer, layer, first, frame)

  const events = pending.events.get(eid) ?? NONE
  write(out, events.length)
  for (const event of events) writeEvent(writer, event)
  writeChanges(writer, pending.changes.get(eid) ?? NONE)

  const exact = describeExactly(entity, first, frame !== undefined)
  write(out, exact.length)
  for (let i = 0; i < exact.length; i++) write(out, exact[i])
}

function writeColumns(writer: Writer, eid: number): void {
  const { out } = writer
  const { parameters, channels, library } = writer.entity.binding
  write(out, parameters.length)
  for (const { name, value, target, velocity } of parameters) {
    writeName(writer, name)
    write(out, value[eid])
    write(out, target[eid])
    write(out, velocity.length > 0 ? velocity[eid] : 0)
  }
  write(out, channels.length)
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
  write(out, (Group.factor[layer] ? 1 : 0) + (Group.presence[layer] ? 2 : 0))
  if (Group.factor[layer]) writeFade(writer, Group.factor[layer])
  if (Group.presence[layer]) writeFade(writer, Group.presence[layer])

  write(out, writePlaybacks(writer, first, undefined, Group.layer[layer]) + 1)
  write(out, countRows(Group.queue[layer], Queued.next))
  for (let row = Group.queue[layer]; row; row = Queued.next[row]) writeQueued(writer, row)
}

function writeFlip({ out }: Writer, flip: number): void {
  write(out, (flip & Flip.X ? 1 : 0) + (flip & Flip.Y ? 2 : 0))
}

function writeFade(writer: Writer, fade: number): void {
  const { entity, out } = writer
  const { Fade } = entity
  write(out, Fade.from[fade])
  write(out, Fade.target[fade])
  write(out, progressOf(entity, fade))
  write(out, Fade.rate[fade])
  writeEasing(writer, Fade.easing[fade])
  write(out, Fade.reports[fade])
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
  write(writer.out, count)
  for (let playing = first; playing; playing = playing.after) {
    if (playing.parent === parent && playing.layer === layer) writePlayback(writer, playing)
  }
  return current
}

function writePlayback(writer: Writer, playing: Playing): void {
  const { entity, out } = writer
  const { library } = entity
  const { node, fade, row } = playing
  const angles = anglesOf(entity)
  const blended =
    library.angles && node.kind === Kind.Clip
      ? library.channels.filter(({ angle }) => angle >= 0 && !Number.isNaN(angles[angle][row]))
      : NONE
  const parts =
    (Object.is(playing.speed, node.state.speed) ? 0 : Part.Speed) |
    (fade ? Part.Fade : 0) |
    (keepsTime(playing) ? Part.Clock : 0) |
    (blended.length > 0 ? Part.Angles : 0) |
    (playing.current ? Part.Children : 0)

  writePlace(writer, node)
  if (!node.parent) writePlay(writer, playing.serial)
  write(out, toBits(playing.flags, PLAYBACK_BITS))
  write(out, parts)
  if (fade) writeFade(writer, fade)
  else write(out, playing.weight)
  if (parts & Part.Speed) write(out, playing.speed)
  if (parts & Part.Clock) writeClock(writer, playing)
  if (parts & Part.Angles) write(out, blended.length)
  for (const { name, angle } of blended) {
    writeName(writer, name)
    write(out, angles[angle][row])
  }
  if (parts & Part.Children) writeChildren(writer, playing)
}

function writeClock(writer: Writer, { node, time, laps, windows }: Playing): void {
  const { entity, out } = writer
  const open = windows ? node.track.windows.filter((_, bit) => windows & (1 << bit)) : NONE
  write(out, time)
  write(out, laps)
  write(out, node.track.cycle)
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
  write(out, placeOf(writer.catalog, binding, node))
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
  write(out, rows.length)
  for (const row of rows) {
    write(out, row)
    writeName(writer, entity.library.parameters[changes.parameter[row]].name)
    write(out, changes.value[row])
    write(out, changes.previous[row])
  }
}
