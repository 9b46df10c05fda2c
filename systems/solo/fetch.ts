// A command or a step reads a score of columns, and among thousands of entities each of those reads waits for memory.
import { visit, type Entity, type Store } from '../../components/store'

/** What came of the reads, kept so that the compiler cannot drop them. */
const sum = /* @__PURE__ */ new Float64Array(1)

let fetched = -1

/** Before a change to an entity, reads all of its columns in one go, so that the waits overlap. */
export function fetchColumns({ Animator, Solo }: Store, eid: number): void {
  if (eid === fetched) return
  fetched = eid
  // prettier-ignore
  sum[0] = Animator.speed[eid] + Solo.wait[eid] + Solo.pace[eid] + Solo.speed[eid] + Solo.weight[eid] + (
    Animator.flags[eid] | Animator.serial[eid] | Animator.first[eid] | Animator.layers[eid] | Animator.current[eid] |
    Solo.stop[eid] | Solo.laps[eid] | Solo.rounds[eid] | Solo.windows[eid] | Solo.flags[eid] | Solo.serial[eid] |
    Solo.fade[eid] | Solo.layer[eid] | Solo.level[eid] | Solo.next[eid])
}

/** As `visit`, before a change. */
export function fetchEntity(store: Store, eid: number, commanded = true): Entity {
  fetchColumns(store, eid)
  return visit(store, eid, commanded)
}
