// How far a state has come, and what is ahead of it. A state left out is the base layer's current one.
import type { World } from 'bitecs'
import { AnimatorFlag } from '../../components/animator'
import { AnimationError } from '../../components/error'
import { hasClock, Kind } from '../../components/library'
import { EPSILON } from '../../components/limits'
import { Flag } from '../../components/playback'
import type { Playing } from '../../components/playing'
import { visit, type Entity } from '../../components/store'
import { show, suggest } from '../../components/suggest'
import { animatedStore } from '../../components/world'
import { mayHaveWindows, readPlaying } from '../../systems/solo/read'
import { timeToCover } from '../../systems/tree/ends'
import { thawOf } from '../../systems/tree/freeze'
import { locatePlaying, reporterIn, timekeeperIn } from '../../systems/tree/read'
import { endOn, lapLength, mirror, Position } from '../../systems/tree/track'
import { describeLibrary, findState, type StateRef } from '../library/handles'
import type { Registered } from '../library/register'
import { badArgument } from './arguments'
import { copyIn, currentOn } from './find'
import { lengthIn, lengthOf } from './length'

const position = /* @__PURE__ */ new Position()

/**
 * Seconds of one cycle at speed 1, whether or not the state plays. For a directional set or a mixer it is as it would play
 * now, and for a controller that of the state that it is in.
 */
export function getLength(world: World, eid: number, state?: StateRef): number {
  const entity = visit(animatedStore(world, eid), eid)
  if (state !== undefined) return lengthOf(entity, findState(entity.library, state))
  const current = currentOn(readPlaying(entity), 0)
  return current ? lengthIn(current) : 0
}

/** The cycles that a state has played, laps included: 2.5 is halfway through the third. 0 without influence. */
export function getProgress(world: World, eid: number, state?: StateRef): number {
  const playing = copyIn(visit(animatedStore(world, eid), eid), state)
  if (!playing) return 0
  const clock = timekeeperIn(playing)
  const { track, kind } = clock.node
  position.time = clock.time
  if (kind === Kind.Sequence) {
    locatePlaying(clock, position)
    if (clock.flags & Flag.Reversed) mirror(position, track)
  }
  const lap = lapLength(track, clock.laps)
  if (lap === 0) return reporterIn(clock).flags & Flag.Ended ? 1 : 0
  return clock.laps + Math.max(0, Math.min(position.time / lap, 1))
}

/**
 * Seconds of `dt` until a state's end at the present speed, a `freeze` included. It is `Infinity` for one that has no end or is paused, and 0 for
 * one that has ended or has no influence.
 */
export function getRemaining(world: World, eid: number, state?: StateRef): number {
  const entity = visit(animatedStore(world, eid), eid)
  const playing = copyIn(entity, state)
  const left = playing ? timeLeft(reporterIn(playing)) : 0
  const { flags, speed } = entity.Animator
  return (
    left && Math.max(0, thawOf(entity)) + (flags[eid] & AnimatorFlag.Paused ? Infinity : left / Math.abs(speed[eid]))
  )
}

/** In seconds of the entity's time. This is `timeToEnd` for a reading. */
function timeLeft(playing: Playing): number {
  if (playing.flags & Flag.Ended) return 0
  while (!hasClock(playing.node.kind)) playing = playing.current as Playing
  const { node, flags, laps, time, rate, current } = playing
  const { track, children } = node
  let end = endOn(track, flags, laps)
  if (end === Infinity && isReleased(playing)) end = track.cycle < Infinity ? track.cycle : 0
  if (node.kind !== Kind.Sequence || end === Infinity || !current) return timeToCover(end - time, rate)

  const step = flags & Flag.Reversed ? -1 : 1
  const { slot } = current.node
  const rest = end - (step < 0 ? track.cycle - track.offsets[slot] : track.offsets[slot + 1])
  if (rest < -EPSILON) return timeToCover(end - time, rate)
  // A release lets one endless child finish.
  let releases = flags & Flag.Released && current.node.track.ends[0] < Infinity ? 1 : 0
  for (let next = slot + step; next >= 0 && next < children.length; next += step) {
    if (children[next].track.ends[0] === Infinity && releases-- === 0) return Infinity
  }
  return timeLeft(current) + (rest > EPSILON ? rest / rate : 0)
}

function isReleased(clock: Playing): boolean {
  let host = reporterIn(clock).parent
  if (host?.node.kind !== Kind.Sequence) return false
  while (host && !(host.flags & Flag.Released)) host = host.parent
  return host !== undefined
}

/** Whether a window of this name is open, in any state and on any layer. */
export function isWindowOpen(world: World, eid: number, name: Registered<'event'>): boolean {
  const entity = visit(animatedStore(world, eid), eid)
  const { cues } = entity.library
  for (let playing = mayHaveWindows(entity) ? readPlaying(entity) : undefined; playing; playing = playing.after) {
    const { windows } = playing.node.track
    for (let bit = 0; playing.windows !== 0 && bit < windows.length; bit++) {
      if (playing.windows & (1 << bit) && cues[windows[bit].cue].name === name) return true
    }
  }
  for (let i = 1; i < cues.length; i++) if (cues[i].until && cues[i].name === name) return false
  throw unknownWindow(entity, name)
}

function unknownWindow({ library }: Entity, name: string): AnimationError {
  if (typeof name !== 'string') return badArgument('name', name, 'the name of a window')
  const cues = library.cues.slice(1)
  const windows = cues.flatMap((cue) => (cue.until ? cue.name : []))
  const hint = cues.some((cue) => cue.name === name) ? ': it is a marker, with no "until".' : suggest(name, windows)
  return new AnimationError('unknown-name', `No window ${show(name)} in ${describeLibrary(library)}${hint || '.'}`)
}
