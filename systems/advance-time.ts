import { include, nextMember } from '../components/entity-set'
import { Type } from '../components/event-queue'
import { EPSILON } from '../components/limits'
import { ancestor, StopKind, type Stop } from '../components/library'
import type { Store } from '../components/store'
import { resizeTable } from '../components/table'
import { takeRecord } from './record'
import { step } from './step'

/** Entities are counted down a block at a time, so that those that are due are still in the cache when their turn comes. */
const BLOCK_WORDS = 64
const due = new Int32Array(BLOCK_WORDS * 32 + 1)

/** Moves clocks and fades on by `dt`, and records the events on the way. */
export function advanceTime(store: Store, dt: number): void {
  const { crossings } = store
  for (let i = 0; i < crossings.count; i++) include(store.dirty, crossings.eid[i])
  crossings.count = 0
  clearRootMotion(store)
  store.elapsed += dt
  store.tracer?.advanced(dt)

  for (let word = 0; word < store.running.length; word += BLOCK_WORDS) {
    const count = countDown(store, word, dt)
    if (crossings.count + count > crossings.capacity) resizeTable(crossings, Math.ceil((crossings.count + count) * 1.5))
    for (let i = crossPlainStops(store, 0, count); i < count; i = crossPlainStops(store, i + 1, count)) {
      step(store, due[i])
    }
  }
}

function clearRootMotion(store: Store): void {
  const { displaced, bindings, Animator } = store
  for (let eid = nextMember(displaced, 0); eid >= 0; eid = nextMember(displaced, eid + 1)) {
    const { channels } = bindings[Animator.library[eid]]
    for (let i = 0; i < channels.length; i++) if (channels[i].motion.length) channels[i].motion[eid] = 0
  }
  displaced.fill(0)
}

/** All that most entities need on most updates. Lists in `due` those whose wait has run out, and returns how many. */
function countDown({ running, Animator }: Store, firstWord: number, dt: number): number {
  const { wait } = Animator
  const list = due
  const lastWord = Math.min(firstWord + BLOCK_WORDS, running.length)
  let count = 0
  for (let word = firstWord; word < lastWord; word++) {
    if (running[word] === 0) continue
    for (let eid = word << 5, end = eid + 32; eid < end; eid++) {
      const left = wait[eid] - dt
      wait[eid] = left
      // Written without a branch, because which entities are due is as good as random.
      list[count] = eid
      count += +(left <= EPSILON)
    }
  }
  return count
}

/**
 * The fast path: takes each due entity's lead across frames, markers and wraps, and touches none of its other rows.
 * Returns the index in `due` of the first entity that needs a full step, or `count`.
 */
function crossPlainStops(store: Store, from: number, count: number): number {
  const { bindings, crossings } = store
  const { wait, span, lead, pace: paces, horizon, library } = store.Animator
  const { cursor, time } = store.Playback
  const list = due
  for (let i = from; i < count; i++) {
    const eid = list[i]
    const row = lead[eid]
    if (row === 0) return i
    const { stops } = bindings[library[eid]].library
    const pace = paces[eid]
    let stop = stops[cursor[row]]
    const before = stop.frame
    do {
      if (stop.kind !== StopKind.Frame) {
        if (!stop.plain || (stop.kind === StopKind.Wrap && EPSILON - wait[eid] >= stop.at * pace)) return i
        recordPlainStop(store, eid, row, stop)
      }
      let gap = stop.gap * pace
      const reached = span[eid] + gap
      cursor[row] = stop.next
      stop = stops[stop.next]
      if (reached >= horizon[eid] - 2 * EPSILON) {
        // Something else is due first. The lead becomes a row like the others, standing at the same moment.
        time[row] = stop.at - reached / pace
        gap = Math.max(0, Math.min(gap, horizon[eid] - span[eid]))
        lead[eid] = 0
      }
      span[eid] += gap
      wait[eid] += gap
    } while (wait[eid] <= EPSILON && lead[eid] !== 0)
    if (wait[eid] <= EPSILON) return i

    crossings.eid[crossings.count] = eid
    crossings.frame[crossings.count] = stop.frame
    crossings.count += +(stop.frame !== before)
  }
  return count
}

function recordPlainStop(store: Store, eid: number, row: number, stop: Stop): void {
  const { recorded, Animator, Playback } = store
  const i = takeRecord(store)
  const library = Animator.library[eid]
  const wraps = stop.kind === StopKind.Wrap
  const node = store.bindings[library].library.nodes[Playback.node[row]]
  if (wraps) Playback.laps[row]++
  recorded.eid[i] = eid
  recorded.type[i] = wraps ? Type.Loop : Type.Marker
  recorded.serial[i] = Playback.serial[row]
  recorded.library[i] = library
  recorded.node[i] = ancestor(node, wraps ? node.depth : stop.up).index
  recorded.layer[i] = 0
  recorded.cue[i] = wraps ? 1 : stop.cue
  recorded.at[i] = store.elapsed + Math.min(0, Animator.wait[eid])
  recorded.commanded[i] = 0
}
