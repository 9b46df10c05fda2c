import type { Time } from 'bitecs-animation'
import { html, nothing } from 'lit-html'
import { setState } from '../model/edits'
import { fieldsOf } from '../model/states'
import { edit, studio } from '../model/studio'
import { showTime, snapTime, stepFrom, toSeconds, unitOf } from '../model/times'
import { player } from '../preview/player'
import { thumbnailsOf } from '../preview/thumbnails'
import { AXIS, handle, lane, place, playhead, ruler, scrubbing, timeAt } from './axis'
import { addEvent, eventLanes, naturalUnit } from './event-lanes'
import { type Markup, refusalAt } from './fields'

/** With more frames than this, each is too narrow for a picture; and with ten times as many, for a box. */
const MOST_PICTURES = 60

function frameStrip(): Markup | Markup[] {
  const { frames, edges, length, clip } = player.timeline
  if (frames.length === 0 || frames.length > MOST_PICTURES * 10) {
    return html`<div class="frame whole" style=${place(0, length || player.span)}>
      ${fieldsOf(studio.definition, clip).animation ?? clip}
    </div>`
  }
  const pictures = frames.length <= MOST_PICTURES ? thumbnailsOf(studio.work.art, frames) : []
  return frames.map(
    (_, i) =>
      html`<div class="frame" style=${place(edges[i], edges[i + 1])}>
        ${pictures[i] ? html`<img src=${pictures[i]} alt="" draggable="false" />` : nothing}
        ${frames.length <= MOST_PICTURES ? html`<span>${i}</span>` : nothing}
      </div>`,
  )
}

/** The state's start and end, with what lies outside them dimmed. */
function trims(): Markup {
  const { timeline, span } = player
  const { state } = studio.view
  const { startTime, endTime } = fieldsOf(studio.definition, state)
  if (timeline.length === 0 || timeline.length === Infinity) return nothing

  const trim = (key: 'startTime' | 'endTime', label: string, given: Time | undefined, usual: number) => {
    const time = given ?? snapTime(usual, naturalUnit(), timeline, true, usual, usual)
    const seconds = toSeconds(time, timeline)
    const move = (to: number, fine: boolean) => {
      const moved = snapTime(to, unitOf(time), timeline, fine, 0, span)
      // Either setting changes how the state behaves even at its usual place, so a handle that is put back leaves none.
      const value = Math.abs(toSeconds(moved, timeline) - usual) < 1e-9 ? undefined : moved
      edit((definition) => setState(definition, state, { [key]: value }))
    }
    const className = `trim ${key} ${given === undefined ? 'unset' : ''}`
    return html`<div class="shade" style=${key === 'startTime' ? place(0, seconds) : place(seconds, span)}></div>
      ${handle({ label, className, seconds, text: showTime(time), move, step: (steps) => stepFrom(time, steps, timeline) })}`
  }
  return html`${trim('startTime', 'Start of the state', startTime, 0)}${trim('endTime', 'End of the state', endTime, timeline.length)}`
}

export function timelineTools(): Markup {
  return html`<button title="Add a marker at the playhead (M)" @click=${() => addEvent('marker')}>
      <i class="swatch marker"></i>Add marker
    </button>
    <button title="Add a window at the playhead (W)" @click=${() => addEvent('window')}>
      <i class="swatch window"></i>Add window
    </button>`
}

export function timelineTab(): Markup {
  const { clip, length } = player.timeline
  const lanes = eventLanes()
  const label = html`<b title=${clip}>${clip}</b><small>${length < Infinity ? showTime(length) : 'endless'}</small>`
  const strip = html`<div class="frames" @pointerdown=${scrubbing}>${frameStrip()}</div>
    ${trims()}`
  const invitation = html`<div class="invitation" @dblclick=${(event: MouseEvent) => addEvent('marker', timeAt(event))}>
    ${
      lanes.length > 0
        ? 'Drag or use ← → to move, with Shift for finer steps. Double-click here for another marker.'
        : 'A marker tells the game of a moment, such as a footstep. A window opens and closes, as a hitbox does. Double-click to add a marker.'
    }
  </div>`
  return html`<div class="lanes">
      <div class="lanes-head">${ruler()}${lane(label, strip, 'frame-lane')}</div>
      ${lanes}${lane(nothing, invitation, 'last-lane')}${playhead()}
    </div>
    ${refusalAt(AXIS)}`
}
