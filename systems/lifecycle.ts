// How a playback goes: its windows close, it is interrupted, and at last it stops. Children go before their parents.
import { Type } from '../components/events'
import { Flag } from '../components/playback'
import type { Store } from '../components/store'
import { dropFade } from './fades'
import { record } from './record'
import { firstChild } from './rows'
import { showFrame } from './show-frame'
import { release, unlink } from './tree'
import { closeWindows } from './windows'

export function closeAllWindows(store: Store, row: number): void {
  const { Playback } = store
  for (let child = firstChild(store, row); child; child = Playback.next[child]) closeAllWindows(store, child)
  if (Playback.windows[row]) closeWindows(store, row, -1)
}

function reportInterrupt(store: Store, row: number): void {
  const { Playback } = store
  for (let child = firstChild(store, row); child; child = Playback.next[child]) reportInterrupt(store, child)
  const flags = Playback.flags[row]
  if (flags & Flag.Interrupted || (flags & Flag.Ended && !(flags & Flag.Unheard))) return
  Playback.flags[row] |= Flag.Interrupted
  if (flags & Flag.Started) record(store, Type.Interrupt, row, 0, 0)
}

/** Silences a playback that is on its way out. */
export function interrupt(store: Store, row: number): void {
  closeAllWindows(store, row)
  reportInterrupt(store, row)
  store.Playback.flags[row] |= Flag.Outgoing | Flag.Quiet
}

export function reportStop(store: Store, row: number): void {
  const { Playback } = store
  for (let child = firstChild(store, row); child; child = Playback.next[child]) reportStop(store, child)
  if (Playback.flags[row] & Flag.Started) record(store, Type.Stop, row, 0, 0)
}

/** Takes all influence from a playback on a layer or in a sequence or controller. `refresh` must follow. */
export function stopPlayback(store: Store, row: number): void {
  const { Playback, Group } = store
  const group = Playback.group[row]
  // In the middle of a long step this may be the last frame to show, and no `writePose` has seen it.
  if (!store.focus.commanded && Playback.flags[row] & Flag.Shown) showFrame(store, row)
  interrupt(store, row)
  reportStop(store, row)
  unlink(store, row)
  release(store, row)
  if (!Group.first[group]) Group.presence[group] = dropFade(store, Group.presence[group])
}

export function stopGroup(store: Store, group: number): void {
  while (store.Group.first[group]) stopPlayback(store, store.Group.first[group])
}
