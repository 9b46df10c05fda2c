// Puts saved events and changes of parameters back in line, in the order that they had.
import type { Binding } from '../../components/binding'
import { Type } from '../../components/events'
import type { Node } from '../../components/library'
import type { Store } from '../../components/store'
import { resizeTable } from '../../components/table'
import { record } from '../../systems/events/record'
import { libraryIn } from '../commands/arguments'
import { fitsType } from './columns'
import { hasCue } from './format'
import { findNode, noteMissing, type Matches } from './match'
import type { SavedAnimator, SavedEvent, SavedWindow } from './saved'

/** An entity that is getting a saved animator. */
export interface Target {
  readonly eid: number
  readonly saved: SavedAnimator
  readonly firstSerial: number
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
export function recordAgain({ entity }: Store, { eid, binding, at, commanded, ...event }: Occurrence): void {
  Object.assign(entity, { eid, binding, library: binding.library, at, commanded: commanded !== 0 })
  record(entity, event.type, event.node, event.serial, event.layer, event.cue)
}

function inOrder<T extends { order: number }>(targets: readonly Target[], itemsOf: (target: Target) => readonly T[]) {
  const all: { target: Target; item: T }[] = []
  for (const target of targets) for (const item of itemsOf(target)) all.push({ target, item })
  return all.sort((a, b) => a.item.order - b.item.order)
}

/** The saved events become `shift` seconds later, to join those of entities that have come further in this update. */
export function restoreEvents(store: Store, matches: Matches, targets: readonly Target[], shift: number): void {
  for (const { target, item } of inOrder(targets, ({ saved }) => saved.events)) {
    const { eid } = target
    const binding = matches.bindings[matches.index.places[item.place].library]
    const found = binding && findEvent(matches, eid, binding, item)
    if (!found) continue
    const serial = target.firstSerial + item.play
    const layer = binding.library.layerByName.get(item.layer)?.index ?? 0
    // Rounding can put an event a hair outside its update.
    const at = Math.max(-1e-9, Math.min(item.at + shift, store.elapsed + 1))
    recordAgain(store, { ...found, eid, type: item.type, serial, binding, layer, at, commanded: item.commanded })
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
export function restoreChanges(store: Store, targets: readonly Target[]): void {
  const { parameterChanges: changes, Animator } = store
  if (changes.listeners === 0) return
  for (const { target, item } of inOrder(targets, ({ saved }) => saved.changes)) {
    const { eid } = target
    const parameter = libraryIn(store, eid).parameterByName.get(item.name)
    if (!parameter || !fitsType(parameter.type, item.value) || !fitsType(parameter.type, item.previous)) continue
    if (changes.count === changes.capacity) resizeTable(changes, changes.capacity * 2)
    const row = changes.count++
    changes.eid[row] = eid
    changes.serial[row] = Animator.serial[eid]
    changes.library[row] = Animator.library[eid]
    changes.parameter[row] = parameter.index
    changes.value[row] = item.value
    changes.previous[row] = item.previous
  }
}
