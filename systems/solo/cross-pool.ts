// The pooled rows: those of upper layers, and those that fade out or are blended. Most of their stops fire nothing.
import { include } from '../../components/entity-set'
import { Type } from '../../components/events'
import { EPSILON } from '../../components/limits'
import { Flag } from '../../components/playback'
import { SoloFlag } from '../../components/solo'
import { StopWord } from '../../components/stops'
import type { Store } from '../../components/store'

/** Counts down the pooled rows, and puts the entities of those that reach more than a change of frame in `Store.due`. */
export function countDownPool({ solos, due, Solo, stops }: Store, dt: number): void {
  const { wait, eid, stop, pace, flags } = Solo
  const { gap, words } = stops
  for (let row = solos.start, end = solos.count > 0 ? solos.end : 0; row < end; row++) {
    if ((wait[row] -= dt) > EPSILON) continue
    const type = words[stop[row] * StopWord.Count + StopWord.Type]
    const silent =
      type === 0 ||
      (type === Type.Marker && flags[row] & Flag.Quiet && !words[stop[row] * StopWord.Count + StopWord.More])
    if (!silent || !(wait[row] + gap[stop[row]] * pace[row] > EPSILON)) include(due, eid[row])
  }
}

/** Takes the pooled rows across the silent stops that no step has seen to. */
export function crossPool({ solos, dirty, Solo, stops }: Store): void {
  const { wait, eid, stop, pace, flags } = Solo
  const { gap, words } = stops
  for (let row = solos.start, end = solos.count > 0 ? solos.end : 0; row < end; row++) {
    // A tree that has just become solo can leave a row at a stop of any kind, for the next update to take.
    if (wait[row] > EPSILON || !(gap[stop[row]] > 0)) continue
    const first = stop[row] * StopWord.Count
    wait[row] += gap[stop[row]] * pace[row]
    stop[row] = words[first + StopWord.Next]
    const hidden = (flags[row] & (SoloFlag.Current | Flag.Outgoing)) === Flag.Outgoing
    if (!hidden && words[first + StopWord.Frame] >= 0) include(dirty, eid[row])
  }
}
