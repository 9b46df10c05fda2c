// Most stops are a change of frame, a marker, the edge of a window or a wrap, with nothing else due for that entity in
// the same update. Crossing one is a look-up in `Store.stops`.
import { AnimatorFlag } from '../../components/animator'
import { include, includes } from '../../components/entity-set'
import { Tag, Type, Word } from '../../components/events'
import { EPSILON } from '../../components/limits'
import { Flag } from '../../components/playback'
import { SoloFlag } from '../../components/solo'
import { StopWord } from '../../components/stops'
import type { Store } from '../../components/store'
import { resizeTable } from '../../components/table'
import { mayShow } from './rows'
import { isWaking } from './sleep'

/** Own rows are taken so many at a time, so that those that are due are still in the cache when their turn comes. */
export const BLOCK = 2048
/** A place after the block's, for the crossing that `crossRows` is at. */
const SPARE = BLOCK + 1

/** What has been found in the present block. */
const block = {
  /** The rows whose wait has run out. */
  reached: /* @__PURE__ */ new Int32Array(BLOCK + 1),
  /** Those that have crossed a stop with events: the row, that stop, and the wait before it. */
  eventful: /* @__PURE__ */ new Int32Array(SPARE + 1),
  crossed: /* @__PURE__ */ new Int32Array(SPARE + 1),
  overdue: /* @__PURE__ */ new Float64Array(SPARE + 1),
}

/** All that most entities need on most updates. Counts down a block of rows, and returns how many have reached a stop. */
export function countDown({ ticking, Solo }: Store, first: number, dt: number): number {
  const { wait } = Solo
  const lastWord = Math.min((first + BLOCK) >> 5, ticking.length)
  const { reached } = block
  let count = 0
  for (let word = first >> 5; word < lastWord; word++) {
    if (ticking[word] === 0) continue
    // Without a branch, because which rows are due is as good as random.
    for (let row = word << 5, end = row + 32; row < end; row++) {
      const left = (wait[row] -= dt)
      reached[count] = row
      count += +(left <= EPSILON)
    }
  }
  return count
}

/**
 * Takes the rows that `countDown` found across their stops, and puts the entities that need more than that in `Store.due`.
 * Their events are left for `recordCrossings`.
 */
export function crossOwn(store: Store, count: number): void {
  const { crossings, due } = store
  if (crossings.count + count >= crossings.capacity)
    resizeTable(crossings, Math.ceil((crossings.count + count + 1) * 1.5))
  const { wait, stop: stops, pace } = store.Solo
  const { gap, words } = store.stops
  const { eid: eids, frame: frames } = crossings
  const { reached, eventful, crossed, overdue } = block
  let shown = crossings.count
  let events = 0
  for (let i = 0; i < count; i++) {
    const row = reached[i]
    const stop = stops[row]
    const left = wait[row]
    const renewed = left + gap[stop] * pace[row]
    if (!(renewed > EPSILON) || includes(due, row)) {
      include(due, row)
      continue
    }
    const first = stop * StopWord.Count
    stops[row] = words[first + StopWord.Next]
    wait[row] = renewed

    // Which stops have a frame or an event is hard to predict, so there is no branch.
    const frame = words[first + StopWord.Frame]
    eids[shown] = row
    frames[shown] = frame
    shown += +(frame >= 0)
    eventful[events] = row
    crossed[events] = stop
    overdue[events] = left
    events += +(words[first + StopWord.Type] > 0)
  }
  crossings.count = shown
  eventful[events] = 2 ** 30
}

/** Records the events that `crossOwn` found, from an index on, for entities below `limit`. Returns the next index. */
export function recordCrossings(store: Store, from: number, limit: number): number {
  const { eventful } = block
  let to = from
  while (eventful[to] < limit) to++
  if (to > from) recordRange(store, from, to)
  return to
}

/** Records the events of some of the block's crossings, and counts their laps. */
function recordRange(store: Store, from: number, to: number): void {
  const { eventful, crossed, overdue } = block
  const { recorded, elapsed, Solo } = store
  const { serial, laps, windows, flags } = Solo
  const { words: stopWords } = store.stops
  const firstPooled = store.solos.start
  for (let i = from; i < to; i++) {
    const row = eventful[i]
    const own = row < firstPooled
    for (let stop = crossed[i]; stop !== 0; stop = stopWords[stop * StopWord.Count + StopWord.More]) {
      const first = stop * StopWord.Count
      const type = stopWords[first + StopWord.Type]
      const window = stopWords[first + StopWord.Window]
      const lap = +(type === Type.Loop)
      laps[row] += lap
      // A window that a seek has landed in is not open, and so does not close.
      if (flags[row] & Flag.Quiet || (window !== 0 && (type === Type.Open) === ((windows[row] & window) !== 0)))
        continue
      if (window !== 0) windows[row] ^= window

      if (recorded.count === recorded.capacity) resizeTable(recorded, Math.ceil(recorded.capacity * 1.25))
      const { words, at } = recorded
      const event = recorded.count++
      const out = event * Word.Count
      words[out + Word.Eid] = own ? row : Solo.eid[row]
      words[out + Word.Serial] = serial[row]
      words[out + Word.Emitter] = stopWords[first + StopWord.Emitter]
      words[out + Word.Tag] = own ? type : type | (Solo.layer[row] << Tag.LayerShift)
      words[out + Word.Laps] = lap
      words[out + Word.Stop] = own || flags[row] & SoloFlag.Current ? stopWords[first + StopWord.Next] : 0
      at[event] = overdue[i] < 0 ? elapsed + overdue[i] : elapsed
    }
  }
}

/** Counts down the pooled rows, and puts the entities of those that reach a stop in `Store.due`. */
export function countDownPool({ solos, due, Solo }: Store, dt: number): void {
  const { wait, eid } = Solo
  for (let row = solos.start, end = solos.count > 0 ? solos.end : 0; row < end; row++) {
    if ((wait[row] -= dt) <= EPSILON) include(due, eid[row])
  }
}

/**
 * Takes all the rows of an entity that is due across their stops. Returns false, with nothing changed, if that needs a step:
 * for more than one crossing of a row, or to put the events of two rows in order.
 */
export function crossRows(store: Store, eid: number): boolean {
  const { Animator, Solo } = store
  const { gap, words } = store.stops
  if (Animator.flags[eid] & AnimatorFlag.Tree || isWaking(store, eid)) return false
  const { wait, stop: stops, pace, flags, next } = Solo
  const first = Animator.first[eid]
  for (let row = first, heard = 0; row !== 0; row = next[row]) {
    if (wait[row] > EPSILON) continue
    const stop = stops[row]
    if (words[stop * StopWord.Count + StopWord.Type] !== 0 && !(flags[row] & Flag.Quiet)) heard++
    if (heard > 1 || !(wait[row] + gap[stop] * pace[row] > EPSILON)) return false
  }
  for (let row = first; row !== 0; row = next[row]) {
    if (wait[row] > EPSILON) continue
    const stop = (block.crossed[SPARE] = stops[row])
    const at = stop * StopWord.Count
    block.eventful[SPARE] = row
    block.overdue[SPARE] = wait[row]
    wait[row] += gap[stop] * pace[row]
    stops[row] = words[at + StopWord.Next]
    if (words[at + StopWord.Type] !== 0) recordRange(store, SPARE, SPARE + 1)
    if (words[at + StopWord.Frame] >= 0 && mayShow(flags[row])) include(store.dirty, eid)
  }
  return true
}
