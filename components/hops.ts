import { emitterOf, type Binding } from './binding'
import { Type } from './events'
import { ancestor, StopKind } from './library'
import { resizeTable } from './table'

/** More stops than this at one position are crossed one by one. */
const WIDEST_HOP = 8

/** The words of a row of hops. */
export const enum Hop {
  /** The stop after the hop. */
  Next,
  /** The frame that the hop brings up, or −1 if the frame stays. */
  Frame,
  /** The `Type` of its first event or 0, and that event's index in `Store.emitters`. */
  Type,
  Emitter,
  /** The row whose first event is this hop's second, or 0. */
  More,
  /** The frame on the way to the stop, or −1 for none. */
  Shown,
  /** The indices of its node, and of the one at the top of its tree. */
  Node,
  Root,
  Count,
}

/**
 * The stops of all of a world's libraries, end to end, as the fast path reads them. A hop crosses a stop together with
 * the others at its position: typically a change of frame, and perhaps a marker or the wrap. Row 0 is "none".
 */
export function createHops() {
  return {
    capacity: 1,
    count: 1,
    /** The most events that one hop has. */
    widest: 0,
    /** The stop's position, and the length of its lap. */
    at: new Float64Array(1),
    cycle: new Float64Array(1),
    /** Seconds to the stop after the hop; NaN if the hop has a stop that is not plain. */
    gap: Float64Array.of(NaN),
    words: new Int32Array(Hop.Count),
  }
}

type Hops = ReturnType<typeof createHops>

/** Appends the hops of a library's stops. */
export function appendHops(hops: Hops, binding: Binding): void {
  const { firstHop } = binding
  const { stops, nodes } = binding.library
  hops.count += stops.length
  if (hops.count > hops.capacity) resizeTable(hops, Math.ceil(hops.count * 1.25))

  stops.forEach((first, index) => {
    const crossed = [index]
    let last = first
    while (last.gap === 0 && crossed.length <= WIDEST_HOP) {
      crossed.push(last.next)
      last = stops[last.next]
    }
    const plain = last.gap > 0 && crossed.every((stop) => stops[stop].plain)
    const heard = plain ? crossed.filter((stop) => stops[stop].kind !== StopKind.Frame) : []
    const { frame } = stops[last.next]
    const node = nodes[first.node]
    const row = firstHop + index
    hops.at[row] = first.at
    hops.cycle[row] = node.track.cycle
    hops.gap[row] = plain ? last.gap : NaN
    hops.widest = Math.max(hops.widest, heard.length)

    const words = hops.words.subarray(row * Hop.Count)
    words[Hop.Next] = firstHop + last.next
    words[Hop.Frame] = frame === first.frame ? -1 : frame
    words[Hop.Shown] = first.frame
    words[Hop.Node] = node.index
    words[Hop.Root] = ancestor(node, Infinity).index
    if (heard.length === 0) return
    const { kind, up, cue } = stops[heard[0]]
    const wraps = kind === StopKind.Wrap
    words[Hop.Type] = wraps ? Type.Loop : Type.Marker
    words[Hop.Emitter] = emitterOf(binding, ancestor(node, wraps ? node.depth : up), cue)
    words[Hop.More] = heard.length > 1 ? firstHop + heard[1] : 0
  })
}
