// The stops by a command that solo rows can take: those of all that a layer plays.
import type { State } from '../../components/library'
import type { Entity } from '../../components/store'
import { busyLayers } from '../tree/fades'
import { stopRows } from './lifecycle'
import { openEntity } from './open'
import { firstIn, nextIn, rowWithin } from './rows'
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

/** Stops the first copy of a state, if that is alone on its layer. */
export function stopAlone(entity: Entity, state: State): void {
  const row = rowWithin(entity, state)
  const layer = entity.Solo.layer[row]
  if (row !== 0 && firstIn(entity, layer) === row && nextIn(entity, row) === 0) stopSoloLayer(entity, layer)
}
