// Hit-stop. A frozen entity is a tree that stands still, as a paused one does, with a countdown of its own.
import { AnimatorFlag } from '../../components/animator'
import { exclude, include, includes, nextMember } from '../../components/entity-set'
import { EPSILON } from '../../components/limits'
import { visit, type Entity, type Store } from '../../components/store'
import { enableColumn } from '../../components/table'
import { wakeTree } from './sleep'

/** Seconds of `dt` until an entity thaws: below 0 if it did so in the last `advanceTime`, and −∞ if it was not frozen. */
export function thawOf({ store, Animator, eid }: Entity): number {
  if (Animator.flags[eid] & AnimatorFlag.Frozen) return Animator.thaw[eid]
  return includes(store.frozen, eid) && Animator.thaw[eid] <= 0 ? Animator.thaw[eid] : -Infinity
}

/** Has a tree that is awake stand until so many seconds of `dt` from now. With 0 or less, it has thawed already. */
export function setThaw({ store, Animator, eid }: Entity, seconds: number): void {
  enableColumn(Animator, 'thaw')
  store.thaw = thawEntities
  include(store.frozen, eid)
  Animator.thaw[eid] = seconds > EPSILON ? seconds : Math.min(seconds, 0)
  if (seconds > EPSILON) Animator.flags[eid] |= AnimatorFlag.Frozen
}

/** Counts frozen entities down, and has `step` take each that thaws through the rest of the update. */
function thawEntities(store: Store, dt: number, step: (store: Store, eid: number, dt: number) => void): void {
  const { frozen, Animator } = store
  for (let eid = nextMember(frozen, 0); eid >= 0; eid = nextMember(frozen, eid + 1)) {
    if (!(Animator.flags[eid] & AnimatorFlag.Frozen)) exclude(frozen, eid)
    else if ((Animator.thaw[eid] -= dt) <= EPSILON) {
      wakeTree(visit(store, eid, false))
      Animator.flags[eid] &= ~AnimatorFlag.Frozen
      Animator.wait[eid] = Animator.thaw[eid] = Math.min(Animator.thaw[eid], 0)
      step(store, eid, dt)
    }
  }
}
