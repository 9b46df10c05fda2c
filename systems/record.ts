import type { Type } from '../components/event-queue'
import { ancestor } from '../components/library'
import type { Store } from '../components/store'
import { resizeTable } from '../components/table'
import { nodeOf } from './rows'

/** Takes the next row of the recorded events. */
export function takeRecord({ recorded }: Store): number {
  if (recorded.count === recorded.capacity) resizeTable(recorded, recorded.capacity * 2)
  return recorded.count++
}

/** Records an event of the state `up` levels above a playback of the focused entity, at the focus's time. */
export function record(store: Store, type: Type, row: number, up: number, cue: number): void {
  const { recorded, focus, Playback } = store
  const i = takeRecord(store)
  recorded.eid[i] = focus.eid
  recorded.type[i] = type
  recorded.serial[i] = Playback.serial[row]
  recorded.library[i] = focus.binding.index
  recorded.node[i] = up ? ancestor(nodeOf(store, row), up).index : Playback.node[row]
  recorded.layer[i] = store.Group.layer[Playback.group[row]]
  recorded.cue[i] = cue
  recorded.at[i] = focus.at
  recorded.commanded[i] = focus.commanded ? 1 : 0
}
