import { emitterOf } from '../../components/binding'
import { Tag, Type, Word } from '../../components/events'
import type { Node } from '../../components/library'
import type { Entity } from '../../components/store'
import { resizeTable } from '../../components/table'

/** Records an event of a node at `entity.at`. `detail` is its cue, or for a `loop` its laps; for `stop` see `Word.Stop`. */
export function record(
  entity: Entity,
  type: Type,
  node: Node,
  serial: number,
  layer: number,
  detail: number,
  stop: number,
): void {
  const { recorded } = entity.store
  if (recorded.count === recorded.capacity) resizeTable(recorded, recorded.capacity * 2)
  const { words } = recorded
  const laps = type === Type.Loop ? detail : 0
  const row = recorded.count++
  const at = row * Word.Count
  words[at + Word.Eid] = entity.eid
  words[at + Word.Serial] = serial
  words[at + Word.Emitter] = emitterOf(entity.binding, node, detail - laps)
  words[at + Word.Tag] = type | (entity.commanded === true ? Tag.Commanded : 0) | (layer << Tag.LayerShift)
  words[at + Word.Laps] = laps
  words[at + Word.Stop] = stop
  recorded.at[row] = entity.at
}
