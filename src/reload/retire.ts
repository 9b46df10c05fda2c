// Letting go of libraries that entities have left, and giving their room in the world's tables to later ones.
import type { Binding, Room } from '../../components/binding'
import type { Events } from '../../components/events'
import type { CompiledLibrary } from '../../components/library'
import { StopWord } from '../../components/stops'
import { extension, type Store } from '../../components/store'
import { emitterAt } from '../../systems/events/fired'
import { isInRing } from '../snapshot/rings'

/** How many rows a library takes in each of the world's tables. */
function sizesOf({ stops, nodes, cues }: CompiledLibrary): Room {
  return {
    index: 1,
    firstStop: stops.length,
    firstEmitter: nodes.reduce((sum, { state }) => sum + 1 + state.cues.length, 0),
    firstValue: cues.filter(({ value }) => value !== undefined).length,
  }
}

/** The first gap in each table that is wide enough. */
function findRoom(store: Store, library: CompiledLibrary): Room {
  const sizes = sizesOf(library)
  const taken = Array.from(store.bindingOf.values(), (binding) => ({ binding, sizes: sizesOf(binding.library) }))
  const room = { index: 1, firstStop: 1, firstEmitter: 0, firstValue: 1 }
  for (const key of Object.keys(room) as (keyof Room)[]) {
    for (const other of taken.sort((a, b) => a.binding[key] - b.binding[key])) {
      if (other.binding[key] - room[key] >= sizes[key]) break
      room[key] = Math.max(room[key], other.binding[key] + other.sizes[key])
    }
  }
  return room
}

function unbind(store: Store, { library, index, firstStop, firstEmitter, firstValue }: Binding): void {
  const { stops } = store
  const sizes = sizesOf(library)
  const endStop = firstStop + sizes.firstStop
  const none = undefined as never
  stops.stop.fill(none, firstStop, endStop)
  stops.node.fill(none, firstStop, endStop)
  stops.words.fill(0, firstStop * StopWord.Count, endStop * StopWord.Count)
  store.emitters.fill(none, firstEmitter, firstEmitter + sizes.firstEmitter)
  store.values.fill(none, firstValue, firstValue + sizes.firstValue)
  store.bindings[index] = none
  store.bindingOf.delete(library)
  if (store.entity.library === library) store.entity.binding = store.entity.library = none
  store.findRoom = findRoom
}

/** Whether events or changes of parameters that can still be read are of a library. */
function isMentioned(store: Store, binding: Binding): boolean {
  const { recorded, fired, parameterChanges: changes } = store
  const mentions = (events: Events) => {
    for (let row = 0; row < events.count; row++) if (emitterAt(store, events, row).binding === binding) return true
    return false
  }
  return mentions(recorded) || mentions(fired) || changes.library.subarray(0, changes.count).includes(binding.index)
}

function createRetirement(store: Store) {
  /** The libraries that some entity has left or gone over to, each with `Store.ticksSaved` when it was last known to be in use. */
  const left = new Map<Binding, number>()
  const state = { left, unsettled: false, sweep }

  function sweep(): void {
    state.unsettled = false
    for (const [binding, lastUsed] of left) {
      if (store.Animator.library.includes(binding.index)) left.set(binding, Infinity)
      else if (lastUsed === Infinity || isMentioned(store, binding)) {
        left.set(binding, store.ticksSaved)
        state.unsettled = true
      } else if (isInRing(store, lastUsed)) state.unsettled = true
      else {
        left.delete(binding)
        unbind(store, binding)
      }
    }
  }
  store.afterEvents = () => void (state.unsettled && sweep())
  store.onRollback = () => {
    for (const binding of left.keys()) left.set(binding, Infinity)
    state.unsettled = left.size > 0
  }
  return state
}

/** Has a world let go of a library as soon as no entity, event or tick of a rollback ring needs it. It looks `now`, or in the next update. */
export function retire(store: Store, binding: Binding, now: boolean): void {
  const state = extension(store, createRetirement)
  state.left.set(binding, store.ticksSaved)
  state.unsettled = true
  if (now && !store.delivering) state.sweep()
}
