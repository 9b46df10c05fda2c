// What the focused entity is yet to play, as far as that can be known.
import { includes } from '../../components/entity-set'
import { Kind, type State } from '../../components/library'
import { Flag } from '../../components/playback'
import type { Store } from '../../components/store'
import { currentChild, firstChild, hostOf, nodeOf } from '../../systems/rows'

/** Whether a state, or any inside it, passes a test. */
export function holds(state: State, test: (state: State) => boolean): boolean {
  return test(state) || state.children.some((child) => holds(child.state, test))
}

/** A state and those that follow it by `next`, each once. */
export function chainFrom(state: State | undefined): State[] {
  const chain = new Set<State>()
  for (; state && !chain.has(state); state = state.next) chain.add(state)
  return [...chain]
}

export function queuedPlays({ Animator, Group, Queued, focus }: Store): { state: State; serial: number }[] {
  const plays = []
  for (let layer = Animator.layers[focus.eid]; layer; layer = Group.next[layer]) {
    for (let row = Group.queue[layer]; row; row = Queued.next[row]) {
      plays.push({ state: focus.library.states[Queued.state[row]], serial: Queued.serial[row] })
    }
  }
  return plays
}

export function isQueued({ Animator, Group, Queued, focus }: Store, serial: number): boolean {
  for (let layer = Animator.layers[focus.eid]; layer; layer = Group.next[layer]) {
    for (let row = Group.queue[layer]; row; row = Queued.next[row]) if (Queued.serial[row] === serial) return true
  }
  return false
}

/** The playbacks on layers that are not on their way out. */
export function livePlaybacks(store: Store): number[] {
  const rows = []
  for (let row = store.Animator.first[store.focus.eid]; row; row = store.Playback.after[row]) {
    if (!hostOf(store, row) && !(store.Playback.flags[row] & Flag.Outgoing)) rows.push(row)
  }
  return rows
}

/**
 * Whether a state that is not playing may yet start. For one that has just `finished`, coming round again in a ring or
 * a controller does not count, unless a parameter has changed that the controller has not seen.
 */
export function isUpcoming(store: Store, state: State, finished: boolean): boolean {
  const has = (other: State) => holds(other, (inner) => inner === state)
  const steered = includes(store.steered, store.focus.eid)

  const comesWithin = (row: number): boolean => {
    const node = nodeOf(store, row)
    if (node.kind === Kind.Controller) return (!finished || steered) && has(node.state)
    if (node.kind === Kind.Sequence) {
      const { slot } = nodeOf(store, currentChild(store, row))
      const again = !finished && store.Playback.laps[row] < node.track.laps - 1
      const step = store.Playback.flags[row] & Flag.Reversed ? -1 : 1
      if (node.children.some((child, i) => (again || (i - slot) * step > 0) && has(child.state))) return true
    }
    let child = firstChild(store, row)
    while (child && !comesWithin(child)) child = store.Playback.next[child]
    return child !== 0
  }
  const follows = (row: number) => {
    const playing = nodeOf(store, row).state
    if (store.Playback.flags[row] & Flag.Ended || (finished && chainFrom(state.next).includes(playing))) return false
    return chainFrom(playing.next).some(has)
  }
  const queued = queuedPlays(store).some((play) => chainFrom(play.state).some(has))
  return queued || livePlaybacks(store).some((row) => comesWithin(row) || follows(row))
}
