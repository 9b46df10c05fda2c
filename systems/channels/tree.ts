// The channels of a tree.
import { Kind } from '../../components/library'
import { Flag } from '../../components/playback'
import type { Entity } from '../../components/store'
import { hostOf, isRunning, nodeOf } from '../tree/rows'
import { locate, MOST_LAPS, Position, toSampleTime } from '../tree/track'
import { addClip, finishBlend, finishLayer, startBlend } from './blend'
import { Clip } from './lanes'

const clip = /* @__PURE__ */ new Clip()
const position = /* @__PURE__ */ new Position()

/** Writes a tree's channels by the weights last worked out. Tells whether a clip with curves and weight is running. */
export function blendTree(entity: Entity): boolean {
  const { Playback, Group } = entity
  let moving = false
  startBlend(entity)
  for (let row = entity.Animator.first[entity.eid]; row; row = Playback.after[row]) {
    const node = nodeOf(entity, row)
    if (node.kind !== Kind.Clip) continue
    const layer = Group.layer[Playback.group[row]]
    weighClip(entity, row, clip)
    if (clip.weight !== 0 && node.samplers.length > 0) {
      clip.seconds = toSampleTime(locateClip(entity, row, position), node.track).time
      moving ||= isRunning(entity, Playback.clock[row])
    }
    addClip(entity, layer, node, row, clip)
    if (isLastOnLayer(entity, row)) finishLayer(entity, layer, clip)
  }
  finishBlend(entity)
  return moving
}

export function isLastOnLayer({ Playback, Group }: Entity, row: number): boolean {
  const after = Playback.after[row]
  return !after || Group.layer[Playback.group[after]] !== Group.layer[Playback.group[row]]
}

/** Gives `clip` a playback's weight in its layer, through its parents. */
export function weighClip(entity: Entity, row: number, clip: Clip): void {
  clip.weight = 1
  for (; row; row = hostOf(entity, row)) clip.weight *= entity.Playback.weight[row]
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
