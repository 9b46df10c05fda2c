// Pausing, stepping and slowing down: the chosen entity by its own commands, or the whole game through its `dt`.
import { getSpeed, isPaused } from '../commands/getters'
import { pause, resume, setSpeed } from '../commands/transport'
import { subjectOf, type Inspection } from './inspection'
import { ADVANCE_TIME, profile, SYSTEMS } from './profile'

/** What the transport's buttons act on. */
export interface Clock {
  rate: number
  isPaused(): boolean
  setPaused(paused: boolean): void
  /** Pauses, and lets one update through. */
  step(): void
  /** Undoes whatever the panel did. */
  reset(): void
}

export function createGameClock() {
  let paused = false
  let steps = 0
  const clock = {
    rate: 1,
    isPaused: () => paused,
    setPaused(value: boolean) {
      paused = value
      steps = 0
    },
    step() {
      paused = true
      steps++
    },
    reset() {
      clock.setPaused(false)
      clock.rate = 1
    },
    scale(dt: number) {
      if (paused && steps === 0) return 0
      if (paused) steps--
      return dt * clock.rate
    },
  }
  return clock
}

export function createEntityClock(inspection: Inspection) {
  const { world, store } = inspection
  /** Whether the panel paused the entity, and not the game. */
  let held = false
  let steps = 0
  let stepping = false
  /** While it is slowed: the speed that the game gave it, and the one that it has. */
  let slowed: { own: number; given: number } | undefined

  /** The game may set the speed at any time, so this runs before every update. */
  function applyRate(eid: number): void {
    if (!slowed && clock.rate === 1) return
    const speed = getSpeed(world, eid)
    const own = speed === slowed?.given ? slowed.own : speed
    slowed = clock.rate === 1 ? undefined : { own, given: own * clock.rate }
    setSpeed(world, eid, own * clock.rate)
  }

  const clock: Clock = {
    rate: 1,
    isPaused() {
      const subject = subjectOf(inspection)
      return subject !== undefined && isPaused(world, subject.eid)
    },
    setPaused(paused) {
      const subject = subjectOf(inspection)
      held = paused && (held || !clock.isPaused())
      steps = 0
      if (subject && paused) pause(world, subject.eid)
      else if (subject) resume(world, subject.eid)
    },
    step() {
      if (!clock.isPaused()) clock.setPaused(true)
      steps++
    },
    reset() {
      const subject = subjectOf(inspection)
      if (held) clock.setPaused(false)
      clock.rate = 1
      if (subject) applyRate(subject.eid)
      slowed = undefined
      steps = 0
    },
  }

  const destroy = profile(store, (system) => {
    const ends = system === SYSTEMS.length && stepping
    const subject = (ends || system === ADVANCE_TIME) && subjectOf(inspection)
    stepping &&= !ends
    if (!subject) return
    if (ends) return pause(world, subject.eid)
    applyRate(subject.eid)
    stepping = steps > 0
    if (!stepping) return
    steps--
    resume(world, subject.eid)
  })
  return { clock, destroy }
}
