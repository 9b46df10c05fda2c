import { include } from '../../components/entity-set'
import { Flag } from '../../components/playback'
import type { Entity } from '../../components/store'
import { weighTree } from '../tree/fades'
import { nodeOf } from '../tree/rows'
import { isMirrored } from '../tree/sides'
import { Position, toSampleTime } from '../tree/track'
import { clips, endOfLayer } from './clips'
import { Progress } from './easing'
import { closeLayer, laneCovers, laneSums, laneValues } from './lanes'
import { sample } from './sample'
import { listTree, locateClip } from './tree'

/** A fade is integrated in pieces of at most this share of it. That is exact for linear fades of linear curves. */
const PIECES_PER_FADE = 256

const position = /* @__PURE__ */ new Position()
const start = /* @__PURE__ */ new Progress()
const end = /* @__PURE__ */ new Progress()
/** Where a piece starts and ends, in seconds from where the rows stand. */
class Piece {
  from = NaN
  to = NaN
}

const piece = /* @__PURE__ */ new Piece()

/** Adds a tree's movement up to `entity.ahead`, before which no clock meets a key, to its root motion. */
export function gatherMotion(entity: Entity): void {
  const { ahead } = entity
  const count = countPieces(entity)
  for (let i = 0; i < count; i++) {
    piece.from = (ahead * i) / count
    piece.to = (ahead * (i + 1)) / count
    gatherPiece(entity, piece)
  }
  entity.ahead = ahead
  include(entity.store.displaced, entity.eid)
}

function countPieces({ Animator, Playback, Group, Fade, eid, ahead }: Entity): number {
  let fastest = 0
  for (let row = Animator.first[eid]; row; row = Playback.after[row]) {
    if (Playback.fade[row]) fastest = Math.max(fastest, Fade.rate[Playback.fade[row]])
  }
  for (let layer = Animator.layers[eid]; layer; layer = Group.next[layer]) {
    if (Group.factor[layer]) fastest = Math.max(fastest, Fade.rate[Group.factor[layer]])
    if (Group.presence[layer]) fastest = Math.max(fastest, Fade.rate[Group.presence[layer]])
  }
  return Math.max(1, Math.ceil(Math.min(1, fastest * ahead) * PIECES_PER_FADE)) | 0
}

/** Blends the movement within a piece as channels are blended, by the weights at its middle. */
function gatherPiece(entity: Entity, piece: Piece): void {
  const { library, binding, eid } = entity
  const width = library.restingLanes.length
  entity.ahead = (piece.from + piece.to) / 2
  weighTree(entity)
  listTree(entity, 0, true)
  laneValues.fill(0, 0, width)
  for (let i = 0; i < clips.count; closeLayer(width)) {
    for (const end = endOfLayer(i); i < end; i++) addMotion(entity, i, piece)
  }
  clips.count = 0
  for (let i = 0; i < library.channels.length; i++) {
    if (library.channels[i].moves) binding.channels[i].motion[eid] += laneValues[library.channels[i].lane]
  }
}

/** Adds the movement of one of the listed clips to its layer. */
function addMotion(entity: Entity, clip: number, piece: Piece): void {
  const { Playback } = entity
  const row = clips.row[clip]
  const layer = entity.library.layers[clips.layer[clip]]
  const { motion, track } = nodeOf(entity, row)
  entity.ahead = piece.from
  const from = toSampleTime(locateClip(entity, row, position), track).time
  const lapBefore = position.laps
  entity.ahead = piece.to
  const to = toSampleTime(locateClip(entity, row, position), track).time
  const direction = Playback.flags[Playback.clock[row]] & Flag.Reversed ? -1 : 1
  const skipped = track.cycle > track.length ? 0 : Math.abs(position.laps - lapBefore) * direction

  for (let i = 0; i < motion.length; i++) {
    const { sampler, sign, mirroredSign } = motion[i]
    const { lane } = sampler.curves[0]
    start.value = from
    end.value = to
    let moved = sample(entity, sampler, end).value - sample(entity, sampler, start).value
    start.value = 0
    end.value = track.length
    if (skipped) moved += (sample(entity, sampler, end).value - sample(entity, sampler, start).value) * skipped
    const weight = clips.weight[clip] * layer.lanes[lane]
    laneSums[lane] += weight * moved * (isMirrored(entity, nodeOf(entity, row)) ? mirroredSign : sign)
    if (!layer.additive) laneCovers[lane] += weight
  }
}
