// The one reader of what plays. Getters, waits, snapshots, skeletons and the inspector all ask it, and know neither form.
import { Kind, type Node, type State } from '../../components/library'
import { Flag } from '../../components/playback'
import type { Playing } from '../../components/playing'
import { SoloFlag } from '../../components/solo'
import { isTree, type Entity } from '../../components/store'
import { layerRow } from '../tree/layers'
import { listPlaying, readTree } from '../tree/read'
import { nodeOf } from '../tree/rows'
import { cursorOf, flagsOf, isCurrentAt, lapsOf, timeAt } from './implied'
import { clipOf, currentIn, nextIn, rowWithin, shownRow, timeOf } from './rows'

/** The first of the states that have influence on an entity. The rest follow by `after`. All last until the next reading. */
export function readPlaying(entity: Entity): Playing | undefined {
  if (isTree(entity)) return readTree(entity)
  const { Solo, Animator } = entity
  const list = entity.store.playing
  let count = 0
  for (let row = Animator.first[entity.eid], last = 0; row !== 0; row = Solo.next[last]) {
    const shown = Solo.flags[row] & SoloFlag.Current ? row : shownRow(entity, Solo.layer[row])
    const level = Solo.level[row]
    const top = count
    // The rows of a layer share the states above their members.
    if (level > 0) count = readPath(entity, shown, 0, level, count, undefined, Flag.Shown)
    const host = level > 0 ? list[count - 1] : undefined
    for (; row !== 0; row = nextIn(entity, (last = row))) {
      const member = count
      count = readPath(entity, row, level, clipOf(entity, row).level + 1, count, host, row === shown ? Flag.Shown : 0)
      list[member].weight = Solo.weight[row]
      list[member].fade = Solo.fade[row]
    }
    for (let index = count - 1; index >= top; index--) {
      const playing = list[index]
      playing.clock = playing.node.kind === Kind.Directional ? (playing.current as Playing).clock : playing
    }
  }
  return count > 0 ? list[0] : undefined
}

/** Lists a row's path from one level up to another, under a parent and with a further flag. Returns the next index. */
function readPath(
  entity: Entity,
  row: number,
  from: number,
  to: number,
  index: number,
  parent: Playing | undefined,
  flag: number,
): number {
  const { Solo } = entity
  const { path } = clipOf(entity, row)
  const layer = Solo.layer[row]
  const serial = Solo.serial[row]
  const speed = Solo.speed[row]
  for (let level = from; level < to; level++) {
    const node = path[level]
    const playing = listPlaying(entity, index++, node, parent)
    playing.layer = layer
    playing.isCurrent = isCurrentAt(entity, row, node)
    if (parent !== undefined && playing.isCurrent === true) parent.current = parent.driver = playing
    playing.flags = flagsOf(entity, row, node) | flag
    playing.serial = serial
    playing.speed = level > 0 ? node.state.speed : speed
    playing.weight = playing.boost = 1
    playing.fade = playing.goal = playing.row = playing.windows = 0
    if (node.kind !== Kind.Directional) readClock(entity, row, node, playing)
    parent = playing
  }
  return index
}

function readClock(entity: Entity, row: number, node: Node, playing: Playing): void {
  const { Solo } = entity
  if (node.kind === Kind.Clip) {
    playing.row = row
    playing.time = timeOf(entity, row)
    playing.laps = Solo.laps[row]
    playing.rate = 1 / (Solo.pace[row] * Math.abs(entity.Animator.speed[entity.eid]))
    playing.cursor = Solo.stop[row] - entity.binding.firstStop
    playing.windows = Solo.windows[row]
    return
  }
  playing.time = timeAt(entity, row, node)
  playing.laps = lapsOf(entity, row, node)
  playing.rate = Math.abs(Solo.speed[row] * node.factor)
  playing.cursor = cursorOf(entity, row, node)
}

// The rest take no reading. They are for calls on every tick, which mostly change or find nothing.

/** The row, in the entity's form, of the current state of the layer with this index; or 0. */
export function currentRow(entity: Entity, layer: number): number {
  return isTree(entity) ? entity.Group.current[layerRow(entity.store, entity.eid, layer)] : currentIn(entity, layer)
}

/** The current state of the layer with this index, unless it is fading out. */
export function steadyState(entity: Entity, layer: number): State | undefined {
  const tree = isTree(entity)
  const row = currentRow(entity, layer)
  if (row === 0 || (tree ? entity.Playback.flags : entity.Solo.flags)[row] & Flag.Outgoing) return undefined
  return (tree ? nodeOf(entity, row) : clipOf(entity, row).path[0]).state
}

/** Whether a reading may list a state. For a solo entity it is sure to. */
export function mayPlay(entity: Entity, state: State): boolean {
  return isTree(entity) || rowWithin(entity, state) !== 0
}

/** Whether a reading may list an open window. */
export function mayHaveWindows(entity: Entity): boolean {
  const { Solo } = entity
  let row = isTree(entity) ? -1 : entity.Animator.first[entity.eid]
  while (row > 0 && Solo.windows[row] === 0) row = Solo.next[row]
  return row !== 0
}
