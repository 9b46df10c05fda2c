import { EPSILON } from '../components/limits'
import { StopKind } from '../components/library'
import { setFrame } from '../components/pose'
import type { Store } from '../components/store'
import { layerHasWeight } from './fades'
import { cursorOf } from './lead'
import { layerOf, nodeOf, shownClip, shownIn } from './rows'

/** Writes the frames of all of the focused entity's layers. */
export function showFrames(store: Store): void {
  const { Animator, Group, focus } = store
  for (let layer = Animator.layers[focus.eid]; layer; layer = Group.next[layer]) {
    if (Group.first[layer]) showFrame(store, shownIn(store, layer))
  }
}

/** Writes the frame that a playback shows to its layer, and to the pose if the layer has weight. */
export function showFrame(store: Store, playback: number): void {
  const { Playback, Group, PoseTable, focus } = store
  const { eid } = focus
  const { stops } = focus.library
  const row = shownClip(store, playback)
  let cursor = cursorOf(store, row)
  // A clip that was not shown has let its cursor lag behind changes of frame.
  if (row !== store.Animator.lead[eid]) {
    while (stops[cursor].kind === StopKind.Frame && stops[cursor].at <= Playback.time[row] + EPSILON) cursor++
  }
  const { frame } = stops[cursor]
  if (frame < 0) return

  const { flip } = nodeOf(store, row)
  const layer = layerOf(store, row)
  Group.frame[layer] = frame
  Group.flip[layer] = flip
  if (layerHasWeight(store, layer)) setFrame(PoseTable, eid, frame, flip)
}
