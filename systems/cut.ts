// The commonest change of state in a sprite game: from one endless clip to another.
import { AnimatorFlag, Tally } from '../components/animator'
import { include } from '../components/entity-set'
import { Type } from '../components/events'
import { Unit, type Node, type Transition } from '../components/library'
import { Flag } from '../components/playback'
import type { Store } from '../components/store'
import { fadeBetween, findPair, measureFade } from './choose-fade'
import { LONGEST_WAIT } from './count-down'
import { hasGhostOf, leaveGhost } from './ghosts'
import { leadFlags, startLead } from './lead'
import { recordNode } from './record'
import { nodeOf } from './rows'
import { nextSerial } from './switch-state'

/** Seconds. Well clear of the tolerance within which a fade counts as none. */
const SHORTEST_FADE = 1e-6

/**
 * Does what `switchState` would, if the focused entity is plain and a node of the same parent can simply take over its
 * lead's row. The entity sleeps on. Tells whether it could; if not, nothing has changed.
 */
export function cut(store: Store, node: Node, edge?: Transition): boolean {
  const { Animator, Playback, focus } = store
  const { eid, binding } = focus
  const row = Animator.lead[eid]
  if (!(Animator.flags[eid] & AnimatorFlag.Plain)) return false
  const old = nodeOf(store, row)
  if (!canTakeOver(store, old, node)) return false
  const fade = fadeBetween(store, old.state, node.state)
  if (fade?.unit === Unit.Remaining) return false
  if (fade !== undefined) measureFade(store, fade, 0, node)
  const fades = fade !== undefined && focus.duration > 0
  if (fades ? !canFade(store, row, node, edge) : Animator.flags[eid] & AnimatorFlag.Haunted) return false
  const serial = Playback.serial[row]
  const next = node.parent ? serial : nextSerial(store)
  store.tracer?.transition(eid, old, node, 0, store.request.cause, edge)
  recordNode(store, Type.Interrupt, binding, old, serial, 0, 0)
  recordNode(store, Type.Start, binding, node, next, 0, 0)
  focus.easing = store.request.easing ?? node.state.easing
  if (fades) leaveGhost(store, old, serial)
  else recordNode(store, Type.Stop, binding, old, serial, 0, 0)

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

/** Whether a node would start from its beginning and at the same pace, and then run for ever. */
function canTakeOver(store: Store, old: Node, { cuts, parent, state }: Node): boolean {
  const { request } = store
  if (!cuts || parent !== old.parent || state.speed !== old.state.speed || !Number.isNaN(request.speed)) return false
  return (request.startTime ?? findPair(store, old.state, state)?.startTime) === undefined
}

/** Whether the lead can fade out as a ghost: silent, under way, and with no copy to resume. Sets `focus.time` to its time. */
function canFade(store: Store, lead: number, node: Node, edge: Transition | undefined): boolean {
  const old = nodeOf(store, lead)
  if (old === node || old.state.eventsWhileFading || edge?.interruptible === false) return false
  return suitsGhosts(store) && !hasGhostOf(store, node) && !(leadFlags(store, lead) & (Flag.Fresh | Flag.AtRest))
}

/** Whether a countdown can time a fade of `focus.duration` for the focused entity. */
export function suitsGhosts({ Animator, focus }: Store): boolean {
  const span = focus.duration / Math.abs(Animator.speed[focus.eid])
  return Math.min(span, focus.duration) >= SHORTEST_FADE && span <= LONGEST_WAIT
}
