// What follows the end of a solo row, by the rules of tree/hand-over.ts.
import { Type } from '../../components/events'
import { Kind, StopKind, type Node, type Span } from '../../components/library'
import { EPSILON } from '../../components/limits'
import { Flag } from '../../components/playback'
import { Cause, resetRequest } from '../../components/request'
import { SoloFlag } from '../../components/solo'
import { isTree, type Entity } from '../../components/store'
import { busyLayers, fadeLayer, weighLayers, type Timing } from '../tree/fades'
import { handOver } from '../tree/hand-over'
import { layerRow } from '../tree/layers'
import { Moment } from '../tree/moment'
import { takeQueued } from '../tree/queue'
import { followingChild } from '../tree/sequence'
import { markChanged } from '../tree/sleep'
import { beginLap } from '../tree/take-moment'
import { MOST_LAPS } from '../tree/track'
import { momentAfterEnd } from './find-moment'
import { toTree } from './forms'
import { clockIn, topmostEnded } from './implied'
import { interruptRow, reportAt, stopRows } from './lifecycle'
import { clipOf, currentIn, firstIn } from './rows'
import { wakeRows } from './sleep'
import { changeState, playbackOf, setLevel, timeFade } from './switch-state'
import { keepRowsInStep } from './sync-groups'
import { findTransition, takeRowTransition } from './transitions'

const timing: Timing = { seconds: NaN, easing: 0 }

/** Ends a row's clip, and the sequences that end with it. */
export function endRow(entity: Entity, row: number): void {
  const { Solo, Group } = entity
  const flags = (Solo.flags[row] |= Flag.Ended)
  const clip = clipOf(entity, row)
  const top = topmostEnded(entity, row) as Node
  for (let level = clip.reporter.level; level >= top.level && !(flags & Flag.Quiet); level--) {
    if (clip.path[level].depth > 0) continue
    reportAt(entity, Type.End, row, clip.path[level])
    Group.ended[layerRow(entity.store, entity.eid, Solo.layer[row])] = clip.path[level].state.index + 1
  }
  // Those that kept in step with it go back to their own pace.
  keepRowsInStep(entity)
  if (top.parent?.kind === Kind.Controller && top !== clip.reporter) Solo.flags[row] |= SoloFlag.Exiting
  if (!top.parent && (flags & (SoloFlag.Current | Flag.Outgoing)) === SoloFlag.Current && handOverRow(entity, row, top))
    return
  if (momentAfterEnd(entity, row) !== Moment.None) wakeRows(entity)
}

/** Tells whether anything follows the current state of a layer. */
function handOverRow(entity: Entity, row: number, root: Node): boolean {
  const { request } = entity.store
  const layer = entity.Solo.layer[row]
  const { next, fadeOut } = root.state
  const group = layerRow(entity.store, entity.eid, layer)
  if (busyLayers(entity) && entity.Group.queue[group]) startQueuedRow(entity, layer)
  else if (next) changeState(entity, layer, next.root, resetRequest(request, Cause.Next))
  else if (fadeOut && setLevel(entity, firstIn(entity, layer), 0)) fadeRowsOut(entity, row, root, fadeOut)
  else if (fadeOut) {
    toTree(entity)
    handOver(entity, group)
  } else return false
  return true
}

/** Starts the first in a layer's queue, in either form. */
export function startQueuedRow(entity: Entity, layer: number): void {
  const { request } = entity.store
  changeState(entity, layer, takeQueued(entity, layerRow(entity.store, entity.eid, layer), request), request)
}

function fadeRowsOut(entity: Entity, row: number, root: Node, fadeOut: Span): void {
  const { Animator, Solo, Group } = entity
  const layer = Solo.layer[row]
  if (layer === 0) Animator.current[entity.eid] = 0
  timeFade(entity, layer, fadeOut, root, timing)
  timing.easing = root.state.easing
  if (timing.seconds <= EPSILON) stopRows(entity, layer)
  else {
    const group = layerRow(entity.store, entity.eid, layer)
    wakeRows(entity)
    weighLayers(entity)
    Group.presence[group] = fadeLayer(entity, Group.presence[group], 0, timing)
    interruptRow(entity, row)
  }
  keepRowsInStep(entity)
  markChanged(entity)
}

/** Hands over to the next child of the sequence in which a current row has ended, or from the last to the first. */
export function nextRowChild(entity: Entity, row: number): void {
  const { Solo } = entity
  const { request } = entity.store
  const layer = Solo.layer[row]
  const { parent, slot } = topmostEnded(entity, row) as Node
  const sequence = parent as Node
  const wraps = slot === sequence.children.length - 1
  if (wraps) reportAt(entity, Type.Loop, row, sequence.reporter, 1)
  changeState(entity, layer, followingChild(request, sequence, slot, false), request)
  if (!wraps) return
  if (isTree(entity)) return beginLap(entity, playbackOf(entity, layer, sequence))
  const current = currentIn(entity, layer)
  Solo.rounds[current] = Math.min(Solo.rounds[current] + 1, MOST_LAPS)
}

/** Crosses the exit times of a sequence in a controller, which a current row has ended. */
export function exitSequence(entity: Entity, row: number): void {
  const { stops } = entity.library
  const child = topmostEnded(entity, row) as Node
  const controller = child.parent as Node
  entity.Solo.flags[row] &= ~SoloFlag.Exiting
  for (let i = clockIn(clipOf(entity, row), child).track.firstStops[0]; stops[i].kind === StopKind.Exit; i++) {
    const edge = findTransition(entity, row, controller, stops[i].cue)
    if (edge) return takeRowTransition(entity, entity.Solo.layer[row], controller, edge)
  }
}
