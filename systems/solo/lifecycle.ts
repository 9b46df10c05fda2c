// The events of a solo row. It reports for each state from its member down to its clip, as their playbacks would.
import { Type } from '../../components/events'
import { ancestor, StopKind, type Node } from '../../components/library'
import { EPSILON } from '../../components/limits'
import { Flag } from '../../components/playback'
import { SoloFlag } from '../../components/solo'
import type { Entity } from '../../components/store'
import { record } from '../events/record'
import { dropFade } from '../tree/fades'
import { layerRow, putFrame } from '../tree/layers'
import { noteStop } from '../tree/lifecycle'
import { LIFE_FLAGS, lifeOf } from './implied'
import { clipOf, firstIn, memberOf, removeRow, shownRow, stopOf } from './rows'
import { wakeRows } from './sleep'

/** Records an event of a node on a row's path. `detail` is its cue, or for a `loop` its laps. */
export function reportAt(entity: Entity, type: Type, row: number, node: Node, detail = 0): void {
  const shows = entity.Solo.flags[row] & SoloFlag.Current
  record(entity, type, node, entity.Solo.serial[row], entity.Solo.layer[row], detail, shows ? entity.Solo.stop[row] : 0)
}

/** Opens, or closes, those of a row's windows that are in `mask` and not so already. */
export function setWindows(entity: Entity, row: number, mask: number, type: Type.Open | Type.Close): void {
  const { windows, flags } = entity.Solo
  const opens = type === Type.Open
  const changed = mask & (opens ? ~windows[row] : windows[row])
  if (changed === 0 || (opens && flags[row] & Flag.Quiet)) return
  const clip = clipOf(entity, row)
  const defined = clip.track.windows
  windows[row] ^= changed
  for (let bit = 0; bit < defined.length; bit++) {
    if (changed & (1 << bit)) reportAt(entity, type, row, ancestor(clip, defined[bit].up), defined[bit].cue)
  }
}

/** Has the windows around a row's clock opened by the next step. */
export function openRowSoon(entity: Entity, row: number): void {
  if (stopOf(entity, row).open === 0) return
  entity.Solo.flags[row] |= Flag.Opening
  wakeRows(entity)
}

/** The state that reports lifecycle events for a node, unless it is above the level `top`. */
function reporterFrom(node: Node | undefined, top: number): Node | undefined {
  return node !== undefined && node.reporter.level >= top ? node.reporter : undefined
}

/** Reports `start`, parents first: for all of a new row's states, or for those of a resumed one that were interrupted. */
export function reportStart(entity: Entity, row: number, resumed: boolean): void {
  const { path, reporter } = clipOf(entity, row)
  for (let level = entity.Solo.level[row]; level <= reporter.level; level++) {
    const node = path[level]
    if (node.depth === 0 && (!resumed || lifeOf(entity, row, node) & Flag.Interrupted))
      reportAt(entity, Type.Start, row, node)
  }
}

/** Silences a row that is on its way out. */
export function interruptRow(entity: Entity, row: number): void {
  const { Solo } = entity
  const flags = Solo.flags[row]
  const top = Solo.level[row]
  if (Solo.windows[row] !== 0) setWindows(entity, row, -1, Type.Close)
  for (let node = reporterFrom(clipOf(entity, row), top); node !== undefined; node = reporterFrom(node.parent, top)) {
    if (!(flags & (LIFE_FLAGS | Flag.Quiet)) || lifeOf(entity, row, node) === 0)
      reportAt(entity, Type.Interrupt, row, node)
  }
  Solo.flags[row] = flags | Flag.Outgoing | Flag.Quiet | (flags & Flag.Ended ? 0 : Flag.Interrupted)
}

/** Reports `stop`, children first, for a play of a clip on a row's layer: its states down from the one at `top`. */
export function reportStop(entity: Entity, row: number, clip: Node, serial: number, top: number): void {
  for (let node = reporterFrom(clip, top); node !== undefined; node = reporterFrom(node.parent, top)) {
    record(entity, Type.Stop, node, serial, entity.Solo.layer[row], 0, 0)
  }
}

/** Reports `stop` for a row's states down from the one at `top`, and removes the row. */
export function finishRow(entity: Entity, row: number, top: number): void {
  reportStop(entity, row, clipOf(entity, row), entity.Solo.serial[row], top)
  removeRow(entity, row)
}

/** Stops all rows of a layer, whose members must be the tops of their paths. Their last frame stays. */
export function stopRows(entity: Entity, layer: number): void {
  const { store, Animator, Group, eid } = entity
  const group = layerRow(store, eid, layer)
  if (!entity.commanded) showLayer(entity, layer)
  if (layer === 0) Animator.current[eid] = 0
  for (let row = firstIn(entity, layer); row; row = firstIn(entity, layer)) {
    interruptRow(entity, row)
    if (layer === 0 && entity.Solo.flags[row] & SoloFlag.Current)
      noteStop(entity, lifeOf(entity, row, memberOf(entity, row)))
    finishRow(entity, row, 0)
  }
  Group.presence[group] = dropFade(entity, Group.presence[group])
}

/** Writes the frame that a layer shows, if it plays anything. */
export function showLayer(entity: Entity, layer: number): void {
  showRow(entity, layer === 0 ? entity.eid : shownRow(entity, layer), layer)
}

function showRow(entity: Entity, row: number, layer: number): void {
  const { Solo } = entity
  const { node, stop: stops } = entity.store.stops
  let stop = Solo.stop[row]
  if (stop === 0) return
  // A row that has just started has yet to cross the changes of frame at its position.
  if (Solo.flags[row] & Flag.Fresh && Solo.wait[row] + entity.late <= EPSILON * Solo.pace[row]) {
    for (const { at } = stops[stop]; stops[stop].kind === StopKind.Frame && stops[stop].at <= at + EPSILON;) stop++
  }
  putFrame(entity, layer, node[stop], stops[stop].frame)
}

/** Writes the frames of all of a solo entity's layers. */
export function showSoloFrames(entity: Entity): void {
  const { Solo } = entity
  for (let row = entity.Animator.first[entity.eid], layer = -1; row !== 0; row = Solo.next[row]) {
    if (Solo.layer[row] === layer) continue
    layer = Solo.layer[row]
    if (Solo.flags[row] & SoloFlag.Current) showRow(entity, row, layer)
    else showLayer(entity, layer)
  }
}
