// The part of a saved animator that lies in plain columns, by entity id.
import { AnimatorFlag } from '../../components/animator'
import { include } from '../../components/entity-set'
import { ValueType } from '../../components/library'
import { setFrame } from '../../components/pose'
import type { Entity } from '../../components/store'
import { setHeading } from '../../systems/tree/directions'
import { setThaw } from '../../systems/tree/freeze'
import { resetColumns } from '../commands/animator'
import { lookUp, type Job } from './job'
import type { SavedAnimator } from './saved'

export function fitsType(type: ValueType, value: number): boolean {
  if (type === ValueType.Float) return Number.isFinite(value)
  return type === ValueType.Int ? Number.isInteger(value) : value === 0 || value === 1
}

/** What the save lacks keeps the library's default. So does a parameter whose new type cannot hold its value. */
export function restoreColumns(job: Job, saved: SavedAnimator): void {
  const { store, eid, binding, library } = job.entity
  const { Animator, PoseTable } = store
  resetColumns(store, eid, binding)
  Animator.speed[eid] = saved.speed
  if (saved.flags & AnimatorFlag.Frozen) setThaw(job.entity, saved.thaw)
  setFrame(PoseTable, eid, saved.frame, saved.flip)

  for (let i = 0; i < saved.parameters.length; i++) {
    const { name, value, target, velocity } = saved.parameters[i]
    const found = library.parameterByName.get(name)
    const parameter = lookUp(job, 'parameter', name, found && fitsType(found.type, value) ? found : undefined)
    if (!parameter) continue
    const columns = binding.parameters[parameter.index]
    columns.value[eid] = value
    columns.target[eid] = fitsType(parameter.type, target) ? target : value
    if (parameter.smoothTime > 0) columns.velocity[eid] = velocity
  }
  for (let i = 0; i < saved.channels.length; i++) {
    const { name, value } = saved.channels[i]
    const columns = binding.channels[library.channels.findIndex((channel) => channel.name === name)]
    if (lookUp(job, 'channel', name, columns) && Number.isFinite(value)) columns.values[eid] = value
  }
}

export function restoreFacing({ store, Animator, eid }: Entity, saved: SavedAnimator): void {
  Animator.flags[eid] =
    saved.flags | AnimatorFlag.Layered | (Animator.flags[eid] & (AnimatorFlag.Watched | AnimatorFlag.Tree))
  setHeading(store, eid, saved.heading)
  Animator.direction[eid] = saved.direction
}

/** The last update's root motion, which the game may be yet to read. */
export function restoreMotion({ store, eid, binding, library }: Entity, saved: SavedAnimator): void {
  for (let i = 0; i < saved.channels.length; i++) {
    const { name, motion } = saved.channels[i]
    const index = motion ? library.channels.findIndex((channel) => channel.moves && channel.name === name) : -1
    if (index < 0 || !Number.isFinite(motion)) continue
    binding.channels[index].motion[eid] = motion
    include(store.displaced, eid)
  }
}
