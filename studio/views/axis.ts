// What the timeline and the transition share: a ruler with a playhead, and handles that move along it.
import { html, nothing } from 'lit-html'
import { styleMap } from 'lit-html/directives/style-map.js'
import { range, round } from '../model/numbers'
import { attempt } from '../model/studio'
import { player, scrub } from '../preview/player'
import { drag } from './drag'
import type { Markup } from './fields'

/** The field at which a refused drag or nudge is explained. */
export const AXIS = 'axis'

/** Places an element on the axis, from one time to another. */
export function place(from: number, to?: number) {
  const percent = (seconds: number) => `${round((Math.min(seconds, player.span) / player.span) * 100)}%`
  return styleMap({
    left: percent(from),
    width: to === undefined ? undefined : percent(Math.min(to, player.span) - from),
  })
}

function trackOf(event: Event): DOMRect {
  return ((event.currentTarget as HTMLElement).closest('.track-area') as HTMLElement).getBoundingClientRect()
}

export function timeAt(event: MouseEvent, track = trackOf(event)): number {
  return ((event.clientX - track.left) / track.width) * player.span
}

/** Round values, about `count` of them, from `least` to `most`. */
export function ticks(least: number, most: number, count: number): number[] {
  const power = 10 ** Math.floor(Math.log10((most - least) / count))
  const step = [1, 2, 5, 10].map((each) => each * power).find((each) => (most - least) / each <= count) ?? power * 10
  const first = Math.ceil(least / step - 1e-9)
  return range(Math.floor(most / step + 1e-9) - first + 1).map((i) => round((first + i) * step, 9))
}

export function scrubbing(press: PointerEvent): void {
  const track = trackOf(press)
  if (press.button === 0) scrub(timeAt(press, track))
  drag(press, (event) => scrub(timeAt(event, track)))
}

/** The playhead, a frame on or back; without frames, a hundredth of a second. */
export function stepPlayhead(steps: number): void {
  const { time, timeline, transition } = player
  const starts = transition ? [] : timeline.edges.slice(0, -1)
  const frame = steps > 0 ? starts.find((edge) => edge > time + 1e-6) : starts.findLast((edge) => edge < time - 1e-6)
  scrub(starts.length > 0 ? (frame ?? starts.at(steps > 0 ? 0 : -1) ?? 0) : round(time + steps * 0.01, 2))
}

export function arrowSteps({ key }: KeyboardEvent): number {
  return key === 'ArrowRight' ? 1 : key === 'ArrowLeft' ? -1 : 0
}

export function lane(label: unknown, content: unknown, className = ''): Markup {
  return html`<div class="lane ${className}">
    <div class="lane-label">${label}</div>
    <div class="track-area">${content}</div>
  </div>`
}

export function ruler(): Markup {
  const key = (event: KeyboardEvent) => {
    if (arrowSteps(event)) stepPlayhead(arrowSteps(event))
    else if (event.key === 'Home' || event.key === 'End') scrub(event.key === 'Home' ? 0 : player.span)
    else return
    event.preventDefault()
  }
  const scale = html`<div
    class="ruler"
    role="slider"
    tabindex="0"
    aria-label="Playhead"
    aria-valuemin="0"
    aria-valuemax=${round(player.span)}
    aria-valuenow=${round(player.time)}
    @pointerdown=${scrubbing}
    @keydown=${key}
  >
    ${ticks(0, player.span, Math.max(4, (innerWidth - 600) / 75)).map((time) => html`<span style=${place(time)}>${time < player.span * 0.96 ? `${time}s` : ''}</span>`)}
  </div>`
  return lane(nothing, scale, 'ruler-lane')
}

export function playhead(): Markup {
  return html`<div class="playhead-area"><i class="playhead"></i></div>`
}

interface Handle {
  readonly label: string
  readonly className: string
  readonly seconds: number
  /** For a bar: where it ends. */
  readonly until?: number
  /** The value as it is kept, for screen readers and the tooltip. */
  readonly text: string
  /** `fine` is set while Shift is held, and `lift` is how many pixels a drag has gone up. */
  readonly move: (seconds: number, fine: boolean, lift?: number) => void
  /** Where some presses of an arrow key lead, in seconds. */
  readonly step: (steps: number) => number
  readonly select?: () => void
  readonly remove?: () => void
}

export function handle(
  { label, className, seconds, until, text, move, step, select, remove }: Handle,
  content?: unknown,
): Markup {
  const press = (down: PointerEvent) => {
    const track = trackOf(down)
    const offset = seconds - timeAt(down, track)
    drag(down, (event) =>
      attempt(AXIS, () => move(timeAt(event, track) + offset, event.shiftKey, down.clientY - event.clientY)),
    )
  }
  const key = (event: KeyboardEvent) => {
    const { shiftKey } = event
    if (arrowSteps(event)) attempt(AXIS, () => move(step(arrowSteps(event) * (shiftKey ? 0.1 : 1)), shiftKey))
    else if (remove && (event.key === 'Delete' || event.key === 'Backspace')) attempt(AXIS, remove)
    else return
    event.preventDefault()
  }
  return html`<div
    class="handle ${className}"
    style=${place(seconds, until)}
    role="slider"
    tabindex="0"
    title="${label}: ${text}"
    aria-label=${label}
    aria-valuemin="0"
    aria-valuemax=${round(player.span)}
    aria-valuenow=${round(seconds)}
    aria-valuetext=${text}
    @focus=${select}
    @pointerdown=${press}
    @keydown=${key}
  >
    ${content}
  </div>`
}
