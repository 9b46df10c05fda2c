import { include } from '../components/entity-set'
import { Flag } from '../components/playback'
import type { Store } from '../components/store'
import { weighFades } from './fades'
import { readClock, shareOut } from './read'
import { nodeOf } from './rows'
import { commitLayer, lanes, sample } from './sample'

/** A fade is integrated in pieces of at most this share of it. That is exact for linear fades of linear curves. */
const PIECES_PER_FADE = 256

/** Adds the movement over the next `focus.ahead` seconds, within which no clock meets a key, to the entity's root motion. */
export function gatherMotion(store: Store): void {
  const { focus } = store
  const { ahead } = focus
  const pieces = countPieces(store)
  for (let piece = 0; piece < pieces; piece++) {
    focus.ahead = (ahead * (piece + 0.5)) / pieces
    weighFades(store)
    shareOut(store)
    focus.target = (ahead * piece) / pieces
    focus.duration = (ahead * (piece + 1)) / pieces
    gatherPiece(store)
  }
  focus.ahead = ahead
}

function countPieces({ Animator, Playback, Group, Fade, focus }: Store): number {
  let fastest = 0
  for (let row = Animator.first[focus.eid]; row; row = Playback.after[row]) {
    if (Playback.fade[row]) fastest = Math.max(fastest, Fade.rate[Playback.fade[row]])
  }
  for (let layer = Animator.layers[focus.eid]; layer; layer = Group.next[layer]) {
    if (Group.factor[layer]) fastest = Math.max(fastest, Fade.rate[Group.factor[layer]])
    if (Group.presence[layer]) fastest = Math.max(fastest, Fade.rate[Group.presence[layer]])
  }
  return Math.max(1, Math.ceil(Math.min(1, fastest * focus.ahead) * PIECES_PER_FADE)) | 0
}

/** Blends the movement between `focus.target` and `focus.duration` seconds ahead, as channels are blended. */
function gatherPiece(store: Store): void {
  const { Playback, Group, focus } = store
  const { eid, library, binding } = focus
  const count = library.restingLanes.length
  lanes.value.fill(0, 0, count)
  let layer = library.layers[0]

  for (let row = store.Animator.first[eid]; row; row = Playback.after[row]) {
    const { motion, track } = nodeOf(store, row)
    if (motion.length === 0) continue
    if (Group.layer[Playback.group[row]] !== layer.index) commitLayer(count)
    layer = library.layers[Group.layer[Playback.group[row]]]

    focus.ahead = focus.target
    readClock(store, row)
    const from = focus.seconds
    const lapBefore = focus.laps
    focus.ahead = focus.duration
    readClock(store, row)
    const to = focus.seconds
    const sign = Playback.flags[Playback.clock[row]] & Flag.Reversed ? -1 : 1
    const skipped = track.pingpong ? 0 : Math.abs(focus.laps - lapBefore) * sign

    for (let i = 0; i < motion.length; i++) {
      const { lane } = motion[i]
      let moved = 0
      for (let term = 0; term < (skipped ? 4 : 2); term++) {
        focus.seconds = term === 0 ? to : term === 1 ? from : term === 2 ? track.length : 0
        sample(store, motion[i])
        moved += (term & 1 ? -focus.value : focus.value) * (term < 2 ? 1 : skipped)
      }
      const weight = Playback.share[row] * layer.lanes[lane]
      lanes.sum[lane] += weight * moved
      if (!layer.additive) lanes.cover[lane] += weight
    }
  }
  commitLayer(count)

  for (let i = 0; i < library.channels.length; i++) {
    if (library.channels[i].moves) binding.channels[i].motion[eid] += lanes.value[library.channels[i].lane]
  }
  include(store.displaced, eid)
}
