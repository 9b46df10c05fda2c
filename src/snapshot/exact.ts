// A save describes the present, which is all that a restored entity needs. So that it also rounds as the saved one does, each
// carries a list of raw numbers. The list is no part of the format's promise: it is used only if it is of this revision and
// holds up.
import { exclude, include, includes } from '../../components/entity-set'
import type { Playing } from '../../components/playing'
import type { Entity } from '../../components/store'
import { listExactly, resumeExactly } from '../../systems/solo/exact'
import { enableFacing } from '../../systems/tree/directions'

/** Raise it when a list that an earlier release wrote would be misread. */
const REVISION = 2

/** What the entity is due for. */
const enum Due {
  Parameters = 1,
  Pose = 2,
  /** Its frames are those of a step, and not of a command. */
  Stepped = 4,
}

/** An entity's raw numbers. `first` is its reading. */
export function describeExactly(entity: Entity, first: Playing | undefined, awaitsPose: boolean): number[] {
  const { store, Animator, eid } = entity
  // What a game has written into a column is found only in a world that has handed that column out.
  let steered = includes(store.steered, eid)
  for (const { value, target } of entity.binding.parameters) steered ||= value[eid] !== target[eid]
  let due = steered ? Due.Parameters : 0
  if (awaitsPose || includes(store.dirty, eid)) due |= Due.Pose
  if (includes(store.stepped, eid)) due |= Due.Stepped
  const { facing } = Animator
  const list = [REVISION, due, facing.length && facing[2 * eid], facing.length && facing[2 * eid + 1]]
  listExactly(entity, first, list)
  return list
}

export function isOfThisRevision(list: readonly number[]): boolean {
  return list[0] === REVISION
}

/** Puts raw numbers back into a tree that has been built. If they do not hold up, it returns `false` and must be built again. */
export function restoreExactly(entity: Entity, list: readonly number[]): boolean {
  const { store, Animator, eid } = entity
  const [, due, x, y] = list
  if (!Number.isFinite(x) || !Number.isFinite(y) || !resumeExactly(entity, list, 4)) return false
  if (x !== 0 || y !== 0) {
    enableFacing(store)
    Animator.facing.set([x, y], 2 * eid)
  }
  if (!(due & Due.Pose)) exclude(store.dirty, eid)
  else if (due & Due.Stepped) include(store.stepped, eid)
  if (due & Due.Parameters) include(store.steered, eid)
  else exclude(store.steered, eid)
  return true
}
