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

/** Hops whose events are yet to be recorded: the entity, the first row of the events, and the wait before the hop. */
const hopped = { eid: new Int32Array(BLOCK), event: new Int32Array(BLOCK), wait: new Float64Array(BLOCK) }

/** All that most entities need on most updates. Lists in `due` those whose wait has run out, and returns how many. */
export function countDown({ running, Animator }: Store, firstWord: number, dt: number): number {
  const { wait } = Animator
  const list = due
  const soon = EPSILON
  const lastWord = Math.min(firstWord + BLOCK_WORDS, running.length)
  let count = 0
  for (let word = firstWord; word < lastWord; word++) {
    if (running[word] === 0) continue
    for (let eid = word << 5, end = eid + 32; eid < end; eid++) {
      const left = wait[eid] - dt
      wait[eid] = left
      // Written without a branch, because which entities are due is as good as random.
      list[count] = eid
      count = (count + +(left <= soon)) | 0
    }
  }
  return count
}

/**
 * Takes each due entity from `from` on across one hop. Returns the index in `due` of the first that needs more than
 * that, or `count`.
 */
export function hop(store: Store, from: number, count: number): number {
  const { crossings, hops } = store
  const { wait, span, hop: cursor, pace, horizon, lineEnd } = store.Animator
  const { gap: gaps, next, frame: frames, event: events } = hops
  const { eid: crossedEid, frame: crossedFrame } = crossings
  const { eid: hoppedEid, event: hoppedEvent, wait: hoppedWait } = hopped
  const list = due
  const soon = EPSILON
  let crossed = crossings.count
  let eventful = 0
  let i = from
  for (; i < count; i++) {
    const eid = list[i]
    const signed = cursor[eid]
    const index = Math.abs(signed)
    const gap = gaps[index] * pace[eid]
    const left = wait[eid]
    if (signed === 0 || !(left + gap > soon)) break
    if (signed > 0) cursor[eid] = next[index]
    else {
      if (span[eid] + gap >= horizon[eid] - 2 * soon) break
      span[eid] += gap
      cursor[eid] = -next[index] | 0
      if (lineEnd.length > 0) lineEnd[eid] = Infinity
    }
    wait[eid] = left + gap

    const frame = frames[index]
    crossedEid[crossed] = eid
    crossedFrame[crossed] = frame
    crossed = (crossed + +(frame >= 0)) | 0
    const event = events[index]
    hoppedEid[eventful] = eid
    hoppedEvent[eventful] = event
    hoppedWait[eventful] = left
    eventful = (eventful + +(event > 0)) | 0
  }
  crossings.count = crossed
  if (eventful > 0) recordHops(store, eventful)
  return i
}

/**
 * For a due entity that `hop` has left: crosses several hops, or the last before something else is due. Tells whether
 * that has brought it to the present. If not, it needs a full step.
 */
export function hopCarefully(store: Store, eid: number): boolean {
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
      hopped.eid[0] = eid
      hopped.event[0] = hops.event[index]
      hopped.wait[0] = wait[eid]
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
  const { recorded, hopEvents, elapsed } = store
  const room = recorded.count + count * hopEvents.widest
  if (room > recorded.capacity) resizeTable(recorded, Math.ceil(room * 1.25))
  const { lead, library } = store.Animator
  const { node: nodes, serial, laps } = store.Playback
  let out = recorded.count
  for (let i = 0; i < count; i++) {
    const eid = hopped.eid[i]
    const row = lead[eid]
    const wait = hopped.wait[i]
    let event = hopped.event[i]
    do {
      const type = hopEvents.type[event]
      let node = nodes[row]
      if (store.nested && hopEvents.up[event] > 0) {
        const own = store.bindings[library[eid]].library.nodes[node]
        node = ancestor(own, Math.min(own.depth, hopEvents.up[event])).index
      }
      laps[row] += +(type === Type.Loop)
      recorded.eid[out] = eid
      recorded.type[out] = type
      recorded.serial[out] = serial[row]
      recorded.library[out] = library[eid]
      recorded.node[out] = node
      recorded.layer[out] = recorded.commanded[out] = 0
      recorded.cue[out] = hopEvents.cue[event]
      recorded.at[out++] = wait < 0 ? elapsed + wait : elapsed
    } while (hopEvents.more[event++])
  }
  recorded.count = out
}
