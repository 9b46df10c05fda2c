// Most boundaries are a change of frame, a marker or a wrap of the one clip that an entity shows: its lead. These are
// crossed here, without touching the entity's other rows.
import { Type } from '../components/event-queue'
import { EPSILON } from '../components/limits'
import { ancestor } from '../components/library'
import type { Store } from '../components/store'
import { resizeTable } from '../components/table'

/** Entities are counted down a block at a time, so that those that are due are still in the cache when their turn comes. */
export const BLOCK_WORDS = 64
const BLOCK = BLOCK_WORDS * 32 + 1

/** The entities of the present block whose wait has run out. */
export const due = new Int32Array(BLOCK)

/** By index in `due`: the hop just made, and the wait before it. */
const hopped = new Int32Array(BLOCK)
const overdue = new Float64Array(BLOCK)
/** The indices in `due` of the hops that have events, and their leads' rows and nodes. */
const eventful = new Int32Array(BLOCK)
const leads = new Int32Array(BLOCK)
const leadNodes = new Int32Array(BLOCK)

/** A constant of this file is compiled into the loops, where an imported one is loaded every time. */
const SOON = EPSILON

/** All that most entities need on most updates. Lists in `due` those whose wait has run out, and returns how many. */
export function countDown({ running, Animator }: Store, firstWord: number, dt: number): number {
  const { wait } = Animator
  const lastWord = Math.min(firstWord + BLOCK_WORDS, running.length)
  let count = 0
  for (let word = firstWord; word < lastWord; word++) {
    if (running[word] === 0) continue
    // Four to a turn of the loop, and without a branch, because which entities are due is as good as random.
    for (let eid = word << 5, end = (eid + 32) | 0; eid < end; eid = (eid + 4) | 0) {
      due[count] = eid
      count = (count + +((wait[eid] -= dt) <= SOON)) | 0
      due[count] = eid | 1
      count = (count + +((wait[eid | 1] -= dt) <= SOON)) | 0
      due[count] = eid | 2
      count = (count + +((wait[eid | 2] -= dt) <= SOON)) | 0
      due[count] = eid | 3
      count = (count + +((wait[eid | 3] -= dt) <= SOON)) | 0
    }
  }
  return count
}

/**
 * Takes each due entity from `from` on across one hop. Returns the index in `due` of the first that needs more than
 * that, or `count`.
 */
export function hop(store: Store, from: number, count: number): number {
  const { wait, hop: cursor, pace } = store.Animator
  const { gap: gaps, next } = store.hops
  let i = from
  for (; i < count; i++) {
    const eid = due[i]
    const signed = cursor[eid]
    const index = signed < 0 ? -signed | 0 : signed
    const left = wait[eid]
    const renewed = left + gaps[index] * pace[eid]
    if (!(renewed > SOON)) break
    if (signed > 0) cursor[eid] = next[index]
    else if (!hopBeforeHorizon(store, eid, index)) break
    wait[eid] = renewed
    hopped[i] = index
    overdue[i] = left
  }
  noteHops(store, from, i)
  return i
}

/** The rest of a hop for an entity whose `span` is kept. It declines if something else is due before the next stop. */
function hopBeforeHorizon({ Animator, hops }: Store, eid: number, index: number): boolean {
  const reached = Animator.span[eid] + hops.gap[index] * Animator.pace[eid]
  if (reached >= Animator.horizon[eid] - 2 * SOON) return false
  Animator.span[eid] = reached
  Animator.hop[eid] = -hops.next[index] | 0
  if (Animator.lineEnd.length > 0) Animator.lineEnd[eid] = Infinity
  return true
}

/** Passes on the frames and events of the hops just made. Which have any is hard to predict, so there is no branch. */
function noteHops(store: Store, from: number, to: number): void {
  const { crossings } = store
  const { eid: eids, frame: frames } = crossings
  const { frame: frameOf, event: eventOf } = store.hops
  let crossed = crossings.count
  let count = 0
  for (let i = from; i < to; i++) {
    const index = hopped[i]
    const frame = frameOf[index]
    eids[crossed] = due[i]
    frames[crossed] = frame
    crossed = (crossed + +(frame >= 0)) | 0
    eventful[count] = i
    count = (count + +(eventOf[index] > 0)) | 0
  }
  crossings.count = crossed
  if (count > 0) recordHops(store, count)
}

/**
 * For the entry of `due` that `hop` has left: crosses several hops, or the last before something else is due. Tells whether
 * that has brought it to the present. If not, it needs a full step.
 */
export function hopCarefully(store: Store, i: number): boolean {
  const eid = due[i]
  const { Animator, Playback, hops, crossings } = store
  const { wait, span, lead, horizon } = Animator
  const row = lead[eid]
  if (row === 0) return false
  const { nodes } = store.bindings[Animator.library[eid]].library
  const pace = Animator.pace[eid]
  // Whole laps are for the step, which knows how many of them to fire.
  if (EPSILON - wait[eid] >= nodes[Playback.node[row]].track.cycle * pace) return false

  if (Animator.lineEnd.length > 0) Animator.lineEnd[eid] = Infinity
  let frame = -1
  while (wait[eid] <= EPSILON) {
    const index = Math.abs(Animator.hop[eid])
    let gap = hops.gap[index] * pace
    if (lead[eid] === 0 || Number.isNaN(gap)) return false
    if (hops.frame[index] >= 0) frame = hops.frame[index]
    if (hops.event[index]) {
      eventful[0] = i
      hopped[i] = index
      overdue[i] = wait[eid]
      recordHops(store, 1)
    }
    const next = hops.next[index]
    Animator.hop[eid] = Animator.hop[eid] < 0 ? -next | 0 : next
    if (span[eid] + gap >= horizon[eid] - 2 * EPSILON) {
      // Something else is due first. The lead becomes a row like the others, standing at the same moment.
      Playback.cursor[row] = next - store.hopBases[Animator.library[eid]]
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

function recordHops(store: Store, count: number): void {
  const { recorded, hopEvents, elapsed, nested } = store
  const room = recorded.count + count * hopEvents.widest
  if (room > recorded.capacity) resizeTable(recorded, Math.ceil(room * 1.25))
  const { lead } = store.Animator
  const { node: nodes, serial, laps } = store.Playback
  const { event: eventOf } = store.hops
  // Apart from the rest, so that the waits for these rows overlap.
  for (let k = 0; k < count; k++) leadNodes[k] = nodes[(leads[k] = lead[due[eventful[k]]])]

  let out = recorded.count
  for (let k = 0; k < count; k++) {
    const i = eventful[k]
    const eid = due[i]
    const row = leads[k]
    let event = eventOf[hopped[i]]
    do {
      const type = hopEvents.type[event]
      let node = leadNodes[k]
      if (nested && hopEvents.up[event] > 0) {
        const own = store.bindings[hopEvents.library[event]].library.nodes[node]
        node = ancestor(own, Math.min(own.depth, hopEvents.up[event])).index
      }
      laps[row] += +(type === Type.Loop)
      recorded.eid[out] = eid
      recorded.type[out] = type
      recorded.serial[out] = serial[row]
      recorded.library[out] = hopEvents.library[event]
      recorded.node[out] = node
      recorded.layer[out] = recorded.commanded[out] = 0
      recorded.cue[out] = hopEvents.cue[event]
      recorded.at[out++] = overdue[i] < 0 ? elapsed + overdue[i] : elapsed
    } while (hopEvents.more[event++])
  }
  recorded.count = out
}
