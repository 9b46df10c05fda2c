// Reading what plays. None of this affects what happens next, not even by a rounding error.
import { hasClock, isMixer, Kind, type Node } from '../../components/library'
import { Flag } from '../../components/playback'
import { Playing } from '../../components/playing'
import type { Entity } from '../../components/store'
import { weighFade, weighLayers } from './fades'
import { layerRow, layerWeight } from './layers'
import { goalOf, nodeOf } from './rows'
import { childRange } from './sequence'
import { locate, mirror, Position } from './track'

/** Makes the record at an index of `Store.playing` the last of the list, as a lone state without a clock. */
export function listPlaying({ store }: Entity, index: number, node: Node, parent: Playing | undefined): Playing {
  const list = store.playing
  const playing = index < list.length ? list[index] : (list[index] = new Playing())
  if (index > 0) list[index - 1].after = playing
  playing.node = node
  playing.parent = parent
  playing.after = playing.current = playing.driver = undefined
  return playing
}

/** The first of the states that a tree plays. */
export function readTree(entity: Entity): Playing | undefined {
  const { Animator, Playback, Group } = entity
  let count = 0
  for (let layer = Animator.layers[entity.eid]; layer; layer = Group.next[layer]) {
    for (let row = Group.first[layer]; row; row = Playback.next[row])
      count = readPlayback(entity, row, undefined, count)
  }
  return count > 0 ? entity.store.playing[0] : undefined
}

/** Lists a playback and its children from an index on, and returns the index after them. */
export function readPlayback(entity: Entity, row: number, parent: Playing | undefined, index: number): number {
  const { Playback, Group } = entity
  const list = entity.store.playing
  const node = nodeOf(entity, row)
  const inner = Playback.inner[row]
  const playing = listPlaying(entity, index, node, parent)
  playing.row = row
  playing.layer = Group.layer[Playback.group[row]]
  playing.isCurrent = Group.current[Playback.group[row]] === row
  playing.flags = Playback.flags[row]
  playing.serial = Playback.serial[row]
  playing.speed = Playback.speed[row]
  playing.boost = isMixer(node.kind) ? Playback.boost[row] : 1
  playing.fade = Playback.fade[row]
  playing.weight = Playback.weight[row]
  playing.goal = goalOf(entity, inner)
  playing.time = Playback.time[row] + Playback.rate[row] * entity.ahead
  playing.laps = Playback.laps[row]
  playing.rate = Playback.rate[row]
  playing.cursor = Playback.cursor[row]
  playing.windows = Playback.windows[row]

  let end = index + 1
  for (let child = Group.first[inner]; child; child = Playback.next[child]) {
    const first = end
    end = readPlayback(entity, child, playing, first)
    if (list[first].isCurrent) playing.current = list[first]
    if (child === (isMixer(node.kind) ? Group.driver : Group.current)[inner]) playing.driver = list[first]
  }
  playing.clock = hasClock(node.kind) ? playing : (playing.driver as Playing).clock
  // All that are synced with it read the one clock, which is known only now.
  for (let i = index + 1; node.syncs && !node.synced && i < end; i++) {
    if (list[i].node.synced && list[i].parent?.clock === playing.clock) list[i].clock = playing.clock
  }
  return end
}

/** Works out the weights of a list and of its entity's layers. This may run a game's easing. */
export function weighPlaying(entity: Entity, first: Playing | undefined): void {
  weighLayers(entity)
  for (let start = first, end: Playing | undefined; start; start = end) {
    let sum = 0
    for (end = start; end && end.layer === start.layer; end = end.after) {
      if (weighFade(entity, end.fade)) end.weight = entity.Fade.value[end.fade]
      end.total = end.weight * (end.parent ? end.parent.total : 1)
      if (end.node.kind === Kind.Clip) sum += end.total
    }
    const scale = layerWeight(entity, layerRow(entity.store, entity.eid, start.layer)) / Math.max(1, sum)
    for (let playing: Playing | undefined = start; playing && playing !== end; playing = playing.after) {
      playing.share = playing.total * scale
    }
  }
}

/** Whether a state keeps time itself, and does not read another's clock. */
export function keepsTime(playing: Playing): boolean {
  return playing.clock === playing
}

/** The state that reports lifecycle events for this one: itself, or the mixer or set at the top of its chain. */
export function reporterIn(playing: Playing): Playing {
  while (playing.node.depth > 0) playing = playing.parent as Playing
  return playing
}

/** The state whose timeline stands for this one's: a mixer's or set's clock, and a controller's present child. */
export function timekeeperIn({ clock }: Playing): Playing {
  return clock.node.kind === Kind.Controller ? timekeeperIn(clock.current as Playing) : clock
}

/** Writes a state's position within its cycle, counted forwards, into `position`. */
export function locatePlaying(playing: Playing, position: Position): Position {
  const clock = timekeeperIn(playing)
  const source = clock.node.track
  let { flags } = clock
  position.time = clock.time
  position.laps = clock.laps
  if (clock.node.kind === Kind.Sequence) {
    if (flags & Flag.Reversed) mirror(position, source)
    position.time = timeInSequence(clock)
    flags = 0
  }
  locate(position, flags, source, playing.node.kind === Kind.Clip ? playing.node.track : source)
  return position
}

/** A sequence is as far through the stretch of its current child as that child is. */
function timeInSequence({ node, current }: Playing): number {
  const child = current as Playing
  const { offsets } = node.track
  const { slot, state } = child.node
  const { track } = timekeeperIn(child).node
  const { time, laps } = locatePlaying(child, new Position())
  const { from, length } = childRange(state, child.speed, child.clock.node.track)
  const reached = time + (track.ends[0] < Infinity ? laps * track.cycle : 0)
  const share = length ? Math.max(0, Math.min(1, (reached - from) / length)) : 0
  return offsets[slot] + share * (offsets[slot + 1] - offsets[slot])
}
