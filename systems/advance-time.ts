import { AnimatorFlag } from '../components/animator'
import { exclude, include, nextMember } from '../components/entity-set'
import type { Store } from '../components/store'
import { resizeTable } from '../components/table'
import { catchUp, focusOn, pointAt } from './catch-up'
import { BLOCK_WORDS, countDown, due } from './count-down'
import { hop, hopCarefully } from './fast-path'
import { countDownGhosts, endGhosts, firstGhost } from './ghosts'
import { stepLoops } from './loops'
import { BATCH, batch, prefetch } from './prefetch'
import { step } from './step'

/** A block with more changes of frame than this is taken as a sign of the next. */
const MANY_HOPS = 128

/** Moves clocks and fades on by `dt`, and records the events on the way. */
export function advanceTime(store: Store, dt: number): void {
  const { crossings } = store
  keepCrossings(store)
  clearRootMotion(store)
  if (dt === 0) wakeStarting(store)
  store.starting.fill(0)
  store.audience.prepare?.()
  store.elapsed += dt
  store.tracer?.advanced(dt)
  countDownGhosts(store, dt)

  let ending = store.ghosts.count > 0 ? nextMember(store.ending, 0) : -1
  for (let word = 0, before = 0; word < store.running.length; word += BLOCK_WORDS) {
    const count = countDown(store, word, dt, crossings.count - before > MANY_HOPS)
    before = crossings.count
    if (crossings.count + count > crossings.capacity) resizeTable(crossings, Math.ceil((crossings.count + count) * 1.5))
    // A cross-fade ends in its entity's turn, so that events of the same moment stay in order of id.
    let from = 0
    for (; ending >= 0 && ending >> 5 < word + BLOCK_WORDS; ending = nextMember(store.ending, ending + 1)) {
      let to = from
      while (to < count && due[to] <= ending) to++
      advanceDue(store, from, to)
      from = to
      exclude(store.ending, ending)
      pointAt(store, ending)
      if (firstGhost(store, ending)) endGhosts(store)
    }
    advanceDue(store, from, count)
  }
}

/** Brings the entities in `due`, from `from` up to `to`, to the present: each by the quickest way that will do. */
function advanceDue(store: Store, from: number, to: number): void {
  for (let i = from, fetched = 0; i < to; i++) {
    if (store.Animator.hop[due[i]]) i = hop(store, i, to)
    if (i === to || (store.Animator.hop[due[i]] && hopCarefully(store, due[i]))) continue
    if (i >= fetched) fetched = fetchSteppers(store, i, to)
    const loops = store.Animator.flags[due[i]] & AnimatorFlag.Looping
    if (!loops || !stepLoops(store, due[i])) step(store, due[i])
  }
}

/** Frames that no `writePose` has taken make way for this update's. They stay if their states have stopped meanwhile. */
function keepCrossings({ crossings, Animator, Group, PoseTable, dirty, layered }: Store): void {
  for (let i = 0; i < crossings.count; i++) {
    const eid = crossings.eid[i]
    if (crossings.frame[i] < 0) continue
    PoseTable.frame[eid] = crossings.frame[i]
    if (layered) Group.frame[Animator.layers[eid]] = crossings.frame[i]
    include(dirty, eid)
  }
  crossings.count = 0
}

/** Fetches the next due entities that have no lead, and so will be stepped. Returns how far into `due` it has looked. */
function fetchSteppers(store: Store, from: number, count: number): number {
  const { hop: cursor } = store.Animator
  let size = 0
  let i = from
  for (; i < count && size < BATCH; i++) {
    batch[size] = due[i]
    size += +(cursor[due[i]] === 0)
  }
  prefetch(store, size)
  return i
}

/** A countdown that stands still cannot tell that a clip's start has passed, so those that are there take a step. */
function wakeStarting(store: Store): void {
  const { starting, Animator } = store
  for (let eid = nextMember(starting, 0); eid >= 0; eid = nextMember(starting, eid + 1)) {
    if (!Animator.lead[eid]) continue
    focusOn(store, eid)
    catchUp(store)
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
