import { emitterOf, type Binding } from './binding'
import { Type } from './events'
import { ancestor, StopKind, type CompiledLibrary, type Node, type Stop, type Track } from './library'
import { resizeTable } from './table'

/** More stops than this at one position are crossed one by one. */
const MOST_TOGETHER = 8

export const KIND_MASK = 15

/** Where a stop's track ends, in its direction. */
export const enum Ending {
  /** At this very stop, just before it is crossed. */
  Here = 16,
  /** At an `endTime`, which has no stop. */
  Early = 32,
}

/** The words of a row. All but the last describe crossing the stop together with the others at its position. */
export const enum StopWord {
  /** The first stop at the next position. */
  Next,
  /** The frame that comes up, or −1 if the frame stays. */
  Frame,
  /** The `Type` of the first event or 0, and that event's index in `Store.emitters`. */
  Type,
  Emitter,
  /** The row whose first event is the second of this one, or 0. */
  More,
  /** If the first event is the edge of a window, that window's bit. */
  Window,
  /** The stop's `StopKind`, with `Ending` bits. */
  Kind,
  Count = 8,
}

/** The stops of all of a world's libraries, end to end, as solo rows read them. Row 0 is "none". */
export function createStops() {
  return {
    capacity: 1,
    count: 1,
    /** The stop as its library has it, and the node whose track it is on. */
    stop: [undefined as never] as Stop[],
    node: [undefined as never] as Node[],
    /** Its position. For the stop that is never reached, that of the one before. */
    at: new Float64Array(1),
    /** Seconds to the next position; NaN unless this one has only changes of frame, markers, windows and an endless loop's wrap. */
    gap: Float64Array.of(NaN),
    words: new Int32Array(StopWord.Count),
  }
}

function isPlain({ nodes }: CompiledLibrary, { kind, node }: Stop): boolean {
  return kind === StopKind.Wrap ? nodes[node].track.laps === Infinity : kind < StopKind.Exit
}

function endingOf({ ends, total, lastCycle }: Track, { kind, at }: Stop, wraps: boolean): number {
  if (ends[0] !== total) return Ending.Early
  return !wraps && kind >= StopKind.Exit && at >= lastCycle ? Ending.Here : 0
}

/** Writes the stops of a library, from its `firstStop` on. */
export function appendStops(table: ReturnType<typeof createStops>, binding: Binding): void {
  const { firstStop, library } = binding
  const { stops, nodes } = library
  const gapAfter = ({ kind, at, next }: Stop) => stops[next].at - (kind === StopKind.Wrap ? 0 : at)
  table.count = Math.max(table.count, firstStop + stops.length)
  if (table.count > table.capacity) resizeTable(table, Math.ceil(table.count * 1.25))

  stops.forEach((first, index) => {
    const crossed = [index]
    let last = first
    while (gapAfter(last) === 0 && crossed.length <= MOST_TOGETHER) {
      crossed.push(last.next)
      last = stops[last.next]
    }
    const plain =
      gapAfter(last) > 0 && gapAfter(last) < Infinity && crossed.every((stop) => isPlain(library, stops[stop]))
    const heard = plain ? crossed.filter((stop) => stops[stop].kind !== StopKind.Frame) : []
    const { frame } = stops[last.next]
    const row = firstStop + index
    table.at[row] = first.kind === StopKind.Never ? table.at[row - 1] : first.at
    table.gap[row] = plain ? gapAfter(last) : NaN

    const words = table.words.subarray(row * StopWord.Count)
    words[StopWord.Next] = firstStop + last.next
    words[StopWord.Frame] = frame === first.frame ? -1 : frame
    const node = (table.node[row] = nodes[first.node])
    table.stop[row] = first
    const begins = crossed.some((stop) => stops[stop].kind === StopKind.Wrap)
    words[StopWord.Kind] = first.kind | endingOf(node.track, first, begins)
    if (heard.length === 0) return
    const { kind, up, cue, detail } = stops[heard[0]]
    const wraps = kind === StopKind.Wrap
    words[StopWord.Type] = wraps ? Type.Loop : Type.Marker + (kind - StopKind.Marker)
    words[StopWord.Emitter] = emitterOf(binding, wraps ? node.reporter : ancestor(node, up), cue)
    words[StopWord.Window] = wraps || kind === StopKind.Marker ? 0 : 1 << detail
    words[StopWord.More] = heard.length > 1 ? firstStop + heard[1] : 0
  })
}
