// An entity that was saved as solo rows gets them back without being a tree in between. `restoreExactly` then sets their clocks.
import { include } from '../../components/entity-set'
import { Kind, type Node } from '../../components/library'
import { Flag } from '../../components/playback'
import { SoloFlag } from '../../components/solo'
import { CLIP_FLAGS, clockIn, LIFE_FLAGS, MEMBER_FLAGS } from '../../systems/solo/implied'
import { addRow, clipOf, paceOf, runsBackward, SLOWEST_PACE } from '../../systems/solo/rows'
import { layerHasWeight } from '../../systems/tree/layers'
import { firstStop } from '../../systems/tree/track'
import { buildFade, restoreAngles, type Job } from './job'
import type { SavedLayer, SavedPlayback } from './saved'

/** The flags that a clip, a set, a sequence or a controller may have for this to take it. */
const PLAIN_FLAGS = Flag.Started | CLIP_FLAGS | LIFE_FLAGS | MEMBER_FLAGS

/**
 * Adds a row for each state on a layer whose states are unchanged. It returns `false` if the save must be laid over a tree,
 * as it must for a fade inside a state, or for anything that rows cannot hold.
 */
export function buildSoloLayer(job: Job, layer: number, { playbacks, current, queue }: SavedLayer): boolean {
  const { entity } = job
  const { Animator, Group, Solo, eid } = entity
  const index = Group.layer[layer]
  if (current < 0) return playbacks.length === 0 && queue.length === 0
  if (playbacks[current].fade?.target === 0 || (index === 0 && !layerHasWeight(entity, layer))) return false
  for (let i = 0; i < playbacks.length; i++) {
    const row = addRow(entity, index, i === current)
    if (!fillRow(job, row, playbacks[i])) return false
    if (i !== current) continue
    const clip = clipOf(entity, row)
    if (queue.length > 0 && clockIn(clip, clip.path[0]).kind === Kind.Sequence) return false
    Solo.flags[row] |= SoloFlag.Current
    if (index === 0 && !(Solo.flags[row] & Flag.Outgoing)) Animator.current[eid] = clip.path[0].state.index + 1
  }
  include(entity.store.starting, eid)
  return true
}

function fillRow(job: Job, row: number, root: SavedPlayback): boolean {
  const { entity, matches } = job
  const { Solo } = entity
  const speed = root.speed ?? (matches.nodes[root.place] as Node).state.speed
  let flags = root.flags & MEMBER_FLAGS
  let saved = root
  let node = matches.nodes[root.place]
  Solo.rounds[row] = 0
  for (; ; node = matches.nodes[saved.place]) {
    if (!node || !isPlain(node, saved)) return false
    if (node.depth === 0) flags = (flags & MEMBER_FLAGS) | (saved.flags & LIFE_FLAGS)
    if (node.kind === Kind.Clip) break
    if (saved.children?.list.length !== 1 || saved.children.goal >= 0) return false
    if (node.kind === Kind.Sequence) {
      const laps = saved.clock?.laps ?? -1
      if (laps < 0 || laps >= node.track.laps || runsBackward(entity, node, speed)) return false
      if (node.track.laps > 1) Solo.rounds[row] = laps
    }
    saved = saved.children.list[0]
  }

  const { track } = node
  const laps = saved.clock?.laps ?? -1
  const pace = paceOf(entity, node, speed)
  const backward = (saved.flags & Flag.Reversed) !== 0
  if (!node.solo || laps < 0 || laps >= track.laps || !(pace <= SLOWEST_PACE)) return false
  if (backward !== runsBackward(entity, node, speed) || (backward && track.pingpong && saved.flags & Flag.AtRest))
    return false
  // An endless loop ends only by being released, and a state is interrupted only as it falls quiet.
  if (flags & Flag.Ended && track.ends[0] === Infinity) return false
  if (flags & Flag.Interrupted && !(flags & Flag.Quiet)) return false
  Solo.flags[row] = flags | (saved.flags & CLIP_FLAGS)
  Solo.stop[row] = entity.binding.firstStop + firstStop(track, saved.flags, laps)
  Solo.laps[row] = laps
  Solo.pace[row] = pace
  Solo.level[row] = 0
  Solo.serial[row] = job.firstSerial + root.play
  Solo.speed[row] = speed
  Solo.weight[row] = root.weight
  Solo.fade[row] = buildFade(job, root.fade)
  restoreAngles(job, entity.store.angles.solo, row, saved)
  return true
}

/** Whether a playback has started, and differs from what its definition makes it only in what a row holds. */
function isPlain({ parent, depth }: Node, { flags, fade, weight, speed }: SavedPlayback): boolean {
  if (flags & ~PLAIN_FLAGS || (depth === 0 && !(flags & Flag.Started))) return false
  return !parent || (!fade && weight === 1 && speed === undefined && !(flags & MEMBER_FLAGS))
}
