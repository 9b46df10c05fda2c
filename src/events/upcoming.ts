// What an entity is yet to play, as far as that can be known.
import { includes } from '../../components/entity-set'
import { Kind, type State } from '../../components/library'
import { Flag } from '../../components/playback'
import type { Playing } from '../../components/playing'
import type { Entity } from '../../components/store'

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

export function queuedPlays({ store, library, eid }: Entity): { state: State; serial: number }[] {
  const { Animator, Group, Queued } = store
  const plays = []
  for (let layer = Animator.layers[eid]; layer; layer = Group.next[layer]) {
    for (let row = Group.queue[layer]; row; row = Queued.next[row]) {
      plays.push({ state: library.states[Queued.state[row]], serial: Queued.serial[row] })
    }
  }
  return plays
}

export function isQueued({ store, eid }: Entity, serial: number): boolean {
  const { Animator, Group, Queued } = store
  for (let layer = Animator.layers[eid]; layer; layer = Group.next[layer]) {
    for (let row = Group.queue[layer]; row; row = Queued.next[row]) if (Queued.serial[row] === serial) return true
  }
  return false
}

/** Those of a reading that are on a layer and not on their way out, and with `children` all inside those too. */
export function liveStates(first: Playing | undefined, children = false): Playing[] {
  const live = []
  for (let playing = first, stays = false; playing; playing = playing.after) {
    if (!playing.parent) stays = !(playing.flags & Flag.Outgoing)
    if (stays && (children || !playing.parent)) live.push(playing)
  }
  return live
}

/**
 * Whether a state that is not playing may yet start. For one that has just `finished`, coming round again in a ring or
 * a controller does not count, unless a parameter has changed that the controller has not seen.
 */
export function isUpcoming(entity: Entity, first: Playing | undefined, state: State, finished: boolean): boolean {
  const has = (other: State) => holds(other, (inner) => inner === state)
  const steered = includes(entity.store.steered, entity.eid)

  const comesWithin = ({ node, current, laps, flags }: Playing): boolean => {
    if (node.path.some((above) => above !== node && above.kind === Kind.Controller)) return false
    if (node.kind === Kind.Controller) return (!finished || steered) && has(node.state)
    if (node.kind !== Kind.Sequence || !current) return false
    const again = !finished && laps < node.track.laps - 1
    const step = flags & Flag.Reversed ? -1 : 1
    return node.children.some((child, i) => (again || (i - current.node.slot) * step > 0) && has(child.state))
  }
  const follows = ({ node, parent, flags }: Playing) => {
    if (parent || flags & Flag.Ended || (finished && chainFrom(state.next).includes(node.state))) return false
    return chainFrom(node.state.next).some(has)
  }
  const queued = queuedPlays(entity).some((play) => chainFrom(play.state).some(has))
  return queued || liveStates(first, true).some((playing) => comesWithin(playing) || follows(playing))
}
