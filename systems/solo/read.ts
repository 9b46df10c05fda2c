// The one reader of what plays. Getters, waits, snapshots, skeletons and the inspector all ask it, and know neither form.
import { Kind, type Node, type State } from '../../components/library'
import { Flag } from '../../components/playback'
import type { Playing } from '../../components/playing'
import { isTree, type Entity } from '../../components/store'
import { layerRow } from '../tree/layers'
import { listPlaying, readTree } from '../tree/read'
import { nodeOf } from '../tree/rows'
import { cursorOf, flagsOf, isCurrentAt, lapsOf, timeAt } from './implied'
import { clipOf, currentIn, nextIn, shownRow, timeOf } from './rows'

/** The first of the states that have influence on an entity. The rest follow by `after`. All last until the next reading. */
export function readPlaying(entity: Entity): Playing | undefined {
  if (isTree(entity)) return readTree(entity)
  const { Solo, Animator } = entity
  let count = 0
  for (let row = Animator.first[entity.eid], last = 0; row; row = Solo.next[last]) {
    const shown = shownRow(entity, Solo.layer[row])
    const level = Solo.level[row]
    // The rows of a layer share the states above their members.
    const top = count
    for (let above = 0; above < level; above++) describe(entity, shown, above, count++, true)
    for (; row; row = nextIn(entity, (last = row)))
      count = readMember(entity, row, top + level - 1, count, row === shown)
    for (let index = top + level - 1; index >= top; index--) findClock(entity.store.playing[index])
  }
  return count > 0 ? entity.store.playing[0] : undefined
}

/** The current state of the layer with this index, unless it is fading out. This much takes no reading. */
export function steadyState(entity: Entity, layer: number): State | undefined {
  const tree = isTree(entity)
  const row = tree ? entity.Group.current[layerRow(entity.store, entity.eid, layer)] : currentIn(entity, layer)
  if (!row || (tree ? entity.Playback : entity.Solo).flags[row] & Flag.Outgoing) return undefined
  return (tree ? nodeOf(entity, row) : clipOf(entity, row).path[0]).state
}

/** Lists a row's path from its member down, under the record at `host` unless that is the top. Returns the next index. */
function readMember(entity: Entity, row: number, host: number, index: number, shown: boolean): number {
  const { Solo } = entity
  const list = entity.store.playing
  const level = Solo.level[row]
  const end = index + clipOf(entity, row).path.length - level
  const member = describe(entity, row, level, index, shown, level > 0 ? list[host] : undefined)
  member.weight = Solo.weight[row]
  member.fade = Solo.fade[row]
  for (let i = index + 1; i < end; i++) describe(entity, row, level + i - index, i, shown)
  for (let i = end - 1; i >= index; i--) findClock(list[i])
  return end
}

function findClock(playing: Playing): void {
  playing.clock = playing.node.kind === Kind.Directional ? (playing.current as Playing).clock : playing
}

/** Lists the node at a level of a row's path. By default its parent is the record before it. */
function describe(entity: Entity, row: number, level: number, index: number, shown: boolean, host?: Playing): Playing {
  const { Solo } = entity
  const node = clipOf(entity, row).path[level]
  const parent = level > 0 ? (host ?? entity.store.playing[index - 1]) : undefined
  const playing = listPlaying(entity, index, node, parent)
  playing.layer = Solo.layer[row]
  playing.isCurrent = isCurrentAt(entity, row, node)
  if (parent && playing.isCurrent) parent.current = parent.driver = playing
  playing.flags = flagsOf(entity, row, node) | (shown ? Flag.Shown : 0)
  playing.serial = Solo.serial[row]
  playing.speed = parent ? node.state.speed : Solo.speed[row]
  playing.weight = playing.boost = 1
  playing.fade = playing.goal = 0
  describeClock(entity, row, node, playing)
  return playing
}

function describeClock(entity: Entity, row: number, node: Node, playing: Playing): void {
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
  playing.row = playing.windows = 0
  if (node.kind === Kind.Directional) return
  playing.time = timeAt(entity, row, node)
  playing.laps = lapsOf(entity, row, node)
  playing.rate = Math.abs(Solo.speed[row] * node.factor)
  playing.cursor = cursorOf(entity, row, node)
}
