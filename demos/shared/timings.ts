import { byId, element } from './dom'
import { addMeter } from './panel'

/** Milliseconds over which the figures are averaged. */
const PERIOD = 500
/** A full bar is one frame at 60 Hz. */
const BUDGET = 1000 / 60

/** Adds a table of times to the panel. The function returned fills it for some steps, and gives their timed frame. */
export function addTimings() {
  const table = byId('panel').appendChild(element('div'))

  return (steps: Readonly<Record<string, (dt: number) => void>>): ((dt: number) => void) => {
    table.replaceChildren()
    const rows = Object.entries(steps).map(([name, run]) => ({ run, show: addMeter(name, table), spent: 0 }))
    const showTotal = addMeter('Total', table)
    let frames = 0
    let since = -Infinity

    function report(): void {
      let total = 0
      for (const row of rows) {
        const mean = row.spent / frames
        row.show(mean / BUDGET, `${mean.toFixed(mean < 100 ? 2 : 0)} ms`)
        total += mean
        row.spent = 0
      }
      showTotal(total / BUDGET, `${total.toFixed(total < 100 ? 2 : 0)} ms`)
      frames = 0
      since = performance.now()
    }

    return (dt) => {
      for (const row of rows) {
        const start = performance.now()
        row.run(dt)
        row.spent += performance.now() - start
      }
      frames++
      if (performance.now() - since > PERIOD) report()
    }
  }
}
