import type { World } from 'bitecs'
import { emitterOf, type Binding } from '../../components/binding'
import { layerOfEvent, Tag, Word } from '../../components/events'
import type { Store } from '../../components/store'
import { animatedStore, storeOf } from '../../components/world'
import { emitterAt, firstUnheard } from '../../systems/events/fired'
import { bindLibrary } from '../commands/bind'
import { followLibrary } from '../events/subscriptions'
import { compiledOf, type Library } from '../library/handles'
import { carryRows } from './carry-rows'
import { heirOf } from '../library/heirs'
import { rebuild } from './rebuild'
import { retire } from './retire'

/**
 * Changes an entity's library while it plays. Clocks, fades, queues, parameters, waits, listeners and attachments carry on
 * by name, and no `start` is reported. A state that is gone stops. It is safe in a listener.
 */
export function setLibrary(world: World, eid: number, library: Library): void {
  const store = animatedStore(world, eid)
  const from = store.bindings[store.Animator.library[eid]]
  const to = bindLibrary(store, library)
  if (to === from) return
  moveEntities(store, Int32Array.of(eid), from, to, 'setLibrary')
  retire(store, from, false)
}

/**
 * As `setLibrary`, for every entity and prefab that uses `from`. Listeners that filter by a handle of `from` go over too,
 * and the world lets go of it.
 */
export function replaceLibrary(world: World, from: Library, to: Library): void {
  const store = storeOf(world)
  const old = compiledOf(from)
  const library = compiledOf(to)
  if (old === library) return
  const binding = store.bindingOf.get(old)
  const eids = binding ? usersOf(store, binding) : undefined
  if (binding && eids?.length) moveEntities(store, eids, binding, bindLibrary(store, to), 'replaceLibrary')
  for (const [prefab, used] of store.prefabs) if (used === from) store.prefabs.set(prefab, to)
  followLibrary(store, old, library)
  if (binding) retire(store, binding, true)
}

function usersOf({ Animator: { library } }: Store, { index }: Binding): Int32Array {
  const eids = new Int32Array(library.length)
  let count = 0
  for (let eid = 0; eid < library.length; eid++) if (library[eid] === index) eids[count++] = eid
  return eids.subarray(0, count)
}

function moveEntities(store: Store, eids: Int32Array, from: Binding, to: Binding, command: string): void {
  // A rollback may undo this, and leave the new library unused.
  retire(store, to, false)
  if (store.tracer) for (const eid of eids) store.tracer.command(eid, command, to.library.name)
  const rest = carryRows(store, eids, from, to)
  if (rest.length > 0) rebuild(store, rest, to)
  if (store.delivering) for (const eid of eids) carryUnheard(store, eid, to)
  followLibrary(store, from.library, to.library, eids)
  for (const observer of store.observers) observer.carry?.(eids, from, to)
}

/** What listeners have yet to hear of an entity becomes the new library's, so that a later command can take it back. */
function carryUnheard(store: Store, eid: number, to: Binding): void {
  const { fired, delivery } = store
  for (let index = firstUnheard(store, eid); index >= 0; index = delivery.spare[index]) {
    const row = delivery.order[index]
    const { node, cue, layers } = emitterAt(store, fired, row)
    const heir = heirOf(node, to.library)
    const layer = to.library.layerByName.get(layers[layerOfEvent(fired, row)])
    const namesakes = node.state.cues.filter(({ name }) => name === cue.name)
    const same = cue.index ? heir?.state.cues.filter(({ name }) => name === cue.name)[namesakes.indexOf(cue)] : cue
    if (!heir || !layer || !same || !same.until !== !cue.until) continue
    const first = row * Word.Count
    fired.words[first + Word.Emitter] = emitterOf(to, heir, same.index)
    fired.words[first + Word.Stop] = 0
    fired.words[first + Word.Tag] += (layer.index - layerOfEvent(fired, row)) << Tag.LayerShift
  }
}
