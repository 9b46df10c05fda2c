import type { EventDefinition, Time } from 'bitecs-animation'
import { html, nothing } from 'lit-html'
import { type EventRef, setEvent, setEvents } from '../model/edits'
import { fieldsOf, freeName, isMixer } from '../model/states'
import { attempt, edit, look, studio } from '../model/studio'
import { amountIn, makeTime, showTime, snapTime, stepFrom, toSeconds, type Unit, unitOf } from '../model/times'
import { goTo, player } from '../preview/player'
import { AXIS, handle, lane } from './axis'
import { focusSoon, type Markup } from './fields'

/** The unit for a new time on the selected state: one that means the same on each of its children. */
export function naturalUnit(): Unit {
  const { chain, frames, length } = player.timeline
  const mixed = chain.some((name) => isMixer(fieldsOf(studio.definition, name)))
  return mixed && length > 0 && length < Infinity ? 'x' : frames.length > 0 ? 'f' : 's'
}

/** Adds a marker or a window to the selected state, by default at the playhead. */
export function addEvent(kind: 'marker' | 'window', seconds = player.time): void {
  const { state } = studio.view
  const { timeline } = player
  const { length, frames } = timeline
  const unit = naturalUnit()
  const breadth = Math.min(length, player.span) / 4
  const start = Math.max(0, Math.min(seconds, kind === 'window' ? length - breadth : length))
  const frame = Math.min(frames.length - 1, Math.floor(amountIn('f', start, timeline) + 1e-6))
  const at = unit === 'f' ? makeTime(frame, 'f') : snapTime(start, unit, timeline, false, 0, length)
  const soonest = Math.min(length, stepFrom(at, 1, timeline))
  const until = snapTime(toSeconds(at, timeline) + breadth, unit, timeline, false, soonest, length)

  const { events = [] } = fieldsOf(studio.definition, state)
  const name = freeName(
    kind,
    events.map(({ name }) => name),
  )
  attempt(AXIS, () => {
    edit((definition) =>
      setEvents(definition, state, () => [...events, { name, at, ...(kind === 'window' && { until }) }]),
    )
    look({ tab: 'timeline', event: { state, index: events.length } })
    focusSoon('[aria-label="Event name"]')
  })
}

export function removeEvent({ state, index }: EventRef): void {
  edit((definition) => setEvents(definition, state, (events) => events.toSpliced(index, 1)))
  look({ event: undefined })
  focusSoon('.ruler')
}

function eventLane(event: EventDefinition, ref: EventRef): Markup {
  const { timeline } = player
  const { name, at, until, actions = [] } = event
  const [start, end] = [at, until ?? at].map((time) => toSeconds(time, timeline))
  const selected = studio.view.event?.state === ref.state && studio.view.event.index === ref.index
  const shared = { select: () => look({ event: ref }), remove: () => removeEvent(ref) }
  const snap = (time: Time, seconds: number, fine: boolean, least: number, most: number) =>
    snapTime(seconds, unitOf(time), timeline, fine, least, most)
  /** The picture follows what is moved, so that one sees the frame that it lands on. */
  const apply = (changes: Partial<EventDefinition>, shown: Time) => {
    edit((definition) => setEvent(definition, ref, changes))
    player.playing = false
    goTo(toSeconds(shown, timeline))
  }

  const point = (key: 'at' | 'until', time: Time, label: string, className: string, least: number, most: number) =>
    handle({
      ...shared,
      label,
      className,
      seconds: toSeconds(time, timeline),
      text: showTime(time),
      step: (steps) => stepFrom(time, steps, timeline),
      move(seconds, fine) {
        const moved = snap(time, seconds, fine, least, most)
        apply({ [key]: moved }, moved)
      },
    })

  const bar = (until: Time) =>
    handle({
      ...shared,
      label: `Window ${name}`,
      className: 'window',
      seconds: start,
      until: end,
      text: `${showTime(at)} to ${showTime(until)}`,
      step: (steps) => stepFrom(at, steps, timeline),
      move(seconds, fine) {
        // It keeps its breadth in the unit of its start: so many frames stay so many frames, however long each is.
        const unit = unitOf(at)
        const amount = (time: number) => amountIn(unit, time, timeline) || 0
        const breadth = amount(end) - amount(start)
        const room =
          timeline.length < Infinity
            ? toSeconds(makeTime(Math.max(0, amount(timeline.length) - breadth), unit), timeline)
            : Infinity
        const moved = snap(at, seconds, fine, 0, room)
        const close = Math.min(timeline.length, toSeconds(makeTime(parseFloat(`${moved}`) + breadth, unit), timeline))
        apply({ at: moved, until: snap(until, close, true, toSeconds(moved, timeline), timeline.length) }, moved)
      },
    })

  const handles =
    until === undefined
      ? point('at', at, `Marker ${name}`, 'marker', 0, timeline.length)
      : [
          bar(until),
          point('at', at, `Start of ${name}`, 'edge', 0, end),
          point('until', until, `End of ${name}`, 'edge', start, timeline.length),
        ]
  const label = html`<button class="plain" tabindex="-1" title=${name} @click=${shared.select}>
    <span>${name}</span>
    ${actions.length > 0 ? html`<b class="count" title="Actions">${actions.length}</b>` : nothing}
    ${ref.state === studio.view.state ? nothing : html`<small>${ref.state}</small>`}
  </button>`
  return lane(label, handles, `event-lane ${selected ? 'selected' : ''}`)
}

/** A lane for each event of the selected state, and of the child whose frames are shown. */
export function eventLanes(): Markup[] {
  return player.timeline.chain.flatMap((state) =>
    (fieldsOf(studio.definition, state).events ?? []).map((event, index) => eventLane(event, { state, index })),
  )
}
