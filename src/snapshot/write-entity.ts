// Describes an entity as it is now. It changes nothing that follows: not even a weight is worked out, since that may run a game's easing.
import { isCommanded, layerOfEvent, typeOf, Word, wordOf } from '../../components/events'
import { ancestor, Flip, hasClock, isMixer, type Node } from '../../components/library'
import { Flag } from '../../components/playback'
import { flipOf } from '../../components/pose'
import type { Store } from '../../components/store'
import { focusOn, movedFlags } from '../../systems/catch-up'
import { headingOf } from '../../systems/directions'
import { emitterAt } from '../../systems/fire-events'
import { leadFlags } from '../../systems/lead'
import { readTravel } from '../../systems/read'
import { nodeOf } from '../../systems/rows'
import { write, type Stream } from './bytes'
import { numberIn, placeOf, type Catalog } from './catalog'
import { describeExactly } from './exact'
import { ANIMATOR_BITS, hasCue, MODES, Part, PLAYBACK_BITS, toBits, TYPES, UNITS } from './format'
import type { Pending, PendingEvent } from './pending'

export interface Writer {
  readonly store: Store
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
  const { store, out, catalog } = writer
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

function writePlace({ store, out, catalog }: Writer, node: Node): void {
  write(out, placeOf(catalog, store.focus.binding, node))
}

function writePlay({ out, plays }: Writer, serial: number): void {
  const known = plays.indexOf(serial)
  write(out, known < 0 ? plays.push(serial) - 1 : known)
}

function writeEasing(writer: Writer, id: number): void {
  const { library } = writer.store.focus
  if (!writer.easings.has(library)) writer.easings.set(library, [...library.easingByName.keys()])
  writeName(writer, writer.easings.get(library)?.[id])
}

/** How many rows a list has; with `end`, how many come before that one. */
function countRows(first: number, next: Int32Array, end = 0): number {
  let count = 0
  for (let row = first; row && row !== end; row = next[row]) count++
  return count
}

function writeAnimator(writer: Writer, eid: number): void {
  const { store, out, pending } = writer
  const { Animator, PoseTable, Group, Kept, focus } = store
  focusOn(store, eid)
  writer.plays = []
  const frame = pending.frames.get(eid)
  write(out, numberIn(writer.catalog.libraries, focus.binding) + 1)
  write(out, toBits(Animator.flags[eid], ANIMATOR_BITS))
  write(out, Animator.speed[eid])
  write(out, headingOf(store, eid))
  write(out, Animator.direction[eid])
  write(out, frame ?? PoseTable.frame[eid])
  writeFlip(writer, flipOf(PoseTable, eid))
  writeColumns(writer, eid)

  const kept = Animator.kept.length > 0 ? Animator.kept[eid] : 0
  write(out, countRows(kept, Kept.next))
  for (let row = kept; row; row = Kept.next[row]) writePlace(writer, focus.library.nodes[Kept.node[row]])
  write(out, countRows(Animator.layers[eid], Group.next))
  for (let layer = Animator.layers[eid]; layer; layer = Group.next[layer]) writeLayer(writer, layer, frame)

  const events = pending.events.get(eid) ?? NONE
  write(out, events.length)
  for (const event of events) writeEvent(writer, event)
  writeChanges(writer, pending.changes.get(eid) ?? NONE)

  const exact = describeExactly(store, frame !== undefined)
  write(out, exact.length)
  for (let i = 0; i < exact.length; i++) write(out, exact[i])
}

function writeColumns(writer: Writer, eid: number): void {
  const { out } = writer
  const { parameters, channels, library } = writer.store.focus.binding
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

function writeLayer(writer: Writer, layer: number, reached: number | undefined): void {
  const { store, out } = writer
  const { Group, Playback, Queued, PoseTable } = store
  const { library, eid } = store.focus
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

  writePlaybacks(writer, layer)
  write(out, Group.current[layer] && countRows(Group.first[layer], Playback.next, Group.current[layer]) + 1)
  write(out, countRows(Group.queue[layer], Queued.next))
  for (let row = Group.queue[layer]; row; row = Queued.next[row]) writeQueued(writer, row)
}

function writeFlip({ out }: Writer, flip: number): void {
  write(out, (flip & Flip.X ? 1 : 0) + (flip & Flip.Y ? 2 : 0))
}

function writeFade(writer: Writer, fade: number): void {
  const { out } = writer
  const { Fade, focus } = writer.store
  write(out, Fade.from[fade])
  write(out, Fade.target[fade])
  write(out, Math.max(0, Math.min(Fade.progress[fade] + Fade.rate[fade] * focus.ahead, 1)))
  write(out, Fade.rate[fade])
  writeEasing(writer, Fade.easing[fade])
  write(out, Fade.reports[fade])
}

function writeQueued(writer: Writer, row: number): void {
  const { out } = writer
  const { Queued, focus } = writer.store
  const codeIn = (codes: readonly unknown[], stored: number) => stored && codes.indexOf(stored - 1)
  writeName(writer, focus.library.states[Queued.state[row]].name)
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

function writePlaybacks(writer: Writer, group: number): void {
  const { Group, Playback } = writer.store
  write(writer.out, countRows(Group.first[group], Playback.next))
  for (let row = Group.first[group]; row; row = Playback.next[row]) writePlayback(writer, row)
}

function writePlayback(writer: Writer, row: number): void {
  const { store, out } = writer
  const { Playback, angles } = store
  const { library } = store.focus
  const node = nodeOf(store, row)
  const fade = Playback.fade[row]
  const blended = library.angles
    ? library.channels.filter(({ angle }) => angle >= 0 && !Number.isNaN(angles[angle][row]))
    : NONE
  const parts =
    (Object.is(Playback.speed[row], node.state.speed) ? 0 : Part.Speed) |
    (fade ? Part.Fade : 0) |
    (hasClock(node.kind) && !(Playback.flags[row] & Flag.Follower) ? Part.Clock : 0) |
    (blended.length > 0 ? Part.Angles : 0) |
    (Playback.inner[row] ? Part.Children : 0)

  writePlace(writer, node)
  if (!node.parent) writePlay(writer, Playback.serial[row])
  write(out, toBits(presentFlags(store, row), PLAYBACK_BITS))
  write(out, parts)
  if (fade) writeFade(writer, fade)
  else write(out, Playback.weight[row])
  if (parts & Part.Speed) write(out, Playback.speed[row])
  if (parts & Part.Clock) writeClock(writer, row, node)
  if (parts & Part.Angles) write(out, blended.length)
  for (const { name, angle } of blended) {
    writeName(writer, name)
    write(out, angles[angle][row])
  }
  if (parts & Part.Children) writeChildren(writer, row, node)
}

/** Rows stand behind the present, so a clock may have left its start without its flags having been cleared. */
function presentFlags(store: Store, row: number): number {
  const { Animator, Playback, focus } = store
  const flags = row === Animator.lead[focus.eid] ? leadFlags(store, row) : Playback.flags[row]
  return focus.ahead > 0 ? movedFlags(store, row, flags) : flags
}

function writeClock(writer: Writer, row: number, node: Node): void {
  const { store, out } = writer
  const { focus } = store
  const mask = store.Playback.windows[row]
  const open = mask ? node.track.windows.filter((_, bit) => mask & (1 << bit)) : NONE
  readTravel(store, row)
  write(out, focus.time)
  write(out, focus.laps)
  write(out, node.track.cycle)
  write(out, open.length)
  for (const { cue, up } of open) {
    writePlace(writer, ancestor(node, up))
    writeName(writer, focus.library.cues[cue].name)
  }
}

function writeChildren(writer: Writer, row: number, { kind }: Node): void {
  const { store, out } = writer
  const { Group, Playback, focus } = store
  const inner = Playback.inner[row]
  const goal = Group.goal.length > 0 ? Group.goal[inner] : 0
  writePlaybacks(writer, inner)
  write(out, countRows(Group.first[inner], Playback.next, Group.current[inner]))
  write(out, countRows(Group.first[inner], Playback.next, isMixer(kind) ? Group.driver[inner] : Group.current[inner]))
  write(out, isMixer(kind) ? Playback.boost[row] : 1)
  write(out, goal && placeOf(writer.catalog, focus.binding, focus.library.nodes[goal - 1]) + 1)
}

/** Its library may be one that the entity has since given up. */
function writeEvent(writer: Writer, { events, row, order }: PendingEvent): void {
  const { out, store } = writer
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
  const { out } = writer
  const { parameterChanges: changes, focus } = writer.store
  write(out, rows.length)
  for (const row of rows) {
    write(out, row)
    writeName(writer, focus.library.parameters[changes.parameter[row]].name)
    write(out, changes.value[row])
    write(out, changes.previous[row])
  }
}
