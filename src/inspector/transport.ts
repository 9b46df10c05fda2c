// The buttons that pause, step and slow down, and which clock they act on.
import { type Clock, createGameClock, createEntityClock } from './clocks'
import { button, html, icon, setAttribute, setChildren, setPressed } from './dom'
import { subjectOf, type Inspection } from './inspection'

const RATES = [0.1, 0.25, 0.5, 1]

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
