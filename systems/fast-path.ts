// Most boundaries are a change of frame, a marker or a wrap of the one clip that an entity shows: its lead. These are
// crossed here, without touching the entity's other rows.
import { Tally } from '../components/animator'
import { Type, Word } from '../components/events'
import { Hop } from '../components/hops'
import { EPSILON } from '../components/limits'
import { Flag } from '../components/playback'
import type { Store } from '../components/store'
import { resizeTable } from '../components/table'
import { BLOCK, due, MOST_OVERDUE } from './count-down'

/** The hops just made that have events: the entity, the hop and the wait before it. */
const eventful = new Int32Array(BLOCK)
const hopped = new Int32Array(BLOCK)
const overdue = new Float64Array(BLOCK)

/** A constant of this file is compiled into the loops, where an imported one is loaded every time. */
const SOON = EPSILON

/**
 * Takes each due entity from `from` on across one hop. Returns the index in `due` of the first that needs more than
 * that, or `count`.
 */
export function hop(store: Store, from: number, count: number): number {
  const { crossings } = store
  const { wait, hop: cursor, pace } = store.Animator
  const { gap: gaps, words } = store.hops
  const { eid: eids, frame: frames } = crossings
  const end = count | 0
  let crossed = crossings.count | 0
  let events = 0
  let i = from | 0
  for (; i < end; i = (i + 1) | 0) {
    const eid = due[i]
    const signed = cursor[eid]
    const index = signed < 0 ? -signed | 0 : signed
    const first = (index * Hop.Count) | 0
    const left = wait[eid]
    const renewed = left + gaps[index] * pace[eid]
    if (!(renewed > SOON)) break
    if (signed > 0) cursor[eid] = words[first | Hop.Next]
    else if (!hopBeforeHorizon(store, eid, index)) break
    wait[eid] = renewed

    // Which hops have a frame or an event is hard to predict, so there is no branch.
    const frame = words[first | Hop.Frame]
    eids[crossed] = eid
    frames[crossed] = frame
    crossed = (crossed + +(frame >= 0)) | 0
    eventful[events] = eid
    hopped[events] = index
    overdue[events] = left
    events = (events + +(words[first | Hop.Type] > 0)) | 0
  }
  crossings.count = crossed
  if (events > 0) recordHops(store, events)
  return i
}

/** The rest of a hop for an entity whose `span` is kept. It declines if something else is due before the next stop. */
function hopBeforeHorizon({ Animator, hops }: Store, eid: number, index: number): boolean {
  const reached = Animator.span[eid] + hops.gap[index] * Animator.pace[eid]
  if (reached >= Animator.horizon[eid] - 2 * SOON) return false
  Animator.span[eid] = reached
  Animator.hop[eid] = -hops.words[index * Hop.Count + Hop.Next] | 0
  if (Animator.lineEnd.length > 0) Animator.lineEnd[eid] = Infinity
  return true
}

/**
 * For an entity with a lead that `hop` has left: crosses several hops, or the last before something else is due. Tells whether
 * that has brought it to the present. If not, it needs a full step.
 */
export function hopCarefully(store: Store, eid: number): boolean {
  const { Animator, Playback, hops, crossings } = store
  const { wait, span, lead, horizon } = Animator
  const row = lead[eid]
  const pace = Animator.pace[eid]
  // Whole laps are for the step, which knows how many of them to fire.
  const lap = hops.cycle[Math.abs(Animator.hop[eid])] * pace
  if (EPSILON - wait[eid] >= Math.min(lap, MOST_OVERDUE)) return false

  if (Animator.lineEnd.length > 0) Animator.lineEnd[eid] = Infinity
  let frame = -1
  while (wait[eid] <= EPSILON) {
    const index = Math.abs(Animator.hop[eid])
    let gap = hops.gap[index] * pace
    if (lead[eid] === 0 || Number.isNaN(gap)) return false
    const first = index * Hop.Count
    if (hops.words[first + Hop.Frame] >= 0) frame = hops.words[first + Hop.Frame]
    if (hops.words[first + Hop.Type]) {
      eventful[0] = eid
      hopped[0] = index
      overdue[0] = wait[eid]
      recordHops(store, 1)
    }
    const next = hops.words[first + Hop.Next]
    Animator.hop[eid] = Animator.hop[eid] < 0 ? -next | 0 : next
    if (span[eid] + gap >= horizon[eid] - 2 * EPSILON) {
      // Something else is due first. The lead becomes a row like the others, standing at the same moment.
      Playback.flags[row] &= ~Flag.Fresh
      Playback.cursor[row] = next - store.bindings[Animator.library[eid]].firstHop
      Playback.laps[row] = Animator.tally[eid * Tally.Count + Tally.Laps]
      Playback.time[row] = hops.at[next] - (span[eid] + gap) / pace
      gap = Math.max(0, Math.min(gap, horizon[eid] - span[eid]))
      lead[eid] = Animator.hop[eid] = 0
    }
    span[eid] += gap
    wait[eid] += gap
  }
  crossings.eid[crossings.count] = eid
  crossings.frame[crossings.count] = frame
  if (frame >= 0) crossings.count++
  return true
}

/** Records the events of the first `count` entries of `eventful`. */
function recordHops(store: Store, count: number): void {
  const { recorded, hops, elapsed } = store
  const room = recorded.count + count * hops.widest
  if (room > recorded.capacity) resizeTable(recorded, Math.ceil(room * 1.25))
  const { tally } = store.Animator
  const { words, at } = recorded
  const { words: hopWords } = hops
  let row = recorded.count | 0
  for (let k = 0; k < count; k++) {
    const eid = eventful[k]
    const pair = (eid * Tally.Count) | 0
    const left = overdue[k]
    let index = hopped[k]
    do {
      const first = (index * Hop.Count) | 0
      const type = hopWords[first | Hop.Type]
      const laps = +(type === Type.Loop)
      const out = (row * Word.Count) | 0
      index = hopWords[first | Hop.More]
      words[(out + Word.Eid) | 0] = eid
      words[(out + Word.Serial) | 0] = tally[pair | Tally.Serial]
      words[(out + Word.Emitter) | 0] = hopWords[first | Hop.Emitter]
      words[(out + Word.Tag) | 0] = type
      words[(out + Word.Laps) | 0] = laps
      tally[pair | Tally.Laps] += laps
      at[row] = left < 0 ? elapsed + left : elapsed
      row = (row + 1) | 0
    } while (index !== 0)
  }
  recorded.count = row
}
