// Pausing, stepping and slowing down: the chosen entity by its own commands, or the whole game through its `dt`.
import { getSpeed, isPaused } from '../commands/getters'
import { pause, resume, setSpeed } from '../commands/transport'
import { button, html, icon, setAttribute, setChildren, setPressed } from './dom'
import { subjectOf, type Inspection } from './inspection'
import { ADVANCE_TIME, profile, SYSTEMS } from './profile'

const RATES = [0.1, 0.25, 0.5, 1]

/** What the transport's buttons act on. */
interface Clock {
  rate: number
  isPaused(): boolean
  setPaused(paused: boolean): void
  /** Pauses, and lets one update through. */
  step(): void
  /** Undoes whatever the panel did. */
  reset(): void
}

function createGameClock() {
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

function createEntityClock(inspection: Inspection) {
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

export function createTransport(inspection: Inspection) {
  const { act } = inspection
  const game = createGameClock()
  const entity = createEntityClock(inspection)
  let clock: Clock = entity.clock

  const faces = { pause: icon('pause'), resume: icon('resume') }
  const toggle = button('Pause', faces.pause, () => act(() => clock.setPaused(!clock.isPaused())))
  const step = button('Step one update', icon('step'), () => act(() => clock.step()))
  const rates = RATES.map((rate) => button(`Speed ${rate}×`, `${rate}×`, () => act(() => (clock.rate = rate))))
  const scope = button('Pause, step and slow the whole game', 'Whole game', () =>
    act(() => {
      const { rate } = clock
      const paused = clock.isPaused()
      clock.reset()
      clock = clock === game ? entity.clock : game
      clock.rate = rate
      if (paused) clock.setPaused(true)
    }),
  )
  scope.hidden = true
  const element = html('div', { class: 'transport', role: 'group', 'aria-label': 'Transport' }, toggle, step)
  element.append(html('span', { class: 'segments' }, ...rates), scope)

  return {
    element,
    update() {
      const paused = clock.isPaused()
      const idle = clock !== game && !subjectOf(inspection)
      for (const control of [toggle, step, ...rates]) control.disabled = idle
      setChildren(toggle, [paused ? faces.resume : faces.pause])
      for (const name of ['title', 'aria-label']) setAttribute(toggle, name, paused ? 'Resume' : 'Pause')
      toggle.classList.toggle('on', paused)
      rates.forEach((control, i) => setPressed(control, RATES[i] === clock.rate))
      setPressed(scope, clock === game)
    },
    /** The choice appears once the game shows that it will obey it. */
    scale(dt: number) {
      if (scope.hidden) scope.hidden = false
      return game.scale(dt)
    },
    releaseEntity: entity.clock.reset,
    destroy() {
      game.reset()
      entity.destroy()
    },
  }
}
