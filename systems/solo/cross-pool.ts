// The pooled rows: those of upper layers, and those that fade out or are blended. Most of their stops fire nothing.
import { include } from '../../components/entity-set'
import { EPSILON } from '../../components/limits'
import { Flag } from '../../components/playback'
import { SoloFlag } from '../../components/solo'
import { StopWord, WRAPS } from '../../components/stops'
import type { Store } from '../../components/store'

/** Whether the stop that a row has reached fires nothing, and is the only one in this update. */
function isSilent({ Solo, stops }: Store, row: number): boolean {
  const stop = Solo.stop[row]
  const fires = stops.words[stop * StopWord.Count + StopWord.Type] !== 0 && !(Solo.flags[row] & Flag.Quiet)
  return !fires && Solo.wait[row] + stops.gap[stop] * Solo.pace[row] > EPSILON
}

/** Counts down the pooled rows, and puts the entities of those that reach more than a silent stop in `Store.due`. */
export function countDownPool(store: Store, dt: number): void {
  const { solos, due } = store
  const { wait, eid } = store.Solo
  for (let row = solos.start, end = solos.count > 0 ? solos.end : 0; row < end; row++) {
    if ((wait[row] -= dt) <= EPSILON && !isSilent(store, row)) include(due, eid[row])
  }
}

/** Takes the pooled rows across the silent stops that no step has seen to. */
export function crossPool(store: Store): void {
  const { solos, dirty } = store
  const { wait, eid, stop, pace, laps, flags } = store.Solo
  const { gap, words } = store.stops
  for (let row = solos.start, end = solos.count > 0 ? solos.end : 0; row < end; row++) {
    if (wait[row] > EPSILON || !isSilent(store, row)) continue
    const first = stop[row] * StopWord.Count
    wait[row] += gap[stop[row]] * pace[row]
    stop[row] = words[first + StopWord.Next]
    laps[row] += +((words[first + StopWord.Kind] & WRAPS) !== 0)
    const hidden = (flags[row] & (SoloFlag.Current | Flag.Outgoing)) === Flag.Outgoing
    if (!hidden && words[first + StopWord.Frame] >= 0) include(dirty, eid[row])
  }
}
