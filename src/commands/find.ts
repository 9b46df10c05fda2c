// Finding the playbacks of the focused entity that a command means.
import { isMixer, type State } from '../../components/library'
import { Flag } from '../../components/playback'
import type { Store } from '../../components/store'
import { hostOf, nodeOf } from '../../systems/rows'

/** A mixer keeps a playback for each child, but one that it gives no weight has no influence. */
function hasInfluence(store: Store, row: number): boolean {
  for (let host = hostOf(store, row); host; row = host, host = hostOf(store, row)) {
    if (store.Playback.weight[row] === 0 && isMixer(nodeOf(store, host).kind)) return false
  }
  return true
}

/** The first playback of a state that has influence, from `row` on in the entity's list, or 0. */
function playbackFrom(store: Store, row: number, state: State): number {
  while (row && !(nodeOf(store, row).state === state && hasInfluence(store, row))) row = store.Playback.after[row]
  return row
}

export function firstPlayback(store: Store, state: State): number {
  return playbackFrom(store, store.Animator.first[store.focus.eid], state)
}

export function nextPlayback(store: Store, row: number): number {
  return playbackFrom(store, store.Playback.after[row], nodeOf(store, row).state)
}

/** The playback that stands for a state: the first that is not fading out, or else the newest. 0 without influence. */
export function mainPlayback(store: Store, state: State): number {
  let newest = 0
  for (let row = firstPlayback(store, state); row; row = nextPlayback(store, row)) {
    if (!isOutgoing(store, row)) return row
    newest = row
  }
  return newest
}

function isOutgoing(store: Store, row: number): boolean {
  while (row && !(store.Playback.flags[row] & Flag.Outgoing)) row = hostOf(store, row)
  return row !== 0
}

/** The playback on a layer that holds this one. */
export function rootOf(store: Store, row: number): number {
  while (hostOf(store, row)) row = hostOf(store, row)
  return row
}

/** Whether some layer remembers a state as the last that ended. */
export function endedLast({ Animator, Group, focus }: Store, state: State): boolean {
  let layer = Animator.layers[focus.eid]
  while (layer && Group.ended[layer] !== state.index + 1) layer = Group.next[layer]
  return layer !== 0
}

/** Whether a playback has reached its end, and not only while it was fading out. */
export function hasFinished({ Playback }: Store, row: number): boolean {
  return (Playback.flags[row] & (Flag.Ended | Flag.Interrupted)) === Flag.Ended
}
