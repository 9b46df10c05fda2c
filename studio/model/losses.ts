// Names the work that a change would take away, so that the studio can ask first.
import type { EventDefinition, LibraryDefinition } from 'bitecs-animation'
import type { GridLayout } from 'bitecs-animation/sheets'
import { notesOf } from './notes'
import { type Fields, own, same } from './states'
import { showTime } from './times'

/** A library, and the states that its art gives. Whatever differs from those is someone's work. */
export interface Tuned {
  readonly definition: LibraryDefinition
  readonly states?: LibraryDefinition['states']
}

const LIBRARY_FIELDS = ['initial', 'fade', 'fades', 'aliases', 'parameters', 'channels', 'layers', 'faces']
const fieldOf = (target: object | undefined, key: string) => own(target as Record<string, unknown>, key)

function lostEvents(events: Fields['events'] = [], given: Fields['events'] = [], left: Fields['events'] = []) {
  const isIn = (list: readonly EventDefinition[], event: EventDefinition) => list.some((each) => same(each, event))
  const span = ({ at, until }: EventDefinition) => showTime(at) + (until === undefined ? '' : ` to ${showTime(until)}`)
  return events
    .filter((event) => !isIn(given, event) && !isIn(left, event))
    .map((event) => {
      const moved = left.find((each) => each.name === event.name && !isIn(events, each))
      const kind = event.until === undefined ? 'marker' : 'window'
      return `the ${kind} "${event.name}" at ${span(event)}${moved ? ` (it would be at ${span(moved)})` : ''}`
    })
}

function lostFields(state: Fields, given: Fields | undefined, left: Fields | undefined): string[] {
  const events = lostEvents(state.events, given?.events, left?.events)
  if (!given && !left) return ['the whole state', ...events]
  const fields = Object.entries(state).filter(
    ([key, value]) => key !== 'events' && !same(value, fieldOf(given, key)) && !same(value, fieldOf(left, key)),
  )
  return [...events, ...fields.map(([key]) => `its ${key}`)]
}

export function lossesOf({ definition, states }: Tuned, after: LibraryDefinition): string[] {
  const losses = Object.entries(definition.states).flatMap(([name, state]) => {
    const lost = lostFields(state, own(states, name), own(after.states, name))
    return lost.length > 0 ? `${name}: ${lost.join(', ')}` : []
  })
  const fields = LIBRARY_FIELDS.filter((key) => {
    const value = fieldOf(definition, key)
    return value !== undefined && !same(value, fieldOf(after, key))
  })
  if (fields.length > 0) losses.push(`The library's ${fields.join(', ')}`)
  const frames = Object.entries(notesOf(definition).marks ?? {}).filter(
    ([frame, marks]) => !same(marks, notesOf(after).marks?.[frame]),
  )
  if (frames.length > 0) losses.push(`What is drawn on frame ${frames.map(([frame]) => frame).join(', ')}`)
  return losses
}

export function lostClips(before: GridLayout | undefined, after: GridLayout | undefined): string[] {
  const clips = Object.entries(before?.states ?? {}).filter(([name, clip]) => !same(clip, own(after?.states, name)))
  const losses = clips.length > 0 ? [`The grid's clips ${clips.map(([name]) => name).join(', ')}`] : []
  if (before?.directions && !same(before.directions, after?.directions)) losses.push("The grid's directions")
  return losses
}
