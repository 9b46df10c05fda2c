import { StopKind, type Stop } from './library'
import { Type } from './event-queue'
import { resizeTable } from './table'

/** More stops than this at one position are crossed one by one. */
const WIDEST_HOP = 8

/**
 * The stops of all of a world's libraries, end to end, as the fast path reads them. A hop crosses a stop together with
 * the others at its position: typically a change of frame, and perhaps a marker or the wrap. Row 0 is "none".
 */
export function createHops() {
  return {
    capacity: 1,
    count: 1,
    /** The stop's position. */
    at: new Float64Array(1),
    /** Seconds to the stop after the hop; NaN if the hop has a stop that is not plain. */
    gap: Float64Array.of(NaN),
    /** That stop. */
    next: new Int32Array(1),
    /** The frame that the hop brings up, or −1 if the frame stays. */
    frame: new Int32Array(1),
    /** Its first row in the table of events, or 0. */
    event: new Int32Array(1),
  }
}

/** The events of hops. Row 0 is "none". */
export function createHopEvents() {
  return {
    capacity: 1,
    count: 1,
    /** The most events that one hop has. */
    widest: 0,
    type: new Uint8Array(1),
    /** Index into `Store.bindings`. */
    library: new Uint16Array(1),
    /** As it is recorded: the cue, or 1 for a lap. */
    cue: new Int32Array(1),
    /** How many nodes up the event's state is, at most. */
    up: new Uint8Array(1),
    /** 1 if the hop has another event, in the next row. */
    more: new Uint8Array(1),
  }
}

type Hops = ReturnType<typeof createHops>
type HopEvents = ReturnType<typeof createHopEvents>

/** Appends the hops of a library's stops, and returns the index of the first. */
export function appendHops(hops: Hops, events: HopEvents, stops: readonly Stop[], library: number): number {
  const base = hops.count
  hops.count += stops.length
  if (hops.count > hops.capacity) resizeTable(hops, Math.ceil(hops.count * 1.25))

  stops.forEach((first, index) => {
    const crossed = [first]
    let last = first
    while (last.gap === 0 && crossed.length <= WIDEST_HOP) crossed.push((last = stops[last.next]))
    const plain = last.gap > 0 && crossed.every((stop) => stop.plain)
    const { frame } = stops[last.next]
    const heard = plain ? crossed.filter(({ kind }) => kind !== StopKind.Frame) : []
    hops.gap[base + index] = plain ? last.gap : NaN
    hops.at[base + index] = first.at
    hops.next[base + index] = base + last.next
    hops.frame[base + index] = frame === first.frame ? -1 : frame
    hops.event[base + index] = heard.length && events.count

    events.widest = Math.max(events.widest, heard.length)
    for (const stop of heard) {
      if (events.count === events.capacity) resizeTable(events, events.capacity * 2)
      const row = events.count++
      const wraps = stop.kind === StopKind.Wrap
      events.type[row] = wraps ? Type.Loop : Type.Marker
      events.library[row] = library
      events.cue[row] = wraps ? 1 : stop.cue
      events.up[row] = wraps ? 255 : stop.up
      events.more[row] = stop === heard.at(-1) ? 0 : 1
    }
  })
  return base
}
