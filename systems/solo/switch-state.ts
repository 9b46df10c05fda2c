// A change of state among solo rows, by the rules of tree/switch-state.ts.
import { include } from '../../components/entity-set'
import { Kind, Mode, Unit, yardstick, type Node, type Span, type Transition } from '../../components/library'
import { EPSILON } from '../../components/limits'
import { Flag } from '../../components/playback'
import { Cause, type Request } from '../../components/request'
import { SoloFlag } from '../../components/solo'
import { isTree, type Entity } from '../../components/store'
import { forgetAngles } from '../channels/angles'
import { busyLayers, fadeRow, weighRows, type Timing } from '../tree/fades'
import { layerRow } from '../tree/layers'
import { currentChild, nodeOf } from '../tree/rows'
import { markChanged, speedOf } from '../tree/sleep'
import {
  fadeBetween,
  fadeLayerIn,
  modeOf,
  MOST_COPIES,
  nextSerial,
  playsOn,
  reusesCopy,
  startBetween,
} from '../tree/start'
import { switchState } from '../tree/switch-state'
import { finishOn, secondsOn } from '../tree/track'
import { beginRow, isInLoop, planStart, Start } from './begin'
import { toTree } from './forms'
import { HOST_FLAGS, lifeOf, MEMBER_FLAGS } from './implied'
import { finishRow, interruptRow, openRowSoon, reportStart, reportStop, showLayer } from './lifecycle'
import { addRow, clipOf, firstIn, memberOf, moveRow, nextIn, shownRow, timeOf } from './rows'
import { awaitFade, wakeRows } from './sleep'
import { keepRowsInStep } from './sync-groups'

const start = /* @__PURE__ */ new Start()
const timing: Timing = { seconds: NaN, easing: 0 }

/** Makes a node the current one of its layer, or of its parent on the layer's current path, in whichever form will do. */
export function changeState(entity: Entity, layer: number, node: Node, request: Request): void {
  if (!isTree(entity) && switchRows(entity, layer, node, request, undefined) !== 0) return
  toTree(entity)
  const host = node.parent && playbackOf(entity, layer, node.parent)
  switchState(entity, host ? entity.Playback.inner[host] : layerRow(entity.store, entity.eid, layer), node, request)
}

/** In a tree, the playback of a node on a layer's current path. */
export function playbackOf(entity: Entity, layer: number, node: Node): number {
  let row = entity.Group.current[layerRow(entity.store, entity.eid, layer)]
  while (nodeOf(entity, row) !== node) row = currentChild(entity, row)
  return row
}

/** Has a layer's rows, of which this is the oldest, cross-fade at a level. Tells whether they can: not while they do so at another. */
export function setLevel(entity: Entity, row: number, level: number): boolean {
  const { Solo } = entity
  if (row === 0 || Solo.level[row] === level) return true
  const standing = Solo.flags[row] & (SoloFlag.Current | MEMBER_FLAGS | Flag.Took)
  if (standing !== SoloFlag.Current || Solo.fade[row] || Solo.weight[row] !== 1 || nextIn(entity, row)) return false
  Solo.level[row] = level
  return true
}

/** Returns the row that has taken over; or 0, with nothing changed, if it takes a tree. */
export function switchRows(
  entity: Entity,
  layer: number,
  node: Node,
  request: Request,
  edge: Transition | undefined,
): number {
  const { store, Animator, Solo, Group, eid } = entity
  const { state, level } = node
  const oldest = firstIn(entity, layer)
  if (!setLevel(entity, oldest, level)) return 0
  let previous = 0
  let from: Node | undefined
  let copy = 0
  let rows = 0
  for (let other = oldest, copies = 0; other !== 0; other = nextIn(entity, other), rows++) {
    const member = clipOf(entity, other).path[level]
    if (Solo.flags[other] & SoloFlag.Current) {
      previous = other
      from = member
    }
    if (member === node) copy = other
    if ((member === node && ++copies >= MOST_COPIES) || (level > 0 && Solo.flags[other] & Flag.Check)) return 0
  }

  const time = startBetween(entity, request, from?.state, state)
  const copyFlags = copy && (Solo.flags[copy] & MEMBER_FLAGS) | lifeOf(entity, copy, node)
  const reused = copy !== 0 && reusesCopy(request, state, copyFlags, copy === previous, time !== undefined) ? copy : 0
  const resumes = reused !== 0 && time === undefined
  if (
    resumes
      ? !Number.isNaN(request.speed) && request.speed !== Solo.speed[copy]
      : !planStart(entity, node, request, time, previous, copy, start)
  ) {
    return 0
  }

  const clip = resumes ? clipOf(entity, copy) : start.clip
  const fade = rows === 0 && layer === 0 ? undefined : fadeBetween(entity, request, from?.state, state)
  timing.seconds = 0
  if (fade !== undefined)
    timeFade(entity, layer, fade, request.cause === Cause.Queue ? node : timekeeperAt(clip, level), timing)
  store.tracer?.transition(entity, from, node, layer, request, edge)
  entity.handOvers++
  // If the new state shows no frame, the old one's last stays, and in the middle of a step no `writePose` has seen it.
  if (entity.commanded === false && previous !== 0 && clip.track.edges.length === 0) showLayer(entity, layer)
  if (level === 0 && layer === 0) Animator.current[eid] = state.index + 1
  const group = layerRow(store, eid, layer)
  if (level === 0 && !resumes && Group.ended[group] === state.index + 1) Group.ended[group] = 0
  markChanged(entity)

  // Nearly always, one row gives way to another at once, and can be written over.
  if (rows === 1 && previous !== 0 && timing.seconds === 0 && !resumes && !Solo.fade[previous] && !busyLayers(entity)) {
    return overwrite(entity, previous, reused !== 0)
  }
  return crossFade(entity, layer, node, request, previous, reused, resumes)
}

/** The node whose length a fade is measured on: the first clip or sequence of a clip's path, from a level down. */
function timekeeperAt({ path }: Node, level: number): Node {
  while (path[level].kind !== Kind.Clip && path[level].kind !== Kind.Sequence) level++
  return path[level]
}

/** Sets `timing.seconds` for a fade that is measured on a node and replaces what a layer shows. */
export function timeFade(entity: Entity, layer: number, fade: Span, node: Node, timing: Timing): void {
  const { Solo } = entity
  timing.seconds = fade.amount
  if (fade.unit === Unit.Seconds) return
  const shown = fade.unit === Unit.Remaining ? shownRow(entity, layer) : 0
  const left = shown && finishOn(clipOf(entity, shown).track, Solo.laps[shown]) - timeOf(entity, shown)
  timing.seconds = shown
    ? Math.max(0, left) * Solo.pace[shown] * speedOf(entity)
    : secondsOn(fade, yardstick(node).track)
  if (fade.unit === Unit.Remaining && timing.seconds < fade.amount) timing.seconds = fade.amount
}

/** Begins the planned start in a layer's only row. A state that `restarts` never loses influence, so it reports no `stop`. */
function overwrite(entity: Entity, row: number, restarts: boolean): number {
  const { store, Solo } = entity
  const old = clipOf(entity, row)
  const serial = Solo.serial[row]
  const level = Solo.level[row]
  interruptRow(entity, row)
  if (restarts) reportStop(entity, row, old, serial, level + 1)
  beginRow(entity, row, level, start)
  Solo.weight[row] = 1
  forgetAngles(store.angles.solo, row, Solo.capacity)
  reportStart(entity, row, false)
  keepRowsInStep(entity)
  if (!restarts) reportStop(entity, row, old, serial, level)
  return row
}

/**
 * Fades a node in over `timing.seconds` and the others of its layer out, or without a duration stops those. It `resumes` the
 * row `reused`, or else begins the planned start, in place of that row if there is one.
 */
function crossFade(
  entity: Entity,
  layer: number,
  node: Node,
  request: Request,
  previous: number,
  reused: number,
  resumes: boolean,
): number {
  const { store, Solo, eid } = entity
  const wasEmpty = firstIn(entity, layer) === 0
  const whole = timing.seconds
  const mode = modeOf(request, node.state)
  const waits = entity.Animator.wait[eid] < Infinity
  if (waits) wakeRows(entity)
  if (waits && whole > 0) weighRows(entity, Solo, Solo.next)
  if (previous) Solo.flags[previous] &= ~(SoloFlag.Current | HOST_FLAGS)
  if (resumes && isInLoop(node)) Solo.rounds[reused] = Solo.rounds[previous]
  const weight = reused ? Solo.weight[reused] : 0
  if (reused && !resumes) {
    interruptRow(entity, reused)
    finishRow(entity, reused, node.level + 1)
  }

  // The entity's own row is for the one that takes over.
  if (layer === 0 && Solo.stop[eid] !== 0 && reused !== eid) {
    const moved = moveRow(entity, eid)
    if (previous === eid) previous = moved
  }
  const row = !resumes ? addRow(entity, layer, true) : layer === 0 && reused !== eid ? moveRow(entity, reused) : reused
  if (!resumes) beginRow(entity, row, node.level, start)
  Solo.weight[row] = weight

  timing.easing = request.easing ?? node.state.easing
  timing.seconds = wasEmpty ? 0 : mode === Mode.FixedSpeed ? whole * Math.max(0, 1 - weight) : whole
  const fades = timing.seconds > EPSILON
  dismissOthers(entity, row, previous, request, fades)
  fadeRow(entity, Solo, row, 1, timing, true)
  if (resumes) resume(entity, row)
  else reportStart(entity, row, false)
  keepRowsInStep(entity)
  for (let other = fades ? 0 : firstIn(entity, layer), next; other; other = next) {
    next = nextIn(entity, other)
    if (other !== row) finishRow(entity, other, node.level)
  }
  if (fades) awaitFade(entity, timing)
  if (node.level === 0 && (wasEmpty ? whole > 0 : busyLayers(entity) !== 0)) {
    wakeRows(entity)
    timing.seconds = whole
    fadeLayerIn(entity, layerRow(store, eid, layer), wasEmpty, mode, timing, !Solo.fade[row])
  }
  return row
}

function dismissOthers(entity: Entity, row: number, previous: number, request: Request, fades: boolean): void {
  const { Solo } = entity
  for (let other = firstIn(entity, Solo.layer[row]); other; other = nextIn(entity, other)) {
    if (other === row) continue
    const heard = fades && playsOn(request, memberOf(entity, other).state, Solo.flags[other], other === previous)
    if (heard) Solo.flags[other] |= Flag.Outgoing
    else interruptRow(entity, other)
    if (fades) fadeRow(entity, Solo, other, 0, timing)
  }
}

/** Lets a row that was fading out play on. If it had been interrupted, this counts as a new play. */
function resume(entity: Entity, row: number): void {
  const { Solo } = entity
  const member = memberOf(entity, row)
  if (!member.parent && lifeOf(entity, row, member) & Flag.Interrupted) Solo.serial[row] = nextSerial(entity)
  reportStart(entity, row, true)
  if (Solo.flags[row] & Flag.Quiet) openRowSoon(entity, row)
  Solo.flags[row] = (Solo.flags[row] & ~(MEMBER_FLAGS | Flag.Interrupted)) | SoloFlag.Current
  if (entity.library.hasControllers) include(entity.store.steered, entity.eid)
}
