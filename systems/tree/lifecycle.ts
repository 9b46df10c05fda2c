// How a playback goes: its windows close, it is interrupted, and at last it stops. Children go before their parents.
import { AnimatorFlag } from '../../components/animator'
import { Type } from '../../components/events'
import { Flag } from '../../components/playback'
import type { Entity } from '../../components/store'
import { dropFade } from './fades'
import { firstChild } from './rows'
import { showFrame } from './show-frame'
import { release, unlink } from './spawn'
import { closeWindows, report } from './windows'

export function closeAllWindows(entity: Entity, row: number): void {
  const { Playback } = entity
  for (let child = firstChild(entity, row); child; child = Playback.next[child]) closeAllWindows(entity, child)
  closeWindows(entity, row, -1)
}

function reportInterrupt(entity: Entity, row: number): void {
  const { Playback } = entity
  for (let child = firstChild(entity, row); child; child = Playback.next[child]) reportInterrupt(entity, child)
  const flags = Playback.flags[row]
  if (flags & Flag.Interrupted || (flags & Flag.Ended && !(flags & Flag.Unheard))) return
  Playback.flags[row] |= Flag.Interrupted
  if (flags & Flag.Started) report(entity, Type.Interrupt, row)
}

/** Silences a playback that is on its way out. */
export function interrupt(entity: Entity, row: number): void {
  closeAllWindows(entity, row)
  reportInterrupt(entity, row)
  entity.Playback.flags[row] |= Flag.Outgoing | Flag.Quiet
}

export function reportStop(entity: Entity, row: number): void {
  const { Playback } = entity
  for (let child = firstChild(entity, row); child; child = Playback.next[child]) reportStop(entity, child)
  if (Playback.flags[row] & Flag.Started) report(entity, Type.Stop, row)
}

/** Remembers whether the base layer's current state, which stops with these flags, was cut short. */
export function noteStop({ Animator, eid }: Entity, flags: number): void {
  Animator.flags[eid] &= ~AnimatorFlag.CutShort
  if (flags & Flag.Interrupted) Animator.flags[eid] |= AnimatorFlag.CutShort
}

/** Takes all influence from a playback on a layer or in a sequence or controller. `refresh` must follow. */
export function stopPlayback(entity: Entity, row: number): void {
  const { Animator, Playback, Group, eid } = entity
  const group = Playback.group[row]
  // In the middle of a long step this may be the last frame to show, and no `writePose` has seen it.
  if (!entity.commanded && Playback.flags[row] & Flag.Shown) showFrame(entity, row)
  interrupt(entity, row)
  if (row === Group.current[Animator.layers[eid]]) noteStop(entity, Playback.flags[row])
  reportStop(entity, row)
  unlink(entity, row)
  release(entity, row)
  if (!Group.first[group]) Group.presence[group] = dropFade(entity, Group.presence[group])
}

export function stopGroup(entity: Entity, group: number): void {
  while (entity.Group.first[group]) stopPlayback(entity, entity.Group.first[group])
}
