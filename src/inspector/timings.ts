import { createBar, html, setText } from './dom'
import type { Inspection, Section } from './inspection'
import { ADVANCE_TIME, profile, SYSTEMS } from './profile'

/** Milliseconds to average over. Browsers round their clocks, so one update alone says little. */
const PERIOD = 500

const formatTime = (ms: number) => `${ms.toFixed(ms < 1 ? 3 : ms < 10 ? 2 : 1)} ms`

/** The time that each system takes, for the whole world. */
export function createTimings({ store }: Inspection): Section & { destroy(): void } {
  const spent = new Float64Array(SYSTEMS.length + 1)
  let running = SYSTEMS.length
  let since = 0
  let updates = 0
  let shownAt = -Infinity
  const destroy = profile(store, (system) => {
    const now = performance.now()
    spent[running] += now - since
    since = now
    running = system
    if (system === ADVANCE_TIME) updates++
  })

  const rows = SYSTEMS.map((name) => ({ name, bar: createBar('time'), value: html('span', { class: 'number' }, '–') }))
  const summary = html('p', { class: 'note' }, 'No update has run yet.')
  const lines = rows.map(({ name, bar, value }) =>
    html('div', { class: 'timing' }, html('span', {}, name), bar.element, value),
  )

  function update(): void {
    if (updates === 0 || performance.now() - shownAt < PERIOD) return
    shownAt = performance.now()
    const total = spent.subarray(0, SYSTEMS.length).reduce((sum, time) => sum + time)
    rows.forEach(({ bar, value }, i) => {
      bar.set(spent[i] / total || 0)
      setText(value, formatTime(spent[i] / updates))
    })
    let animators = 0
    for (const library of store.Animator.library) if (library) animators++
    const counts = { animators, playbacks: store.solos.count + store.playbacks.count, events: store.fired.count }
    const parts = Object.entries(counts).map(
      ([name, n]) => `${n.toLocaleString('en')}\u00a0${n === 1 ? name.slice(0, -1) : name}`,
    )
    setText(summary, [formatTime(total / updates), ...parts].join(' · '))
    spent.fill(0)
    updates = 0
  }

  return { title: 'Time per update', body: html('div', {}, ...lines, summary), update, destroy }
}
