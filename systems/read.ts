// Reading an entity as it is now, while its rows stand at an earlier moment. None of this affects what happens next.
import { Kind } from '../components/library'
import { Flag } from '../components/playback'
import type { Store } from '../components/store'
import { focusOn } from './catch-up'
import { mirror, MOST_LAPS } from './clock'
import { weighFades, weighLayer } from './fades'
import { lapsOf, readLead } from './lead'
import { currentChild, nodeOf } from './rows'
import { timekeeperOf } from './seek'
import { childRange } from './sequence'

/** Focuses an entity and works out its weights, and its shares too if the world has them. */
export function readEntity(store: Store, eid: number): void {
  focusOn(store, eid)
  weighFades(store)
  if (store.Playback.share.length) shareOut(store)
}

/** Works out the focused entity's final weights from those within groups. A layer's total above 1 is scaled to 1. */
export function shareOut(store: Store): void {
  const { Group, focus } = store
  const { share, weight, group, inner, after } = store.Playback
  for (let row = store.Animator.first[focus.eid]; row;) {
    const layer = group[row]
    let total = 0
    let end = row
    for (; end && Group.layer[group[end]] === Group.layer[layer]; end = after[end]) {
      const host = Group.host[group[end]]
      share[end] = host ? weight[end] * share[host] : weight[end]
      if (!inner[end]) total += share[end]
    }
    weighLayer(store, layer)
    const scale = focus.value / Math.max(1, total)
    for (; row !== end; row = after[row]) share[row] *= scale
  }
}

/** Sets `focus.laps` and `focus.time` to how far a clock has come in its direction of play. */
export function readTravel(store: Store, clock: number): void {
  const { Animator, Playback, focus } = store
  focus.laps = lapsOf(store, clock)
  if (clock === Animator.lead[focus.eid]) readLead(store, clock)
  else focus.time = Playback.time[clock] + Playback.rate[clock] * focus.ahead
  if (!(Playback.flags[clock] & Flag.Skipping)) return

  const { track } = nodeOf(store, clock)
  const skipped = Math.min(Math.floor(focus.time / track.cycle), track.laps - 1 - focus.laps)
  focus.time -= skipped * track.cycle
  focus.laps = Math.min(focus.laps + skipped, MOST_LAPS) | 0
}

/**
 * Sets `focus.time` to a playback's position within its cycle, and `focus.laps` to its lap. For a clip,
 * `focus.seconds` is the time to sample, which differs on a ping-pong's way back.
 */
export function readClock(store: Store, row: number): void {
  const { Playback, focus } = store
  const node = nodeOf(store, row)
  const clock = node.kind === Kind.Clip ? Playback.clock[row] : timekeeperOf(store, row)
  const source = nodeOf(store, clock)
  readTravel(store, clock)
  if (Playback.flags[clock] & Flag.Reversed) mirror(store, source.track)
  if (source.kind === Kind.Sequence) readSequence(store, clock)

  const { track } = node.kind === Kind.Clip ? node : source
  const lap = focus.laps >= track.laps - 1 ? track.lastCycle : track.cycle
  const time = track === source.track ? focus.time : focus.time * (track.cycle / source.track.cycle)
  focus.time = focus.seconds = Math.max(0, Math.min(time, lap))
  // With frames the way back is shorter than the way out. Curves cover it all the same, so that they never jump.
  if (focus.time > track.length) focus.seconds = (track.length * (lap - focus.time)) / (lap - track.length)
}

function readSequence(store: Store, row: number): void {
  const { focus } = store
  const { laps } = focus
  const { offsets } = nodeOf(store, row).track
  const child = currentChild(store, row)
  const { slot } = nodeOf(store, child)
  const { track } = nodeOf(store, timekeeperOf(store, child))
  readClock(store, child)
  const position = focus.time + (track.ends[0] < Infinity ? focus.laps * track.cycle : 0)
  childRange(store, child)
  const share = focus.value ? Math.max(0, Math.min(1, (position - focus.seconds) / focus.value)) : 0
  focus.time = offsets[slot] + share * (offsets[slot + 1] - offsets[slot])
  focus.laps = laps
}
