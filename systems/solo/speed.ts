// Changes of speed that solo rows can take: those that neither stop a clock nor turn it round.
import type { State } from '../../components/library'
import type { Entity } from '../../components/store'
import { isWithin } from '../events/fired'
import { clipOf, paceOf, setPace, SLOWEST_PACE } from './rows'
import { retime } from './sleep'
import { keepRowsInStep } from './sync-groups'

/** Gives the state at the top of one play's rows a speed. Returns false, with nothing changed, if that takes a tree. */
export function setRowSpeeds(entity: Entity, serial: number, speed: number): boolean {
  const { Animator, Solo, eid } = entity
  for (let row = Animator.first[eid]; row; row = Solo.next[row]) {
    if (Solo.serial[row] !== serial) continue
    if (speed < 0 !== Solo.speed[row] < 0 || paceOf(entity, clipOf(entity, row), speed) > SLOWEST_PACE) return false
  }
  for (let row = Animator.first[eid]; row; row = Solo.next[row]) {
    if (Solo.serial[row] !== serial) continue
    Solo.speed[row] = speed
    setPace(entity, row, paceOf(entity, clipOf(entity, row), speed))
    retime(entity, row)
  }
  keepRowsInStep(entity)
  return true
}

/** Gives every copy of a state a speed. Returns false if that takes a tree, as it does for a child. */
export function setCopySpeeds(entity: Entity, state: State, speed: number): boolean {
  const { Solo } = entity
  for (let row = entity.Animator.first[entity.eid]; row !== 0; row = Solo.next[row]) {
    const clip = clipOf(entity, row)
    if (clip.path[0].state !== state) {
      if (speed !== state.speed && isWithin(clip, state)) return false
    } else if (Solo.speed[row] !== speed && !setRowSpeeds(entity, Solo.serial[row], speed)) return false
  }
  return true
}

/** Gives a solo entity a speed. Its fades must stand at the present. Returns false, with nothing changed, if that takes a tree. */
export function setSoloSpeed(entity: Entity, speed: number): boolean {
  const { Animator, Solo, eid } = entity
  const ratio = Animator.speed[eid] / speed
  if (!(ratio > 0 && ratio < Infinity)) return false
  for (let row = Animator.first[eid]; row; row = Solo.next[row]) if (Solo.pace[row] * ratio > SLOWEST_PACE) return false
  Animator.speed[eid] = speed
  for (let row = Animator.first[eid]; row; row = Solo.next[row]) {
    setPace(entity, row, paceOf(entity, clipOf(entity, row), Solo.speed[row]))
  }
  keepRowsInStep(entity)
  return true
}
