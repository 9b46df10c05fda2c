import type { Entity } from '../../components/store'
import { trueCursor } from './clock'
import { putFrame } from './layers'
import { nodeOf, shownClip, shownIn } from './rows'

/** Writes the frames of all of a tree's layers. */
export function showTreeFrames(entity: Entity): void {
  const { Animator, Group } = entity
  for (let layer = Animator.layers[entity.eid]; layer; layer = Group.next[layer]) {
    if (Group.first[layer]) showFrame(entity, shownIn(entity, layer))
  }
}

/** Writes the frame that a playback shows. */
export function showFrame(entity: Entity, playback: number): void {
  const row = shownClip(entity, playback)
  const { frame } = entity.library.stops[trueCursor(entity, row, false)]
  putFrame(entity, entity.Group.layer[entity.Playback.group[row]], nodeOf(entity, row), frame)
}
