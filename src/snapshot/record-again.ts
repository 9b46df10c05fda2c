// Puts saved events and changes of parameters back in line, in the order that they had.
import type { Binding } from '../../components/binding'
import { Type } from '../../components/events'
import type { Node } from '../../components/library'
import type { Store } from '../../components/store'
import { record } from '../../systems/events/record'
import { addChange } from '../../systems/tree/parameters'
import { libraryIn } from '../commands/arguments'
import { fitsType } from './columns'
import { hasCue } from './format'
import { findNode, noteMissing, type Matches } from './match'
import type { Directory, Save, SavedEvent, SavedWindow } from './saved'

/** By position in a save: the entity that each is restored onto, or −1, and the serial that its play 0 gets. */
export interface Targets {
  readonly eids: Int32Array
  readonly firstSerials: Int32Array
}

interface Occurrence {
  readonly eid: number
  readonly type: Type
  readonly serial: number
  readonly binding: Binding
  readonly node: Node
  readonly layer: number
  readonly cue: number
  readonly at: number
  readonly commanded: number
}

/** An event may be of a library that its entity has since given up. */
export function recordAgain({ entity }: Store, event: Occurrence): void {
  entity.eid = event.eid
  entity.binding = event.binding
  entity.library = event.binding.library
  entity.at = event.at
  entity.commanded = event.commanded !== 0
  record(entity, event.type, event.node, event.serial, event.layer, event.cue, 0)
}

/** The entries of a directory that belong to restored entities. */
function inOrder({ orders, owners }: Directory, { eids }: Targets): number[] {
  return [...orders.keys()].filter((entry) => eids[owners[entry]] >= 0).sort((a, b) => orders[a] - orders[b])
}

/** The saved events become `shift` seconds later, to join those of entities that have come further in this update. */
export function restoreEvents(store: Store, save: Save, matches: Matches, targets: Targets, shift: number): void {
  for (const entry of inOrder(save.events, targets)) {
    const item = save.eventAt(entry)
    const owner = save.events.owners[entry]
    const eid = targets.eids[owner]
    const binding = matches.bindings[matches.index.places[item.place].library]
    const found = binding && findEvent(matches, eid, binding, item)
    if (!found) continue
    const serial = targets.firstSerials[owner] + item.play
    const layer = binding.library.layerByName.get(item.layer)?.index ?? 0
    // Rounding can put an event a hair outside its update.
    const at = Math.max(-1e-9, Math.min(item.at + shift, store.elapsed + 1))
    const { node, cue } = found
    recordAgain(store, { node, cue, eid, type: item.type, serial, binding, layer, at, commanded: item.commanded })
  }
}

function findEvent(matches: Matches, eid: number, binding: Binding, { type, place, name = '', detail }: SavedEvent) {
  const node = findNode(matches, eid, place)
  if (!hasCue(type)) return node && { node, cue: type === Type.Loop ? detail : 0 }
  const namesakes = node?.state.cues.filter((cue) => cue.name === name) ?? []
  const cue = [namesakes[detail], ...namesakes].find((other) => other && !other.until === (type === Type.Marker))
  if (node && cue) return { node, cue: cue.index }
  if (type === Type.Close) return findWindow(matches, eid, binding, { place, name })
  return noteMissing(matches, eid, 'event', name, binding.library.name)
}

/** What to close a window with. If its own state has none of that name now, any state's will switch a hitbox off. */
export function findWindow(matches: Matches, eid: number, { library }: Binding, { place, name }: SavedWindow) {
  const windowOf = (node: Node | undefined) => node?.state.cues.find((cue) => cue.until && cue.name === name)
  const own = matches.nodes[place]
  if (!windowOf(own)) noteMissing(matches, eid, 'event', name, library.name)
  const node = windowOf(own) ? own : library.nodes.find(windowOf)
  const cue = windowOf(node)?.index
  return node && cue ? { node, cue } : undefined
}

/** As with any change, a world without listeners for them keeps none. */
export function restoreChanges(store: Store, save: Save, targets: Targets): void {
  const { parameterChanges: changes } = store
  if (changes.listeners === 0) return
  for (const entry of inOrder(save.changes, targets)) {
    const item = save.changeAt(entry)
    const eid = targets.eids[save.changes.owners[entry]]
    const parameter = libraryIn(store, eid).parameterByName.get(item.name)
    if (!parameter || !fitsType(parameter.type, item.value) || !fitsType(parameter.type, item.previous)) continue
    const row = addChange(store, eid, parameter)
    changes.value[row] = item.value
    changes.previous[row] = item.previous
  }
}
