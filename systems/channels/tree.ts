// The curves of a tree.
import { Kind } from '../../components/library'
import { Flag } from '../../components/playback'
import type { Entity } from '../../components/store'
import { hostOf, isRunning, nodeOf } from '../tree/rows'
import { locate, MOST_LAPS, Position, toSampleTime } from '../tree/track'
import { addClip, clips, scaleLayer } from './clips'

const position = /* @__PURE__ */ new Position()

/** Lists a tree's clips that have curves, or else root `motion`, by the weights last worked out. Tells whether any with weight is running. */
export function listTree(entity: Entity, slot: number, motion: boolean): boolean {
  const { Playback, Group } = entity
  let moving = false
  let first = clips.count
  clips.total = 0
  for (let row = entity.Animator.first[entity.eid]; row; row = Playback.after[row]) {
    const node = nodeOf(entity, row)
    if (node.kind !== Kind.Clip) continue
    const layer = Group.layer[Playback.group[row]]
    let weight = 1
    for (let above = row; above; above = hostOf(entity, above)) weight *= Playback.weight[above]
    clips.total += weight
    if (motion ? node.motion.length > 0 : node.sampler !== undefined) {
      const index = addClip(slot, row, node, layer)
      clips.weight[index] = weight
      if (weight !== 0 && !motion) {
        clips.seconds[index] = toSampleTime(locateClip(entity, row, position), node.track).time
        moving ||= isRunning(entity, Playback.clock[row])
      }
    }
    const after = Playback.after[row]
    if (after && Group.layer[Playback.group[after]] === layer) continue
    scaleLayer(entity.store, entity.eid, layer, first)
    first = clips.count
    clips.total = 0
  }
  return moving
}

/** Writes the position of a clip within its cycle, at `entity.ahead`, into `position`. */
export function locateClip(entity: Entity, row: number, position: Position): Position {
  const { Playback } = entity
  const clock = Playback.clock[row]
  const { track } = nodeOf(entity, clock)
  position.time = Playback.time[clock] + Playback.rate[clock] * entity.ahead
  position.laps = Playback.laps[clock]
  if (Playback.flags[clock] & Flag.Skipping) {
    const skipped = Math.min(Math.floor(position.time / track.cycle), track.laps - 1 - position.laps)
    position.time -= skipped * track.cycle
    position.laps = Math.min(position.laps + skipped, MOST_LAPS) | 0
  }
  locate(position, Playback.flags[clock], track, nodeOf(entity, row).track)
  return position
}
