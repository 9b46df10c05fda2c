import type { World } from 'bitecs'
import type { Binding } from '../../components/binding'
import { AnimationError } from '../../components/error'
import { isCommanded, Type, typeOf, Types, Word, wordOf } from '../../components/events'
import { EPSILON } from '../../components/limits'
import { hasClock, Unit, type State } from '../../components/library'
import { extension, visit, type Entity, type Store } from '../../components/store'
import { show, suggest } from '../../components/suggest'
import { animatedStore } from '../../components/world'
import { emitterAt, isWithin } from '../../systems/events/fired'
import { attend } from '../../systems/events/sort'
import { readPlaying } from '../../systems/solo/read'
import { secondsOn } from '../../systems/tree/track'
import { badArgument, checkOptions, readTime } from '../commands/arguments'
import { currentOn, lastEnded } from '../commands/find'
import type { Time } from '../library/definition'
import { findState, type StateRef } from '../library/handles'
import { heirOf } from '../library/heirs'
import type { Registered } from '../library/register'
import { createSubscriptions, subscribe, walk, walkOwn } from './subscriptions'
import { chainFrom, holds, liveStates, queuedPlays } from './upcoming'
import { begin, createWait, poll, predict, type Wait, type WaitResult } from './wait-status'

/** What to wait for. With neither `event` nor `time`, it is the state's end. */
export interface WaitOptions {
  /** One that plays, is queued, has just ended, or is yet to come by `next` or as a child. Default: the current one. */
  readonly state?: StateRef
  /** The name of a marker, or of a window to open. */
  readonly event?: Registered<'event'>
  /** A time in the state. In an endless loop, one that has gone by means the next lap. */
  readonly time?: Time
  /** Aborting it rejects the promise with the signal's reason. */
  readonly signal?: AbortSignal
}

function createWaits(store: Store) {
  const all = createSubscriptions<Wait>(store)
  const pending: Wait[] = []
  const hear = (wait: Wait, row: number) => {
    const result = !wait.outcome && hearEvent(store, wait, row)
    if (result) wait.settle?.(result)
  }
  const remove = (wait: Wait) => wait.settle?.('removed')
  const interrupt = (wait: Wait) => wait.settle?.('interrupted')
  // Observers are told last first, so this one still finds the entity's subscriptions.
  store.observers.push({
    release: (eid) => walk(all, eid, remove, 0),
    restore: (eid) => walk(all, eid, interrupt, 0),
    carry: (eids, from, to) => walkOwn(all, eids, (wait) => carry(wait, from, to)),
    dispose() {},
  })

  store.audience.prepare = () => {
    for (let i = 0; i < pending.length; i++) {
      const { eid, time, settle } = pending[i]
      if (time && settle) predict(visit(store, eid), pending[i], time)
    }
  }
  attend(store, Types.All)
  store.audience.waits = (row) => walk(all, wordOf(store.fired, row, Word.Eid), hear, row)
  store.audience.settle = () => {
    // Those that a listener of `onEnd` adds from in here are for the next update.
    const count = pending.length
    let kept = 0
    for (let i = 0; i < pending.length; i++) {
      const wait = pending[i]
      if (!wait.settle) continue
      const result = i < count && (wait.outcome ?? poll(visit(store, wait.eid), wait))
      if (result) wait.settle(result)
      else pending[kept++] = wait
    }
    if (kept < pending.length) pending.length = kept
  }
  return { all, pending }
}

/** A wait whose state is gone is left behind, and `poll` settles it. */
function carry(wait: Wait, from: Binding, { library, index }: Binding): void {
  if (wait.library !== from.index) return
  const state = library.stateByName.get(wait.state.name)
  const node = wait.node < 0 ? -1 : heirOf(from.library.nodes[wait.node], library)?.reporter.index
  if (state && node !== undefined) Object.assign(wait, { library: index, state, node, carried: true })
}

/** Events tell of what a long step has passed, and `poll` would miss. */
function hearEvent(store: Store, wait: Wait, row: number): WaitResult | undefined {
  const { fired } = store
  const type = typeOf(fired, row)
  const { binding, node: source, cue } = emitterAt(store, fired, row)
  const serial = wordOf(fired, row, Word.Serial)
  const library = store.bindings[wait.library]?.library
  const node = binding.library === library ? source : wait.carried && library && heirOf(source, library)
  if (!node) return undefined
  if (fired.at[row] >= wait.due - EPSILON && !isCommanded(fired, row)) return 'reached'
  if (wait.node < 0 && type === Type.Start && node.state === wait.state) {
    wait.serial = serial
    wait.node = node.reporter.index
  }

  if (type === Type.Marker || type === Type.Open) {
    const counts = wait.anywhere || (serial === wait.serial && isWithin(node, wait.state))
    return counts && cue.name === wait.event ? 'reached' : undefined
  }
  if (serial !== wait.serial || node.index !== wait.node) return undefined
  if (type === Type.Interrupt) return 'interrupted'
  if (type !== Type.End || wait.event !== undefined) return undefined
  if (!wait.time) return 'reached'
  // It started within this very update, so there is no prediction.
  const { track } = node
  const time = Math.min(secondsOn(wait.time, track), track.total)
  const backward = node.state.speed < 0 && track.total < Infinity
  const passed = backward ? track.total - time <= track.ends[1] + EPSILON : time <= track.ends[0] + EPSILON
  return passed && wait.due === Infinity ? 'reached' : undefined
}

/** The current state of the lowest layer whose state can end, or of the lowest that has one, or the last that ended. */
function defaultState(entity: Entity): State | undefined {
  const { Animator, Group } = entity
  const first = readPlaying(entity)
  let endless: State | undefined
  let ended: State | undefined
  for (let layer = Animator.layers[entity.eid]; layer; layer = Group.next[layer]) {
    const current = currentOn(first, Group.layer[layer])
    let decider = current
    while (decider && !hasClock(decider.node.kind)) decider = decider.current
    if (!decider) ended ??= lastEnded(entity, layer)
    else if (decider.node.track.ends[0] < Infinity) return current?.node.state
    else endless ??= current?.node.state
  }
  return endless ?? ended
}

function hasEvent(state: State, event: string): boolean {
  return holds(state, ({ cues }) => cues.some(({ name }) => name === event))
}

/** The first state with an event among those that play, that are queued, and that follow those by `next`. */
function stateWith(entity: Entity, event: string): State | undefined {
  const playing = liveStates(readPlaying(entity)).map(({ node }) => node.state)
  const first = [...playing, ...queuedPlays(entity).map(({ state }) => state)]
  return [...first, ...first.flatMap(chainFrom)].find((state) => hasEvent(state, event))
}

function checkEvent({ library }: Entity, event: string, state: State | undefined): void {
  if (typeof event !== 'string') throw badArgument('event', event, 'the name of a marker or window')
  const names = library.cues.slice(1).map(({ name }) => name)
  if (state ? hasEvent(state, event) : names.includes(event)) return
  const place = state ? `the state ${show(state.name)}` : "the entity's library"
  const hint = names.includes(event) ? '' : suggest(event, names)
  throw new AnimationError('unknown-name', `No marker or window ${show(event)} in ${place}${hint || '.'}`)
}

/**
 * Waits for a state's end, a marker or a time. It always resolves, to how things came out, and rejects only on its
 * abort signal. It works in the same tick as `play` or `queue`, and after the end.
 */
export function waitFor(world: World, eid: number, options?: WaitOptions): Promise<WaitResult> {
  const store = animatedStore(world, eid)
  checkOptions(options, ['state', 'event', 'time', 'signal'])
  const { event, time, signal } = options ?? {}
  const entity = visit(store, eid)
  const named = options?.state === undefined ? undefined : findState(entity.library, options.state)
  const state = named ?? (event === undefined ? undefined : stateWith(entity, event)) ?? defaultState(entity)
  if (event !== undefined) checkEvent(entity, event, named)
  if (event !== undefined && time !== undefined) throw badArgument('time', time, 'either an event or a time')
  if (signal !== undefined && !signal?.addEventListener) throw badArgument('signal', signal, 'an AbortSignal')
  const span =
    time === undefined || !state ? undefined : readTime('time', time, state, { amount: NaN, unit: Unit.Seconds })
  if (signal?.aborted) return Promise.reject(signal.reason)
  if (!state) return Promise.resolve('interrupted')

  const wait = createWait(entity, state, event, !named, span)
  const result = begin(entity, wait)
  if (result) return Promise.resolve(result)

  return new Promise((resolve, reject) => {
    const abort = () => {
      remove()
      reject(signal?.reason)
    }
    const remove = addWait(store, wait, (outcome) => {
      signal?.removeEventListener('abort', abort)
      resolve(outcome)
    })
    signal?.addEventListener('abort', abort, { once: true })
  })
}

/** Calls `settle` once, when a wait that has begun comes out. Returns the function that gives it up. */
export function addWait(store: Store, wait: Wait, settle: (result: WaitResult) => void): () => void {
  const { all, pending } = extension(store, createWaits)
  const unsubscribe = subscribe(all, wait.eid, wait)
  const remove = () => {
    wait.settle = undefined
    unsubscribe()
  }
  wait.settle = (result) => {
    remove()
    settle(result)
  }
  pending.push(wait)
  return remove
}
