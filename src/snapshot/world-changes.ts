// What restoring a save and rolling back have in common.
import { addComponent, removeComponent } from 'bitecs'
import { AnimationError } from '../../components/error'
import type { Store } from '../../components/store'
import { hasAnimator, isInWorld } from '../../components/world'
import { reportError } from '../../systems/events/fired'

/** Refuses to replace columns under code that is in the middle of using them. */
export function checkIdle(store: Store, action: string): void {
  if (!store.delivering && !store.logic?.depth) return
  const message = `A listener, action or logic callback may not ${action}. Note the wish, and do it after the update.`
  throw new AnimationError('reentrant-update', message)
}

/** No adapter has seen the version before this one, so each visits all of its entities. */
export function redrawAll({ changes }: Store): void {
  changes.version += 2
  changes.count = changes.crossed = 0
}

/**
 * Gives an entity the bitECS components of an animator, or takes them away. The game's observers run in here, so it
 * comes last, and one that throws must not keep the other entities from theirs.
 */
export function matchComponents(store: Store, eid: number): void {
  const { world, tag, Pose } = store
  try {
    if (!isInWorld(world, eid)) return
    if (!hasAnimator(store, eid)) return removeComponent(world, eid, tag, Pose)
    addComponent(world, eid, tag)
    if (hasAnimator(store, eid)) addComponent(world, eid, Pose)
  } catch (error) {
    reportError(store, error)
  }
}
