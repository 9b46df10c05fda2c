import { emitterOf, type Binding } from '../components/binding'
import { Tag, Type, Word } from '../components/events'
import { ancestor, type Node } from '../components/library'
import type { Store } from '../components/store'
import { resizeTable } from '../components/table'
import { nodeOf } from './rows'

/** Records an event of a node of the focused entity, at the focus's time. `detail` is its cue, or for a `loop` its laps. */
export function recordNode(
  store: Store,
  type: Type,
  binding: Binding,
  node: Node,
  serial: number,
  layer: number,
  detail: number,
): void {
  const { recorded, focus } = store
  if (recorded.count === recorded.capacity) resizeTable(recorded, recorded.capacity * 2)
  const { words } = recorded
  const laps = type === Type.Loop ? detail : 0
  const row = recorded.count++
  const at = row * Word.Count
  words[at + Word.Eid] = focus.eid
  words[at + Word.Serial] = serial
  words[at + Word.Emitter] = emitterOf(binding, node, detail - laps)
  words[at + Word.Tag] = type | (focus.commanded ? Tag.Commanded : 0) | (layer << Tag.LayerShift)
  words[at + Word.Laps] = laps
  recorded.at[row] = focus.at
}

/** Records an event of the state `up` levels above a playback. */
export function record(store: Store, type: Type, row: number, up: number, detail: number): void {
  const { Playback, Group, focus } = store
  const layer = store.layered ? Group.layer[Playback.group[row]] : 0
  recordNode(store, type, focus.binding, ancestor(nodeOf(store, row), up), Playback.serial[row], layer, detail)
}
