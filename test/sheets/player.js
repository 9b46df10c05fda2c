import { addEntity, createWorld } from 'bitecs'
import {
  addAnimator,
  defineLibrary,
  isFinished,
  onEvent,
  play,
  setFacing,
  setupAnimation,
  updateAnimation,
} from 'bitecs-animation'

/**
 * Plays a state in steps of 1 ms until it ends or `limit` ms have passed. Gives `[frame, ms]` for each frame shown,
 * `[name, ms]` for each marker, and the last flip.
 */
export function playThrough(states, name, limit, facing) {
  const world = createWorld()
  const { Pose } = setupAnimation(world)
  const eid = addEntity(world)
  addAnimator(world, eid, defineLibrary({ states }))
  const shown = []
  const markers = []
  let now = 0
  onEvent(world, (event) => markers.push([event.name, now]), { type: 'marker' })
  if (facing) setFacing(world, eid, ...facing)
  play(world, eid, name)
  updateAnimation(world, 0)
  while (now < limit && !isFinished(world, eid)) {
    if (shown.at(-1)?.[0] !== Pose.frame[eid]) shown.push([Pose.frame[eid], 0])
    shown.at(-1)[1]++
    now++
    updateAnimation(world, 0.001)
  }
  return { shown, markers, flipX: Pose.flipX[eid] }
}
