// What `play` does to a state that is current already, and what a listener's play takes back.
import { layerOfEvent, setType, Type, typeOf, Word, wordOf } from '../../components/events'
import { Mode, Unit, yardstick, type Span } from '../../components/library'
import { EPSILON } from '../../components/limits'
import { Flag } from '../../components/playback'
import type { Playing } from '../../components/playing'
import type { Request } from '../../components/request'
import { isTree, type Entity, type Store } from '../../components/store'
import { enableColumn } from '../../components/table'
import { emitterAt, startsUnheard, unheardTypes } from '../../systems/events/fired'
import { toSolo } from '../../systems/solo/forms'
import { currentRow, readPlaying } from '../../systems/solo/read'
import { openTree } from '../../systems/solo/open'
import { setRowSpeeds } from '../../systems/solo/speed'
import { timeToCover } from '../../systems/tree/ends'
import { fadeLayer, fadeRow, progressOf, weighFade, weighTree } from '../../systems/tree/fades'
import { history } from '../../systems/tree/history'
import { layerRow } from '../../systems/tree/layers'
import { interrupt, stopPlayback } from '../../systems/tree/lifecycle'
import { timekeeperIn } from '../../systems/tree/read'
import { refresh } from '../../systems/tree/refresh'
import { modeOf } from '../../systems/tree/start'
import { finishOn, secondsOn } from '../../systems/tree/track'
import { dropUnheard } from '../../systems/tree/unheard'
import { clipIn, currentOn } from './find'

/** For a listener's play: drops what a layer did later in this update, but for the play numbered `spared`. */
export function takeBack(entity: Entity, index: number, spared: number): void {
  if (unheardTypes(entity.store, entity.eid) & ((1 << Type.Open) | (1 << Type.End))) openTree(entity)
  dropUnheard(entity, index, undefined, spared)
}

/**
 * From their third play on an entity in one update, listeners replace a play that nobody has heard of in silence. Otherwise one
 * that answers each of several events with a play would double its work on every update. `end` is where the new play's events begin.
 */
export function hushReplaced({ store, Animator, eid }: Entity, layer: number, end: number): void {
  const { delivery } = store
  enableColumn(Animator, 'replays')
  const plays = Animator.replays[eid] >> 2 === delivery.round ? Animator.replays[eid] & 3 : 0
  Animator.replays[eid] = (delivery.round << 2) | Math.min(plays + 1, 3)
  if (plays >= 2) dropLastPlay(store, eid, layer, end)
}

function dropLastPlay(store: Store, eid: number, layer: number, end: number): void {
  const { recorded } = store
  const isOwn = (row: number) => wordOf(recorded, row, Word.Eid) === eid && layerOfEvent(recorded, row) === layer
  let start = end - 1
  while (
    start >= 0 &&
    !(isOwn(start) && typeOf(recorded, start) === Type.Start && !emitterAt(store, recorded, start).node.parent)
  )
    start--
  for (let row = start; start >= 0 && row < recorded.count; row++) {
    if (isOwn(row) && wordOf(recorded, row, Word.Serial) === wordOf(recorded, start, Word.Serial))
      setType(recorded, row, Type.Dropped)
  }
}

/** Applies the options of a play to the current state of the layer with this index. */
export function adjustCurrent(entity: Entity, index: number, request: Request): void {
  const { store, Animator, eid } = entity
  const { fade, speed } = request
  const mayHasten = fade !== undefined && (Animator.wait[eid] < Infinity || isTree(entity))
  if (store.delivering) replaceUnheard(entity, index)
  if (!Number.isNaN(speed)) changeSpeed(entity, index, request)
  entity.layer = index
  if (mayHasten) hastenFade(entity, index, request, fade)
}

function currentIn(entity: Entity, index: number): Playing {
  return currentOn(readPlaying(entity), index) as Playing
}

function changeSpeed(entity: Entity, index: number, { speed }: Request): void {
  const row = currentRow(entity, index)
  if ((isTree(entity) ? entity.Playback.speed : entity.Solo.speed)[row] === speed) return
  history?.noteSpeeds(entity)
  if (!isTree(entity) && setRowSpeeds(entity, entity.Solo.serial[row], speed)) return
  openTree(entity)
  entity.Playback.speed[currentRow(entity, index)] = speed
  refresh(entity)
  toSolo(entity)
}

/** A listener that plays what a hand-over starts later in this update has replaced the state that it knows of. */
function replaceUnheard(entity: Entity, index: number): void {
  const { store, Playback, Group, eid } = entity
  if (!(unheardTypes(store, eid) & (1 << Type.Start))) return
  const { serial } = currentIn(entity, index)
  if (!startsUnheard(store, eid, serial)) return
  takeBack(entity, index, serial)
  let heard = readPlaying(entity)
  while (heard && !(heard.layer === index && !heard.parent && isStillHeard(heard))) heard = heard.after
  if (!heard && !isTree(entity)) return

  openTree(entity)
  for (let row = Group.first[layerRow(store, eid, index)]; row; row = Playback.next[row]) {
    if (Playback.flags[row] & Flag.Outgoing) interrupt(entity, row)
  }
  refresh(entity)
  toSolo(entity)
}

function isStillHeard({ flags }: Playing): boolean {
  return (flags & (Flag.Outgoing | Flag.Quiet)) === Flag.Outgoing
}

/** Shortens the fade into a layer's current state to `fade`, if that ends it sooner. */
function hastenFade(entity: Entity, index: number, request: Request, fade: Span): void {
  const { store, Playback, Group, Fade, eid } = entity
  const layer = layerRow(store, eid, index)
  const current = currentIn(entity, index)
  const running = current.fade || Group.presence[layer]
  if (!running || Fade.target[running] !== 1) return
  weighFade(entity, running)
  const whole = secondsInto(current, fade)
  const left = 1 - progressOf(entity, running)
  const bySpeed = modeOf(request, current.node.state) === Mode.FixedSpeed
  const seconds = whole * (bySpeed ? Math.max(0, 1 - Fade.value[running]) : 1)
  // An easing that runs ahead must not make the very same call look like a shorter one.
  const uneased = bySpeed ? whole * (1 - Fade.from[running]) * left : seconds
  if (Math.max(seconds, uneased) >= left / Fade.rate[running] - EPSILON) return

  const timing = { seconds, easing: request.easing ?? Fade.easing[running] }
  openTree(entity)
  weighTree(entity)
  const row = Group.current[layer]
  for (let other = Group.first[layer], next; other; other = next) {
    next = Playback.next[other]
    if (!Playback.fade[other] || (other !== row && Fade.target[Playback.fade[other]] !== 0)) continue
    if (other === row || seconds > EPSILON)
      fadeRow(entity, Playback, other, other === row ? 1 : 0, timing, other === row)
    else stopPlayback(entity, other)
  }
  if (Group.presence[layer])
    Group.presence[layer] = fadeLayer(entity, Group.presence[layer], 1, timing, !Playback.fade[row])
  refresh(entity)
  toSolo(entity)
}

/** The seconds of a fade into a state that is shown already. */
function secondsInto(playing: Playing, fade: Span): number {
  if (fade.unit !== Unit.Remaining) return secondsOn(fade, yardstick(timekeeperIn(playing).node).track)
  const { node, laps, time, rate } = clipIn(playing)
  const seconds = timeToCover(finishOn(node.track, laps) - time, rate)
  return Math.max(fade.amount, seconds < Infinity ? seconds : 0)
}
