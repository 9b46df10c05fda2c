// The curves of solo rows are sampled straight from their clocks.
import { AnimatorFlag } from '../../components/animator'
import { Flag } from '../../components/playback'
import type { Store } from '../../components/store'
import { locate, Position, toSampleTime } from '../tree/track'
import { addClip, clips, scaleLayer } from './clips'

const position = /* @__PURE__ */ new Position()

/** Lists a solo entity's clips with curves, by the weights last worked out. Tells whether any is running. */
export function listRows(store: Store, eid: number, slot: number): boolean {
  const { Animator, Solo, stops } = store
  const layered = Animator.flags[eid] & AnimatorFlag.Layered
  let moving = false
  let first = clips.count
  let total = 0
  for (let row = Animator.first[eid], next; row !== 0; row = next) {
    const stop = Solo.stop[row]
    const node = stops.node[stop]
    const layer = Solo.layer[row]
    const weight = Solo.weight[row]
    next = Solo.next[row]
    total += weight
    if (node.sampler !== undefined) {
      const wait = Solo.wait[row]
      let time = stops.at[stop]
      if (wait < Infinity) {
        time -= wait / Solo.pace[row]
        moving = true
      }
      if (!(time >= 0 && time <= node.track.length) || Solo.flags[row] & Flag.Reversed) {
        position.time = time
        position.laps = Solo.laps[row]
        locate(position, Solo.flags[row], node.track, node.track)
        time = toSampleTime(position, node.track).time
      }
      const index = addClip(slot, row, node, layer)
      clips.weight[index] = weight
      clips.seconds[index] = time
    }
    if (next !== 0 && Solo.layer[next] === layer) continue
    if (total > 1 || layered) {
      clips.total = total
      scaleLayer(store, eid, layer, first)
    }
    first = clips.count
    total = 0
  }
  return moving
}
