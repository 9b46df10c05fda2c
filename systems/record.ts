import { emitterOf } from '../components/binding'
import { Tag, Type, Word } from '../components/events'
import { ancestor } from '../components/library'
import type { Store } from '../components/store'
import { resizeTable } from '../components/table'
import { nodeOf } from './rows'

/** Records an event of the focused entity at the focus's time. `laps` is 0 for all but a `loop`. */
export function recordEmitted(
  store: Store,
  type: Type,
  emitter: number,
  serial: number,
  layer: number,
  laps = 0,
): void {
  const { recorded, focus } = store
  if (recorded.count === recorded.capacity) resizeTable(recorded, recorded.capacity * 2)
  const { words } = recorded
  const row = recorded.count++
  const at = row * Word.Count
  words[at + Word.Eid] = focus.eid
  words[at + Word.Serial] = serial
  words[at + Word.Emitter] = emitter
  words[at + Word.Tag] = type | (focus.commanded ? Tag.Commanded : 0) | (layer << Tag.LayerShift)
  words[at + Word.Laps] = laps
  recorded.at[row] = focus.at
}

/** Records an event of the state `up` levels above a playback. `detail` is its cue, or for a `loop` its laps. */
export function record(store: Store, type: Type, row: number, up: number, detail: number): void {
  const { Playback, Group, focus } = store
  const laps = type === Type.Loop ? detail : 0
  const emitter = emitterOf(focus.binding, ancestor(nodeOf(store, row), up), detail - laps)
  const layer = store.layered ? Group.layer[Playback.group[row]] : 0
  recordEmitted(store, type, emitter, Playback.serial[row], layer, laps)
}
