// The commonest change of state in a sprite game: from one endless clip to another, with no fade.
import { AnimatorFlag, Tally } from '../components/animator'
import { include } from '../components/entity-set'
import { Type } from '../components/events'
import { Kind, Unit, type Node, type Transition } from '../components/library'
import { Flag } from '../components/playback'
import type { Store } from '../components/store'
import { fadeBetween, findPair } from './choose-fade'
import { skipsFrame, startLead } from './lead'
import { recordNode } from './record'
import { nodeOf } from './rows'
import { nextSerial } from './switch-state'

/**
 * Does what `switchState` would, if the focused entity is plain and a node of the same parent can simply take over its
 * lead's row. The entity sleeps on. Tells whether it could; if not, nothing has changed.
 */
export function cut(store: Store, node: Node, edge?: Transition): boolean {
  const { Animator, Playback, focus } = store
  const { eid, binding } = focus
  const row = Animator.lead[eid]
  if (!(Animator.flags[eid] & AnimatorFlag.Plain) || !canTakeOver(store, row, node)) return false

  const old = nodeOf(store, row)
  const serial = Playback.serial[row]
  const next = node.parent ? serial : nextSerial(store)
  store.tracer?.transition(eid, old, node, 0, store.request.cause, edge)
  recordNode(store, Type.Interrupt, binding, old, serial, 0, 0)
  recordNode(store, Type.Start, binding, node, next, 0, 0)
  recordNode(store, Type.Stop, binding, old, serial, 0, 0)

  Playback.node[row] = node.index
  Playback.serial[row] = Animator.tally[eid * Tally.Count + Tally.Serial] = next
  Playback.flags[row] = (Playback.flags[row] & Flag.Derived) | Flag.Started | Flag.Fresh | Flag.AtRest
  Animator.tally[eid * Tally.Count + Tally.Laps] = 0
  Animator.hop[eid] = binding.firstHop + node.track.firstStops[0]
  startLead(store)
  include(store.starting, eid)
  include(store.dirty, eid)
  return true
}

/** Whether a node would start at once, from its beginning and at the same pace, and then run for ever. */
function canTakeOver(store: Store, lead: number, { kind, parent, state, track }: Node): boolean {
  const { request } = store
  const old = nodeOf(store, lead)
  if (kind !== Kind.Clip || parent !== old.parent || track.ends[0] < Infinity || track.edges.length === 0) return false
  if (state.speed !== old.state.speed || !Number.isNaN(request.speed) || skipsFrame(store, track.firstStops[0]))
    return false
  if (request.startTime ?? state.startTime ?? findPair(store, old.state, state)?.startTime) return false
  const fade = fadeBetween(store, old.state, state)
  return !fade || (fade.amount === 0 && fade.unit !== Unit.Remaining)
}
