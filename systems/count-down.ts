// All that most entities need on most updates: one subtraction and one comparison.
import { Tally } from '../components/animator'
import { EPSILON } from '../components/limits'
import type { Store } from '../components/store'
import { sink } from './prefetch'

/** Entities are counted down a block at a time, so that those that are due are still in the cache when their turn comes. */
export const BLOCK_WORDS = 64
export const BLOCK = BLOCK_WORDS * 32 + 1

/** The entities of the present block whose wait has run out. */
export const due = new Int32Array(BLOCK)

/** A constant of this file is compiled into the loop, where an imported one is loaded every time. */
const SOON = EPSILON

/** Lists in `due` the entities of a block whose wait has run out, and returns how many. */
export function countDown({ running, Animator }: Store, firstWord: number, dt: number): number {
  const { wait, pace, hop, tally } = Animator
  const lastWord = Math.min(firstWord + BLOCK_WORDS, running.length)
  let count = 0
  let sum = 0
  let bits = 0
  for (let word = firstWord; word < lastWord; word++) {
    if (running[word] === 0) continue
    const first = word << 5
    // One read of each line that the hops will need. Memory streams them, where it would not follow the due ones alone.
    const pair = first * Tally.Count
    sum += pace[first] + pace[first | 8] + pace[first | 16] + pace[first | 24]
    bits ^= hop[first] ^ hop[first | 16] ^ tally[pair] ^ tally[pair | 16] ^ tally[pair | 32] ^ tally[pair | 48]

    // Four to a turn of the loop, and without a branch, because which entities are due is as good as random.
    for (let eid = first, end = (eid + 32) | 0; eid < end; eid = (eid + 4) | 0) {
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
  sink[0] = sum + bits
  return count
}
