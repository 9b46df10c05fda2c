// Calls that are allowed, but are most likely mistakes. Each is said once.
import type { CompiledLibrary, State } from '../../components/library'
import type { Entity } from '../../components/store'
import { show, suggest } from '../../components/suggest'
import { describeLibrary } from '../library/handles'

/** A state that is restarted in this many updates running never gets anywhere. */
const RESTARTS = 10

/** By state: one entity that is restarting it, the last update in which it did, and in how many running. */
const restarts = /* @__PURE__ */ new WeakMap<State, { eid: number; update: number; count: number }>()
const deadNames = /* @__PURE__ */ new WeakMap<CompiledLibrary, Set<string>>()

/** For a play of the current state that restarts it only because of its definition's `startTime`. */
export function noteRestart({ store, eid }: Entity, state: State): void {
  const update = store.changes.version
  const run = restarts.get(state) ?? { eid, update, count: 1 }
  restarts.set(state, run)
  if (run.count >= RESTARTS || run.update === update) return
  if (run.update + 1 !== update) run.count = 0
  else if (run.eid !== eid) return
  run.eid = eid
  run.update = update
  if (++run.count < RESTARTS) return
  console.warn(
    `The state ${show(state.name)} restarts on every tick, because its definition has a startTime. Play it once, or give startTime in that one call.`,
  )
}

/** For a listener of one entity, whose library may lack the event that it waits for. */
export function checkEventName(library: CompiledLibrary, name: string): void {
  if (library.cues.some((cue) => cue.name === name)) return
  const said = deadNames.get(library) ?? new Set()
  if (said.has(name)) return
  deadNames.set(library, said.add(name))
  const names = library.cues.slice(1).map((cue) => cue.name)
  console.warn(
    `onEvent: no marker or window ${show(name)} in ${describeLibrary(library)}${suggest(name, names) || '.'}`,
  )
}
