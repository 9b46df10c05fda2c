// The channels of solo rows, sampled straight from their clocks.
import { Flag } from '../../components/playback'
import type { Entity } from '../../components/store'
import { clipOf, nextIn, readPosition } from '../solo/rows'
import { locate, Position, toSampleTime } from '../tree/track'
import { addClip, finishBlend, finishLayer, startBlend } from './blend'
import { Clip } from './lanes'

const clip = /* @__PURE__ */ new Clip()
const position = /* @__PURE__ */ new Position()

/** Writes a solo entity's channels by the weights last worked out. Tells whether a clip with curves is running. */
export function blendRows(entity: Entity): boolean {
  const { Solo } = entity
  let moving = false
  startBlend(entity)
  for (let row = entity.Animator.first[entity.eid]; row !== 0; row = Solo.next[row]) {
    const node = clipOf(entity, row)
    const { track } = node
    clip.weight = Solo.weight[row]
    if (node.samplers.length > 0) {
      const { time } = readPosition(entity, row, position)
      if (!(time >= 0 && time <= track.length) || Solo.flags[row] & Flag.Reversed) {
        locate(position, Solo.flags[row], track, track)
        toSampleTime(position, track)
      }
      clip.seconds = position.time
      if (Solo.wait[row] < Infinity) moving = true
    }
    addClip(entity, Solo.layer[row], node, row, clip)
    if (nextIn(entity, row) === 0) finishLayer(entity, Solo.layer[row], clip)
  }
  finishBlend(entity)
  return moving
}
