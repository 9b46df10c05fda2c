// Readying an entity of either form for a command.
import { exclude, includes } from '../../components/entity-set'
import { isTree, type Entity } from '../../components/store'
import { showTreeFrames } from '../tree/show-frame'
import { markChanged, wakeTree } from '../tree/sleep'
import { toTree } from './forms'
import { showSoloFrames } from './lifecycle'
import { readPlaying } from './read'
import { wakeRows } from './sleep'

export function showFrames(entity: Entity): void {
  if (isTree(entity)) showTreeFrames(entity)
  else showSoloFrames(entity)
}

/** Writes `Pose.state`. */
export function showState(entity: Entity): void {
  const { store, Animator, binding, eid } = entity
  let current = Animator.current[eid]
  // One that fades out with its layer is still the current one.
  for (let playing = current ? undefined : readPlaying(entity); playing?.layer === 0; playing = playing.after) {
    if (playing.isCurrent && !playing.parent) current = playing.node.state.index + 1
  }
  store.PoseTable.state[eid] = binding.stateIds[current]
}

/** For a command that starts or turns something. Solo rows see to their own timing. */
export function openEntity(entity: Entity): void {
  const { stepped } = entity.store
  // The frames that it has reached since the last pose are its last ones, should the command stop them.
  if (includes(stepped, entity.eid)) {
    exclude(stepped, entity.eid)
    showFrames(entity)
  }
  if (isTree(entity)) wakeTree(entity)
  else markChanged(entity)
}

/** For a command that changes a fade, a queue or a speed. */
export function wake(entity: Entity): void {
  openEntity(entity)
  if (!isTree(entity)) wakeRows(entity)
}

/** For a command that only a tree can take. `toSolo` should follow it. */
export function openTree(entity: Entity): void {
  openEntity(entity)
  toTree(entity)
}
