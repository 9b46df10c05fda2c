// What changes on every frame is written straight into the page, so that playing redraws no panel.
import { currentChild, getWeight } from 'bitecs-animation'
import { html, render } from 'lit-html'
import { repeat } from 'lit-html/directives/repeat.js'
import { setText } from '../dom'
import { round } from '../model/numbers'
import { studio } from '../model/studio'
import { amountIn } from '../model/times'
import { type LogLine, player } from '../preview/player'

let shownLog: readonly LogLine[] | undefined

function clockText(): string {
  const { time, timeline, transition } = player
  const seconds = `${time.toFixed(2)}s`
  if (transition || !(timeline.length > 0 && timeline.length < Infinity)) return seconds
  return `${seconds}  ${amountIn('x', time, timeline).toFixed(2)}x  ${Math.floor(amountIn('f', time, timeline) + 1e-4)}f`
}

export function showLive(root: HTMLElement): void {
  const { time, span, run, log } = player
  const all = (selector: string) => root.querySelectorAll<HTMLElement>(selector)
  for (const line of all('.playhead')) line.style.left = `${round(Math.min(1, time / span) * 100, 2)}%`
  for (const clock of all('.clock')) setText(clock, clockText())
  for (const bar of all('[data-weight]')) {
    bar.style.scale = `${round(getWeight(run.world, run.eid, bar.dataset.weight ?? ''))} 1`
  }
  for (const node of all('[data-child]')) {
    node.classList.toggle('active', node.dataset.child === currentChild(run.world, run.eid, studio.view.state))
  }
  if (log === shownLog) return
  shownLog = log
  const line = ({ kind, text }: LogLine) => html`<li><b class=${kind}>${kind}</b> ${text}</li>`
  for (const list of all('.fired'))
    render(
      repeat(log, ({ id }) => id, line),
      list,
    )
}
