// A save describes the present, which is all that a restored entity needs. So that it also rounds as the saved one does, each
// carries a list of raw numbers. The list is no part of the format's promise: it is used only if it is of this revision and
// holds up.
import { exclude, include, includes } from '../../components/entity-set'
import type { Playing } from '../../components/playing'
import type { Entity } from '../../components/store'
import { Form, listExactly, resumeExactly, type NumberList } from '../../systems/solo/exact'
import { enableFacing } from '../../systems/tree/directions'

/** Raise it when a list that an earlier release wrote would be misread. */
const REVISION = 2
/** How many numbers come before those of the rows. */
const OWN_NUMBERS = 4

/** What the entity is due for. */
const enum Due {
  Parameters = 1,
  Pose = 2,
  /** Its frames are those of a step, and not of a command. */
  Stepped = 4,
}

/** Fills a list with an entity's raw numbers. `first` is its reading. */
export function describeExactly(
  entity: Entity,
  first: Playing | undefined,
  awaitsPose: boolean,
  list: NumberList,
): void {
  const { store, Animator, eid } = entity
  // What a game has written into a column is found only in a world that has handed that column out.
  let steered = includes(store.steered, eid)
  const { parameters } = entity.binding
  for (let i = 0; i < parameters.length; i++) steered ||= parameters[i].value[eid] !== parameters[i].target[eid]
  let due = steered ? Due.Parameters : 0
  if (awaitsPose || includes(store.dirty, eid)) due |= Due.Pose
  if (includes(store.stepped, eid)) due |= Due.Stepped
  const { facing } = Animator
  const { values } = list
  values[0] = REVISION
  values[1] = due
  values[2] = facing.length && facing[2 * eid]
  values[3] = facing.length && facing[2 * eid + 1]
  list.count = listExactly(entity, first, values, OWN_NUMBERS)
  if (list.count <= values.length) return
  list.values = new Float64Array(2 * list.count)
  describeExactly(entity, first, awaitsPose, list)
}

export function isOfThisRevision({ values, count }: NumberList): boolean {
  return count > OWN_NUMBERS && values[0] === REVISION
}

export function wasSolo({ values }: NumberList): boolean {
  return values[OWN_NUMBERS] === Form.Solo
}

/** Puts raw numbers back into an entity that has been built. If they do not hold up, it returns `false` and must be built again. */
export function restoreExactly(entity: Entity, list: NumberList): boolean {
  const { store, Animator, eid } = entity
  const due = list.values[1]
  const x = list.values[2]
  const y = list.values[3]
  if (!Number.isFinite(x) || !Number.isFinite(y) || !resumeExactly(entity, list, OWN_NUMBERS)) return false
  if (x !== 0 || y !== 0) {
    enableFacing(store)
    Animator.facing[2 * eid] = x
    Animator.facing[2 * eid + 1] = y
  }
  if (!(due & Due.Pose)) exclude(store.dirty, eid)
  else if (due & Due.Stepped) include(store.stepped, eid)
  if (due & Due.Parameters) include(store.steered, eid)
  else exclude(store.steered, eid)
  return true
}
