import type { World } from 'bitecs'
import { AnimationError } from '../../components/error'
import { storeOf } from '../../components/world'
import { badArgument, checkFunction, checkOptions } from '../commands/arguments'
import { copyIn, copyOut, createFrameCopy, type Scratch } from './frame-copy'
import { addRing } from './rings'
import { createStateColumns } from './state-columns'
import { checkIdle } from './world-changes'

/** How far back a ring reaches. */
export interface RollbackOptions {
  /** How many ticks it holds. Each takes as much memory as the world's animation. */
  readonly ticks: number
}

/** The animation state of one world at its most recent ticks. */
export interface Rollback {
  /** Keeps the present state as that of a tick, a whole number of your own counting. Later ticks are forgotten. */
  save(tick: number): void
  /**
   * Returns the whole world's animation to a tick. An entity that has got its animator or state machine since then
   * loses it. One that has lost it gets it back, if the entity exists. Waits go on.
   */
  restore(tick: number): void
  /** Whether a tick is still there to be restored. */
  has(tick: number): boolean
  /** The size of one tick's copy, as last saved. */
  readonly bytesPerTick: number
}

const MOST_TICKS = 65_536

/**
 * A ring of raw copies of a world's animation, for rollback netcode and replays. Saving and restoring allocate nothing
 * unless the world has grown, or entities have come or gone. For a file or another world, use `saveAnimation`.
 */
export function createRollback(world: World, options: RollbackOptions): Rollback {
  const store = storeOf(world)
  checkOptions(options, ['ticks'])
  const size = options?.ticks
  if (!Number.isInteger(size) || size < 1 || size > MOST_TICKS) {
    throw badArgument('ticks', size, `a whole number from 1 to ${MOST_TICKS}`)
  }
  const state = createStateColumns(store)
  const copies = Array.from({ length: size }, () => createFrameCopy(state))
  const scratch: Scratch = { watched: new Int32Array(0), animators: [], machines: [] }
  /** The ticks in `count` slots from `first` on, rising. */
  const ticks = copies.map(() => 0)
  /** By slot: `Store.ticksSaved` before it was saved. */
  const ages = copies.map(() => 0)
  const ring = addRing(store)
  let first = 0
  let count = 0
  let last = copies[0]

  function check(tick: number, action: string): void {
    if (storeOf(world) !== store) {
      throw new AnimationError('destroyed', "This rollback ring is of the world's animation before it was set up anew.")
    }
    checkIdle(store, action)
    if (!Number.isSafeInteger(tick)) throw badArgument('tick', tick, 'a whole number')
  }

  function slotOf(tick: number): number {
    for (let i = count - 1; i >= 0; i--) if (ticks[(first + i) % size] === tick) return (first + i) % size
    return -1
  }

  function save(tick: number): void {
    check(tick, 'save a tick')
    while (count > 0 && ticks[(first + count - 1) % size] >= tick) count--
    if (count === size) first = (first + 1) % size
    else count++
    const slot = (first + count - 1) % size
    ticks[slot] = tick
    ages[slot] = store.ticksSaved++
    ring.oldest = ages[first]
    copyOut(store, state, (last = copies[slot]))
  }

  function restore(tick: number): void {
    check(tick, 'roll back')
    const slot = slotOf(tick)
    store.onRollback?.()
    if (slot >= 0) return copyIn(store, state, copies[slot], scratch)
    const held = count ? `from ${ticks[first]} to ${ticks[(first + count - 1) % size]}` : 'and none has been'
    throw badArgument('tick', tick, `one that was saved, ${held}`)
  }

  return {
    save,
    restore,
    has: (tick) => slotOf(tick) >= 0,
    get bytesPerTick() {
      return last.columns.reduce((sum, column) => sum + (column?.byteLength ?? 0), 0)
    },
  }
}

/**
 * Runs `simulate`, in which updates call no listener or registered action and settle no wait: those have heard these
 * ticks before. `EventQueue` is filled as ever, so game systems that read it simulate alike.
 */
export function resimulate(world: World, simulate: () => void): void {
  const store = storeOf(world)
  checkFunction('simulate', simulate)
  checkIdle(store, 'simulate again')
  const { silent } = store
  store.silent = true
  try {
    simulate()
  } finally {
    store.silent = silent
  }
}
