import type { Focus } from '../components/focus'
import { EPSILON } from '../components/limits'
import { hasClock, Kind, StopKind, type Node } from '../components/library'
import { Flag } from '../components/playback'
import type { Store } from '../components/store'
import { firstStop } from './clock'
import { findChildEnd, findEnd, timeToReach } from './ends'
import { layerHasWeight } from './fades'
import { timeToQueued } from './queue'
import { currentChild, hostOf, reachOf, reporterOf } from './rows'

/** What can be due. Those that fall at the same time are taken in this order. */
export const enum Moment {
  /** A clock has skipped its surplus laps. */
  Land,
  /** A clock has been put inside windows. */
  Opening,
  /** A frame, a marker or the edge of a window. */
  Cue,
  End,
  Queue,
  NextChild,
  Exit,
  /** A lap is over. */
  Lap,
  /** A state that plays once is over. */
  Expire,
  Fade,
  LayerFade,
  /** A controller looks for a hand-over. */
  Check,
  None,
}

/** Seconds to a horizon that is never reached, and yet is finite. */
const FAR = 1e30

/** Offers `focus.value` as the time until a moment. */
function offer(focus: Focus, moment: Moment, row: number): void {
  const { value, until } = focus
  if (value < focus.horizon) focus.horizon = value
  if (value < until - EPSILON || (value <= until + EPSILON && moment < focus.moment)) {
    focus.until = value
    focus.moment = moment
    focus.row = row
  }
}

/** Finds what is due next for the focused entity, whose rows must be up to date, and what the fast path may do till then. */
export function findMoment(store: Store): void {
  const { Animator, Playback, Group, Fade, focus } = store
  const { eid } = focus
  const { nodes } = focus.library
  focus.until = focus.horizon = Infinity
  focus.moment = Moment.None
  focus.lead = 0
  focus.restless = focus.skipping = false
  let covered = false

  for (let row = Animator.first[eid]; row; row = Playback.after[row]) {
    const node = nodes[Playback.node[row]]
    const flags = Playback.flags[row]
    const fade = Playback.fade[row]
    if (fade) {
      focus.value = (1 - Fade.progress[fade]) / Fade.rate[fade]
      offer(focus, Moment.Fade, row)
      // Without a current state the layer shows its heaviest, which may change at any time.
      focus.restless ||= !Group.current[Playback.group[row]]
    }
    if (flags & (Flag.Check | Flag.Opening)) {
      focus.value = 0
      offer(focus, flags & Flag.Opening ? Moment.Opening : Moment.Check, row)
    }
    if (node.motion.length > 0) focus.restless ||= isRunning(store, Playback.clock[row])
    if (flags & Flag.Follower || !hasClock(node.kind)) continue

    if (flags & Flag.Shown && node.kind === Kind.Clip) {
      if (Group.layer[Playback.group[row]] > 0) covered ||= node.track.edges.length > 0
      else if (!(flags & Flag.Muted) && isHeard(store, row, node)) focus.lead = row
    }
    if (node.kind === Kind.Sequence) offerSequence(store, row, node)
    else offerClock(store, row, node)
  }

  for (let layer = Animator.layers[eid]; layer; layer = Group.next[layer]) offerLayer(store, layer)
  if (covered || !layerHasWeight(store, Animator.layers[eid])) focus.lead = 0
}

/** Whether a shown clip fires all that is on its track. */
function isHeard(store: Store, row: number, { depth }: Node): boolean {
  return depth === 0 || (reachOf(store, row) === depth && store.Playback.weight[row] > 0)
}

/** Whether a clock's position changes with time. */
export function isRunning(store: Store, clock: number): boolean {
  const { Playback, focus } = store
  const { track } = focus.library.nodes[Playback.node[clock]]
  const over = Playback.laps[clock] >= track.laps - 1 && Playback.time[clock] >= track.lastCycle
  return Playback.rate[clock] > 0 && !over
}

/** The stop that a clock meets next. One that is not shown passes over changes of frame, and if muted over events. */
export function nextStop({ Playback, focus }: Store, row: number): number {
  const cursor = Playback.cursor[row]
  const flags = Playback.flags[row]
  if (flags & Flag.Shown) return cursor
  return flags & Flag.Muted ? focus.library.stops[cursor].skipMuted : focus.library.stops[cursor].skip
}

function offerStop(store: Store, row: number): void {
  const { focus } = store
  const { kind, at } = focus.library.stops[nextStop(store, row)]
  const { horizon } = focus
  focus.seconds = at
  timeToReach(store, row)
  offer(focus, kind < StopKind.Exit ? Moment.Cue : kind === StopKind.Exit ? Moment.Exit : Moment.Lap, row)
  if (row === focus.lead) focus.horizon = horizon
}

function offerClock(store: Store, row: number, node: Node): void {
  if (store.Playback.flags[row] & Flag.Skipping) offerLanding(store, row, node)
  else offerStop(store, row)
  // Most clips are endless loops played by name, and those cannot end.
  if (node.parent || node.track.ends[0] < Infinity) offerEnd(store, row, node)
}

function offerEnd(store: Store, row: number, { track }: Node): void {
  const { Playback, focus } = store
  if (!(Playback.flags[row] & Flag.Decisive)) return
  const reporter = reporterOf(store, row)
  const flags = Playback.flags[reporter]
  if (!(flags & Flag.Ended)) findEnd(store, row)
  else if (track.once && !(flags & Flag.Outgoing) && !hostOf(store, reporter)) {
    focus.seconds = track.total - Playback.laps[row] * track.cycle
  } else return
  timeToReach(store, row)
  offer(focus, flags & Flag.Ended ? Moment.Expire : Moment.End, row)
}

/** A sequence's clock cannot pass the end of its current child before that child has ended. */
function offerSequence(store: Store, row: number, node: Node): void {
  const { Playback, focus } = store
  // Even with nothing ahead of it, its clock must be kept.
  focus.horizon = Math.min(focus.horizon, FAR)
  const childEnded = Playback.flags[currentChild(store, row)] & Flag.Ended
  const isLast = findChildEnd(store, row)
  const limit = childEnded && isLast ? Infinity : focus.time - EPSILON
  const stop = focus.library.stops[nextStop(store, row)]
  if (childEnded || stop.at < limit) offerStop(store, row)

  findEnd(store, row)
  const early = focus.seconds < node.track.cycle - EPSILON && !(Playback.flags[reporterOf(store, row)] & Flag.Ended)
  if (limit === Infinity || (early && (childEnded || focus.seconds < limit))) offerEnd(store, row, node)
  focus.value = 0
  if (childEnded && !isLast) offer(focus, Moment.NextChild, row)
}

/** A skipping clock lands after the last whole lap of the step, or before a lap that differs from the others. */
function offerLanding(store: Store, row: number, { track }: Node): void {
  const { Playback, focus } = store
  const { stops } = focus.library
  const laps = Playback.laps[row]
  const reach = Playback.time[row] + (focus.remaining + EPSILON) * Playback.rate[row]
  let whole = Math.min(Math.floor(reach / track.cycle), track.laps - 1 - laps)
  for (let i = firstStop(track, Playback.flags[row], laps); stops[i].kind !== StopKind.Wrap; i++) {
    if (stops[i].kind === StopKind.Exit && stops[i].detail >= laps) whole = Math.min(whole, stops[i].detail - laps)
  }
  focus.skipping = true
  focus.seconds = whole * track.cycle
  timeToReach(store, row)
  focus.value = Math.min(focus.value, focus.remaining)
  offer(focus, Moment.Land, row)
}

function offerLayer(store: Store, layer: number): void {
  const { Group, Fade, focus } = store
  if (Group.queue[layer]) {
    timeToQueued(store, layer)
    offer(focus, Moment.Queue, layer)
  }
  for (let i = 0; i < 2; i++) {
    const fade = i ? Group.presence[layer] : Group.factor[layer]
    if (!fade || Fade.rate[fade] === 0) continue
    focus.value = (1 - Fade.progress[fade]) / Fade.rate[fade]
    offer(focus, Moment.LayerFade, layer)
  }
}
