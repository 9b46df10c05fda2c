// A save describes ghosts as the playbacks that they stand for. Their raw numbers, at the end of an entity's list, turn
// those back into ghosts.
import { AnimatorFlag } from '../../components/animator'
import { Kind } from '../../components/library'
import { Flag } from '../../components/playback'
import type { Store } from '../../components/store'
import { MOST_LAPS } from '../../systems/clock'
import { suitsGhosts } from '../../systems/cut'
import { GHOSTLY, hideGhosts, leaveAlone } from '../../systems/ghost-rows'
import { addGhost, firstGhost } from '../../systems/ghosts'
import { nodeOf } from '../../systems/rows'

/** What the rows of a cross-fade say of it. */
export interface CrossFade {
  readonly easing: number
  readonly outgoing: readonly { readonly node: number; readonly serial: number; readonly weight: number }[]
  /** How many raw numbers go with it. */
  readonly length: number
}

/** The raw numbers of the focused entity's ghosts, whose rows it takes away. */
export function describeGhosts(store: Store): number[] {
  const { Ghost } = store
  const first = firstGhost(store, store.focus.eid)
  if (!first) return []
  hideGhosts(store)
  const list = [Ghost.span[first], Ghost.wait[first]]
  for (let ghost = first; ghost; ghost = Ghost.next[ghost]) list.push(Ghost.time[ghost], Ghost.laps[ghost])
  return list
}

/** If the focused entity's rows end in a cross-fade that ghosts can stand for, takes its outgoing rows away. */
export function liftCrossFade(store: Store): CrossFade | undefined {
  const { Animator, Playback, Group, Fade, focus } = store
  let last = Animator.first[focus.eid]
  while (Playback.after[last]) last = Playback.after[last]
  const fade = Playback.fade[last]
  if (!last || !fade || Fade.from[fade] !== 0 || Fade.target[fade] !== 1) return undefined

  const outgoing = []
  for (let row = Group.first[Playback.group[last]]; row && row !== last; row = Playback.next[row]) {
    const { index, kind, track, state } = nodeOf(store, row)
    const leaves = (Playback.flags[row] & ~Flag.Derived) === GHOSTLY && Playback.fade[row]
    if (!leaves || kind !== Kind.Clip || track.ends[0] < Infinity || state.speed !== Playback.speed[last]) return
    outgoing.push({ node: index, serial: Playback.serial[row], weight: Fade.from[Playback.fade[row]] })
  }
  if (outgoing.length === 0 || Playback.next[last]) return undefined
  const easing = Fade.easing[fade]
  leaveAlone(store, last)
  return { easing, outgoing, length: 2 + 2 * outgoing.length }
}

/** Gives the focused entity, which is asleep again, its ghosts. Tells whether their numbers hold up. */
export function putGhosts(store: Store, { easing, outgoing }: CrossFade, list: readonly number[]): boolean {
  const { Animator, Ghost, focus } = store
  const { eid } = focus
  const [span, wait, ...clocks] = list
  focus.duration = span * Math.abs(Animator.speed[eid])
  const inRange = clocks.every((value, i) => value >= (i % 2 ? 0 : -0.01) && value <= (i % 2 ? MOST_LAPS : 1e15))
  if (!(Animator.flags[eid] & AnimatorFlag.Plain && suitsGhosts(store) && inRange && wait > 0 && wait <= span))
    return false

  outgoing.forEach(({ node, serial, weight }, i) => {
    focus.time = clocks[2 * i]
    focus.laps = clocks[2 * i + 1] | 0
    focus.value = weight
    addGhost(store, node, serial)
  })
  const first = Animator.ghost[eid]
  Ghost.span[first] = span
  Ghost.wait[first] = wait
  Ghost.easing[first] = easing
  return true
}
