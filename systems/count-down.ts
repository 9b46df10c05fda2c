// All that most entities need on most updates: one subtraction and one comparison.
import { Tally } from '../components/animator'
import { EPSILON } from '../components/limits'
import type { Store } from '../components/store'
import { sink } from './prefetch'

/** Entities are counted down a block at a time, so that those that are due are still in the cache when their turn comes. */
export const BLOCK_WORDS = 64
export const BLOCK = BLOCK_WORDS * 32 + 1

/** An entity is visited at least this often, in seconds, which keeps its countdown small and so precise. */
export const LONGEST_WAIT = 64
/** An entity that is more seconds behind than this takes a full step. Added to so large a `wait`, gaps would be rounded. */
export const MOST_OVERDUE = 1

/** The entities of the present block whose wait has run out. */
export const due = new Int32Array(BLOCK)

/** A constant of this file is compiled into the loop, where an imported one is loaded every time. */
const SOON = EPSILON

/**
 * Lists in `due` the entities of a block whose wait has run out, and returns how many. Where many are likely to
 * hop, `streams` also reads each line that hops need: memory delivers all in a row faster than it does a scattered third.
 */
export function countDown({ running, Animator }: Store, firstWord: number, dt: number, streams: boolean): number {
  const { wait, pace, hop, tally } = Animator
  // As locals of a known type, these are not checked again in each turn of the loop.
  const list = due
  const step = +dt
  const lastWord = Math.min(firstWord + BLOCK_WORDS, running.length) | 0
  let count = 0
  let sum = 0
  let bits = 0
  for (let word = firstWord | 0; word < lastWord; word++) {
    if (running[word] === 0) continue
    const first = word << 5
    if (streams === true) {
      const pair = first * Tally.Count
      sum += pace[first] + pace[first | 8] + pace[first | 16] + pace[first | 24]
      bits ^= hop[first] ^ hop[first | 16] ^ tally[pair] ^ tally[pair | 16] ^ tally[pair | 32] ^ tally[pair | 48]
    }

    // Four to a turn of the loop, and without a branch, because which entities are due is as good as random.
    for (let eid = first, end = (eid + 32) | 0; eid < end; eid = (eid + 4) | 0) {
      list[count] = eid
      count = (count + +((wait[eid] -= step) <= SOON)) | 0
      list[count] = eid | 1
      count = (count + +((wait[eid | 1] -= step) <= SOON)) | 0
      list[count] = eid | 2
      count = (count + +((wait[eid | 2] -= step) <= SOON)) | 0
      list[count] = eid | 3
      count = (count + +((wait[eid | 3] -= step) <= SOON)) | 0
    }
  }
  sink[0] = sum + bits
  return count
}
