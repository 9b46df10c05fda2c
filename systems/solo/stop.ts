// The stops by a command that solo rows can take: those of all that a layer plays.
import type { State } from '../../components/library'
import type { Entity } from '../../components/store'
import { busyLayers } from '../tree/fades'
import { isWithin } from '../events/fired'
import { stopRows } from './lifecycle'
import { openEntity } from './open'
import { clipOf, firstIn, nextIn } from './rows'
import { setLevel } from './switch-state'
import { keepRowsInStep } from './sync-groups'

/** Stops the layer with this index at once. Returns false, with nothing changed, if that takes a tree. */
export function stopSoloLayer(entity: Entity, layer: number): boolean {
  if (busyLayers(entity) !== 0 || !setLevel(entity, firstIn(entity, layer), 0)) return false
  openEntity(entity)
  stopRows(entity, layer)
  keepRowsInStep(entity)
  return true
}

/** Stops a state's copies from the lowest up, for as long as each is alone on its layer. */
export function stopAlone(entity: Entity, state: State): void {
  const { Animator, Solo, eid } = entity
  for (let row = Animator.first[eid], next; row !== 0; row = next) {
    next = Solo.next[row]
    if (!isWithin(clipOf(entity, row), state)) continue
    const layer = Solo.layer[row]
    if (firstIn(entity, layer) !== row || nextIn(entity, row) !== 0 || !stopSoloLayer(entity, layer)) return
  }
}
