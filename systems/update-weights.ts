import { AnimatorFlag } from '../components/animator'
import { exclude, include, nextMember } from '../components/entity-set'
import type { Store } from '../components/store'
import { focusUnlessPlain } from './catch-up'
import { weighFades } from './fades'
import { isRunning } from './find-moment'
import { shareOut } from './read'
import { nodeOf } from './rows'

/**
 * Works out the final weights of entities that blend channels, where those may have changed. Frames do not blend, so
 * an entity that has nothing else costs nothing here: its weights are worked out when something asks for them.
 */
export function updateWeights(store: Store): void {
  if (store.Playback.share.length === 0) return
  const { dirty, fading } = store
  for (let word = 0; word < dirty.length; word++) fading[word] |= dirty[word]
  for (let eid = nextMember(fading, 0); eid >= 0; eid = nextMember(fading, eid + 1)) {
    focusUnlessPlain(store, eid)
    weighEntity(store)
  }
}

/** Works out the focused entity's final weights, and notes whether they and its channels go on changing. */
export function weighEntity(store: Store): void {
  const { Animator, Playback, focus } = store
  const { eid } = focus
  let fades = false
  let moves = false
  if (focus.library.channels.length > 0) {
    Animator.lineEnd[eid] = Infinity
    const runs = !(Animator.flags[eid] & AnimatorFlag.Paused) && Animator.speed[eid] !== 0
    fades = weighFades(store) && runs
    shareOut(store)
    for (let row = runs ? Animator.first[eid] : 0; row && !moves; row = Playback.after[row]) {
      const { lines, bent } = nodeOf(store, row)
      moves =
        (lines !== undefined || bent.length > 0) &&
        (fades || (Playback.share[row] > 0 && isRunning(store, Playback.clock[row])))
    }
  }
  if (fades && moves) include(store.fading, eid)
  else exclude(store.fading, eid)
  if (moves) include(store.moving, eid)
  else exclude(store.moving, eid)
}
