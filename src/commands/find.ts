// Finding, in a reading of what an entity plays, the states that a command or a getter means.
import { AnimatorFlag } from '../../components/animator'
import { isMixer, type State } from '../../components/library'
import { EPSILON } from '../../components/limits'
import { Flag } from '../../components/playback'
import type { Playing } from '../../components/playing'
import type { Entity } from '../../components/store'
import { mayPlay, readPlaying } from '../../systems/solo/read'
import { findState, type StateRef } from '../library/handles'

type Found = Playing | undefined

/** A mixer keeps all of its children, but one that it gives no weight has no influence. */
function hasInfluence(playing: Playing): boolean {
  for (let child = playing; child.parent; child = child.parent) {
    if (isMixer(child.parent.node.kind) && child.weight === 0) return false
  }
  return true
}

/** The first copy of a state that has influence, from `playing` on. */
export function copyOf(playing: Found, state: State): Found {
  while (playing && !(playing.node.state === state && hasInfluence(playing))) playing = playing.after
  return playing
}

/** The copy that stands for a state: the first that is not fading out, or else the newest. */
export function mainCopy(first: Found, state: State): Found {
  let newest: Found
  for (let copy = copyOf(first, state); copy; copy = copyOf(copy.after, state)) {
    if (!isOutgoing(copy)) return copy
    newest = copy
  }
  return newest
}

/** The copy that a getter means. Without a state, that is the base layer's current one. */
export function copyIn(entity: Entity, state: StateRef | undefined): Found {
  if (state === undefined) return currentOn(readPlaying(entity), 0)
  const found = findState(entity.library, state)
  return mayPlay(entity, found) ? mainCopy(readPlaying(entity), found) : undefined
}

function isOutgoing(playing: Found): boolean {
  while (playing && !(playing.flags & Flag.Outgoing)) playing = playing.parent
  return playing !== undefined
}

/** The newest copy of a state that plays by name on a layer. */
export function newestOn(first: Found, layer: number, state: State): Found {
  let newest: Found
  for (let playing = first; playing; playing = playing.after) {
    if (playing.node === state.root && playing.layer === layer) newest = playing
  }
  return newest
}

/** A layer's current state. */
export function currentOn(playing: Found, layer: number): Found {
  while (playing && (playing.layer !== layer || playing.parent || !playing.isCurrent)) playing = playing.after
  return playing
}

/** The state that a layer shows: its current one, or else its heaviest. The reading must have been weighed. */
export function shownOn(first: Found, layer: number): Found {
  let heaviest: Found
  for (let playing = first; playing; playing = playing.after) {
    if (playing.layer !== layer || playing.parent) continue
    if (playing.isCurrent) return playing
    if (!heaviest || playing.weight > heaviest.weight + EPSILON) heaviest = playing
  }
  return heaviest
}

/** The clip whose frame a state shows. */
export function clipIn(playing: Playing): Playing {
  while (playing.current) playing = playing.current
  return playing
}

/** The state on a layer that holds this one. */
export function rootOf(playing: Playing): Playing {
  while (playing.parent) playing = playing.parent
  return playing
}

/** Whether some layer remembers a state as the last that ended. */
export function endedLast({ Animator, Group, eid }: Entity, state: State): boolean {
  let layer = Animator.layers[eid]
  while (layer && Group.ended[layer] !== state.index + 1) layer = Group.next[layer]
  return layer !== 0
}

/** The state that a layer with no current one has ended with, unless another has been cut short on the base layer since. */
export function lastEnded({ Animator, Group, library, eid }: Entity, layer: number): State | undefined {
  return Animator.flags[eid] & AnimatorFlag.CutShort ? undefined : library.states[Group.ended[layer] - 1]
}

/** Whether a state has reached its end, and not only while it was fading out. */
export function hasFinished({ flags }: Playing): boolean {
  return (flags & (Flag.Ended | Flag.Interrupted)) === Flag.Ended
}
