// Between its moments an entity only counts on, which can be undone by counting back. A moment such as an end or the end of a
// fade destroys rows, so those are first copied to a tape, which lasts until listeners have heard the update.
import { ALL_LAYERS, NO_LAYER } from '../../components/hooks'
import { StopKind, ValueType } from '../../components/library'
import { EPSILON } from '../../components/limits'
import { flipOf } from '../../components/pose'
import { extension, isTree, type Entity, type Store } from '../../components/store'
import { resized, type Column, type Pool } from '../../components/table'
import { momentAfterEnd } from '../solo/find-moment'
import { nextStop } from './find-moment'
import { setHistory } from './history'
import { Moment, type Next } from './moment'

/** The numbers of a note on the tape. That of a command ends before `Events`; that of a copy goes on with its rows. */
export const enum Note {
  Size,
  Eid,
  /** The one layer that the command or the moment changes; or `ALL_LAYERS`; or for the end of a fade, `NO_LAYER`. */
  Layer,
  /** The entity's note before this one, or −1. Filled in by `notesOf`. */
  Before,
  /** When it was made, by the clock of events. For a command other than a seek, −∞. */
  At,
  /** How many events had been recorded. */
  Events,
  /** If a change of speed made it, the row in `Store.recorded` at which that command's events begin. Otherwise −1. */
  Commanded,
  // As in `Entity`, `Animator` and `Pose`:
  Late,
  Ahead,
  Library,
  Speed,
  Flags,
  Direction,
  Layers,
  First,
  Kept,
  Frame,
  Flip,
  /** Root motion and triggers, and then for each row its `Shelf`, its index and its columns. */
  Rest,
}

export const enum Shelf {
  Solo,
  Playback,
  Group,
  Fade,
  Queued,
  Kept,
}

/** A tape that has been far too long for so many updates is halved. */
const PATIENCE = 600
const SHORTEST = 1024

function createShelf(pool: Pool) {
  const table = pool.table as unknown as Record<string, Column>
  return { pool, table, keys: Object.keys(table).filter((key) => ArrayBuffer.isView(table[key])) }
}

function createTape({ solos, playbacks, groups, fades, queued, kept }: Store) {
  return {
    shelves: [solos, playbacks, groups, fades, queued, kept].map(createShelf),
    numbers: new Float64Array(SHORTEST),
    end: 0,
    /** The `delivery.round` of the update that it is of. */
    round: -1,
    idle: 0,
    /** By entity: its last note, among those before `linked`. */
    last: new Map<number, number>(),
    linked: 0,
    /** Where the last note begins. */
    latest: 0,
  }
}

export type Tape = ReturnType<typeof createTape>

/** A world's tape, without the notes of earlier updates. */
function tapeOf(store: Store): Tape {
  const tape = extension(store, createTape)
  const round = store.delivery.round - +store.delivering
  if (tape.round === round) return tape
  const { length } = tape.numbers
  tape.idle = length > SHORTEST && tape.end * 8 < length ? tape.idle + 1 : 0
  if (tape.idle > PATIENCE) tape.numbers = new Float64Array(length / 2)
  if (tape.linked > 0) tape.last.clear()
  tape.round = round
  tape.end = tape.linked = 0
  return tape
}

/** Takes room for some numbers, and returns where it begins. */
function extend(tape: Tape, count: number): number {
  while (tape.end + count > tape.numbers.length) tape.numbers = resized(tape.numbers, tape.numbers.length * 2)
  return (tape.end += count) - count
}

function beginNote(entity: Entity, tape: Tape, size: number, layer: number): number {
  const { store, eid } = entity
  const note = (tape.latest = extend(tape, size))
  tape.numbers[note + Note.Size] = size
  tape.numbers[note + Note.Eid] = eid
  tape.numbers[note + Note.Layer] = layer
  tape.numbers[note + Note.At] = store.delivering ? store.delivery.elapsed : entity.at
  return note
}

/** Whether a command comes after a step whose events are yet to be heard, or are being heard. */
function isMidUpdate({ delivery, elapsed }: Store): boolean {
  return delivery.index >= 0 || (elapsed > 0 && delivery.types !== 0)
}

/** Earlier copies no longer stand for a layer that a command changes. */
function noteChange(entity: Entity): void {
  if (entity.commanded === false || entity.layer === NO_LAYER || !isMidUpdate(entity.store)) return
  const tape = tapeOf(entity.store)
  if (tape.end === 0) return
  const note = beginNote(entity, tape, Note.Events, entity.layer)
  tape.numbers[note + Note.At] = -Infinity
}

function noteSeek(entity: Entity): void {
  if (isMidUpdate(entity.store)) beginNote(entity, tapeOf(entity.store), Note.Events, entity.layer)
}

function noteMoment(entity: Entity, next: Next): void {
  // Without a listener, or a time before this one, nothing can go back.
  if (next.moment > Moment.Cue && entity.store.delivery.types !== 0 && entity.at > EPSILON) copyBefore(entity, next)
}

/** Copies an entity before a moment of its step, unless that is only a clip's wrap. */
function copyBefore(entity: Entity, { moment, row }: Next): void {
  const { store, Solo, Playback, Group } = entity
  const tree = isTree(entity)
  if (moment === Moment.Lap && (tree ? Playback.inner[row] === 0 : momentAfterEnd(entity, row) !== Moment.Lap)) {
    const { kind } = tree ? entity.library.stops[nextStop(entity, row)] : store.stops.stop[Solo.stop[row]]
    if (kind === StopKind.Wrap) return
  }
  if (moment === Moment.Fade || moment === Moment.LayerFade) copy(entity, NO_LAYER)
  else if (moment === Moment.Queue) copy(entity, Group.layer[row])
  else copy(entity, tree ? Group.layer[Playback.group[row]] : Solo.layer[row])
}

/** Copies an entity before a command that changes nothing but its speeds, since the way back is at the old ones. */
function noteSpeeds(entity: Entity): void {
  entity.layer = NO_LAYER
  if (isMidUpdate(entity.store)) copy(entity, ALL_LAYERS)
}

/** Whether the last note is a step's copy of the same entity, time and layer, which would be used in place of a second. */
function repeats({ eid, at, commanded }: Entity, { numbers, latest, end }: Tape, layer: number): boolean {
  if (end === 0 || commanded === true || numbers[latest + Note.Eid] !== eid || numbers[latest + Note.At] !== at)
    return false
  return layer === NO_LAYER || numbers[latest + Note.Layer] === layer
}

function copy(entity: Entity, layer: number): void {
  const { store, Animator, library, binding, eid } = entity
  const tape = tapeOf(store)
  if (repeats(entity, tape, layer)) return
  const note = beginNote(entity, tape, Note.Rest, layer)
  const { numbers } = tape
  numbers[note + Note.Events] = (store.delivering ? store.fired : store.recorded).count
  numbers[note + Note.Commanded] = entity.commanded ? store.recorded.count : -1
  numbers[note + Note.Late] = entity.late
  numbers[note + Note.Ahead] = entity.ahead
  numbers[note + Note.Library] = binding.index
  numbers[note + Note.Speed] = Animator.speed[eid]
  numbers[note + Note.Flags] = Animator.flags[eid]
  numbers[note + Note.Direction] = Animator.direction[eid]
  numbers[note + Note.Layers] = Animator.layers[eid]
  numbers[note + Note.First] = Animator.first[eid]
  numbers[note + Note.Kept] = Animator.kept.length > 0 ? Animator.kept[eid] : 0
  numbers[note + Note.Frame] = store.PoseTable.frame[eid]
  numbers[note + Note.Flip] = flipOf(store.PoseTable, eid)
  for (let i = 0; library.hasRootMotion && i < library.channels.length; i++) {
    if (library.channels[i].moves) copyNumber(tape, binding.channels[i].motion, eid)
  }
  for (let i = 0; i < library.parameters.length; i++) {
    if (library.parameters[i].type === ValueType.Trigger) copyNumber(tape, binding.parameters[i].value, eid)
  }
  copyRows(entity, tape)
  tape.numbers[note + Note.Size] = tape.end - note
}

function copyNumber(tape: Tape, column: Float64Array, eid: number): void {
  const at = extend(tape, 1)
  tape.numbers[at] = column[eid]
}

function copyRows(entity: Entity, tape: Tape): void {
  const { store, Animator, Solo, Playback, Group, eid } = entity
  const tree = isTree(entity)
  for (let row = Animator.first[eid]; row !== 0; row = tree ? Playback.after[row] : Solo.next[row]) {
    if (tree) copyRow(tape, Shelf.Playback, row)
    else copySolo(entity, tape, row)
    copyFade(entity, tape, tree ? Playback.fade[row] : Solo.fade[row])
    if (tree && Playback.inner[row] !== 0) copyGroup(entity, tape, Playback.inner[row])
  }
  for (let layer = Animator.layers[eid]; layer !== 0; layer = Group.next[layer]) {
    copyGroup(entity, tape, layer)
    copyFade(entity, tape, Group.factor[layer])
    copyFade(entity, tape, Group.presence[layer])
    for (let row = Group.queue[layer]; row !== 0; row = store.Queued.next[row]) copyRow(tape, Shelf.Queued, row)
  }
  for (let row = Animator.kept.length > 0 ? Animator.kept[eid] : 0; row !== 0; row = store.Kept.next[row]) {
    copyRow(tape, Shelf.Kept, row)
  }
}

/** Takes room for a row, and returns where its columns go, in the order of their table. */
function beginRow(tape: Tape, shelf: Shelf, row: number): number {
  const at = extend(tape, 2 + tape.shelves[shelf].keys.length)
  tape.numbers[at] = shelf
  tape.numbers[at + 1] = row
  return at + 2
}

function copyRow(tape: Tape, shelf: Shelf, row: number): void {
  const { table, keys } = tape.shelves[shelf]
  const at = beginRow(tape, shelf, row)
  for (let i = 0; i < keys.length; i++) tape.numbers[at + i] = table[keys[i]].length > 0 ? table[keys[i]][row] : 0
}

// These three are `copyRow` written out, which is several times as fast, for the tables that solo entities use.

function copySolo({ Solo, eid }: Entity, tape: Tape, row: number): void {
  const at = beginRow(tape, Shelf.Solo, row)
  const { numbers } = tape
  numbers[at] = Solo.stop[row]
  numbers[at + 1] = Solo.wait[row]
  numbers[at + 2] = Solo.pace[row]
  numbers[at + 3] = Solo.laps[row]
  numbers[at + 4] = Solo.rounds[row]
  numbers[at + 5] = Solo.windows[row]
  numbers[at + 6] = Solo.flags[row]
  numbers[at + 7] = Solo.serial[row]
  numbers[at + 8] = Solo.speed[row]
  numbers[at + 9] = Solo.weight[row]
  numbers[at + 10] = Solo.fade[row]
  numbers[at + 11] = Solo.layer[row]
  numbers[at + 12] = Solo.level[row]
  numbers[at + 13] = eid
  numbers[at + 14] = Solo.next[row]
}

function copyGroup({ Group }: Entity, tape: Tape, row: number): void {
  const at = beginRow(tape, Shelf.Group, row)
  const { numbers } = tape
  numbers[at] = Group.layer[row]
  numbers[at + 1] = Group.host[row]
  numbers[at + 2] = Group.first[row]
  numbers[at + 3] = Group.current[row]
  numbers[at + 4] = Group.driver[row]
  numbers[at + 5] = Group.goal.length > 0 ? Group.goal[row] : 0
  numbers[at + 6] = Group.next[row]
  numbers[at + 7] = Group.queue[row]
  numbers[at + 8] = Group.ended[row]
  numbers[at + 9] = Group.frame[row]
  numbers[at + 10] = Group.flip[row]
  numbers[at + 11] = Group.factor[row]
  numbers[at + 12] = Group.presence[row]
}

function copyFade({ Fade }: Entity, tape: Tape, row: number): void {
  if (row === 0) return
  const at = beginRow(tape, Shelf.Fade, row)
  const { numbers } = tape
  numbers[at] = Fade.next[row]
  numbers[at + 1] = Fade.from[row]
  numbers[at + 2] = Fade.target[row]
  numbers[at + 3] = Fade.progress[row]
  numbers[at + 4] = Fade.rate[row]
  numbers[at + 5] = Fade.easing[row]
  numbers[at + 6] = Fade.reports[row]
  numbers[at + 7] = Fade.value[row]
}

/** An entity's notes of this update, oldest first, as views of the tape. */
function notesOf({ store, eid }: Entity): { tape: Tape; notes: Float64Array[] } {
  const tape = tapeOf(store)
  const { numbers, last } = tape
  for (let note = tape.linked; note < tape.end; note += numbers[note + Note.Size]) {
    numbers[note + Note.Before] = last.get(numbers[note + Note.Eid]) ?? -1
    last.set(numbers[note + Note.Eid], note)
  }
  tape.linked = tape.end
  const notes = []
  for (let note = last.get(eid) ?? -1; note >= 0; note = numbers[note + Note.Before]) {
    notes.push(numbers.subarray(note, note + numbers[note + Note.Size]))
  }
  return { tape, notes: notes.reverse() }
}

function keepHistory(): typeof notesOf {
  setHistory({ noteChange, noteMoment, noteSeek, noteSpeeds })
  return notesOf
}

/**
 * The first `pause` or `freeze` needs the notes of a step that is over, so they are kept from the start. The call is marked as
 * pure because a bundle that never reads them may drop it, and all of this file with it.
 */
export const readHistory = /* @__PURE__ */ keepHistory()
