import { html, nothing } from 'lit-html'
import { ANY, fadeBetween, findPair, setPair } from '../model/fades'
import { clamp, round } from '../model/numbers'
import { edit, look, studio } from '../model/studio'
import { showTime, snapTime, stepFrom, unitOf } from '../model/times'
import { player } from '../preview/player'
import { timelineOf } from '../preview/timeline'
import type { Transition } from '../preview/transition'
import { AXIS, handle, lane, place, playhead, ruler, scrubbing } from './axis'
import { iconButton, type Markup, type Option, refusalAt, row, select } from './fields'
import { stateOptions } from './state-list'
import { fadeRow, timeRow } from './time-fields'

export const nameOfSide = (name: string) => (name === ANY ? 'Any state' : name)

function weightLane({ samples, from, to }: Transition, side: 0 | 1): Markup {
  const points = samples.map(
    ({ time, weights }) => `${round(time / player.span, 4)},${round(1 - Math.min(1, weights[side]))}`,
  )
  const end = round((samples.at(-1)?.time ?? 0) / player.span, 4)
  const name = [from, to][side]
  const graph = html`<svg
    viewBox="0 0 1 1"
    preserveAspectRatio="none"
    role="img"
    aria-label="Weight of ${name}"
    @pointerdown=${scrubbing}
  >
    <polygon points="0,1 ${points.join(' ')} ${end},1" />
    <polyline points=${points.join(' ')} />
  </svg>`
  return lane(
    html`<small>${side ? 'to' : 'from'}</small><b title=${name}>${name}</b>`,
    graph,
    `weight-lane side-${side}`,
  )
}

function fadeHandles({ switchAt, latest, fade, from, to }: Transition): Markup {
  const { view, library, definition } = studio
  const timing = timelineOf(library, to)
  const given = findPair(definition, view.from, view.to)?.duration ?? fadeBetween(definition, from, to).fade
  const time = given === 'remaining' ? fade : given
  const start = handle(
    {
      label: 'Moment of the switch',
      className: 'fade',
      seconds: switchAt,
      until: switchAt + fade,
      text: showTime(switchAt),
      step: (steps) => switchAt + steps * 0.01,
      move: (seconds, fine) => look({ switchAt: clamp(round(seconds, fine ? 3 : 2), 0, latest) }),
    },
    html`<span>${fade > 0 ? showTime(round(fade)) : 'cut'}</span>`,
  )
  const end = handle({
    label: 'End of the fade',
    className: 'edge',
    seconds: switchAt + fade,
    text: showTime(given),
    step: (steps) => switchAt + stepFrom(time, steps, timing),
    move(seconds, fine) {
      const duration = snapTime(seconds - switchAt, unitOf(time), timing, fine)
      edit((present) => setPair(present, view.from, view.to, { duration }))
    },
  })
  return html`${start}${end}`
}

function transitionLanes(): Markup {
  const { transition } = player
  if (!transition) return nothing
  const { switchAt, fade } = transition
  return html`<div class="lanes">
      ${ruler()}${weightLane(transition, 0)}${lane(html`<small>fade</small>`, fadeHandles(transition), 'fade-lane')}${weightLane(transition, 1)}
      <div class="playhead-area"><i class="fade-band" style=${place(switchAt, switchAt + fade)}></i></div>
      ${playhead()}
    </div>
    ${refusalAt(AXIS)}`
}

export function transitionTab(): Markup {
  const cuts =
    studio.work.art?.kind === 'spine'
      ? ''
      : 'Frames cannot blend, so the picture changes at the switch; curves follow the weights.'
  return html`${transitionLanes()}
    <p class="help">Drag the bar to try another moment, and its right edge to set the fade. ${cuts}</p>`
}

/** The settings of the selected pair. */
export function pairPanel(): Markup {
  const { definition, library, view } = studio
  const { from, to } = view
  const pair = findPair(definition, from, to)
  const timing = timelineOf(library, player.transition?.to ?? view.state)
  const { fade, source } = fadeBetween(definition, from, to)
  const sides: Option<string>[] = [[ANY, nameOfSide(ANY)], ...stateOptions()]
  const set = (changes: Parameters<typeof setPair>[3]) => edit((present) => setPair(present, from, to, changes))
  const choose = (pair: { from?: string; to?: string }) => look({ ...pair, switchAt: undefined })
  const origin =
    source === 'default' ? 'Nothing names a fade here, so it is a cut.' : `It takes its fade from ${source}.`
  return html`<section>
    <h2>Transition ${iconButton('swap', 'Swap from and to', () => choose({ from: to, to: from }))}</h2>
    ${row(
      'From',
      'From',
      select('From', from, sides, (from) => choose({ from })),
    )}
    ${row(
      'To',
      'To',
      select('To', to, sides, (to) => choose({ to })),
    )}
    ${fadeRow({
      label: 'Fade',
      help: 'The fade for this pair. x and f are of the state that comes in. "remaining" lasts until the other one ends.',
      timing,
      value: pair?.duration,
      otherwise: fade,
      set: (duration) => set({ duration }),
    })}
    ${timeRow({
      label: 'Entry',
      help: 'Where the state that comes in starts, after this one only.',
      timing,
      value: pair?.startTime,
      set: (startTime) => (pair || startTime !== undefined) && set({ startTime }),
    })}
    <p class="help">${pair ? 'This pair has a fade of its own. Empty the box to remove it.' : origin}</p>
  </section>`
}
