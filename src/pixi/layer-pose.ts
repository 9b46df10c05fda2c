import type { Store } from '../../components/store'
import { layerRow } from '../../systems/tree/layers'
import { libraryIn } from '../commands/arguments'

/**
 * What a layer of an entity shows: its frame times 4, plus its `Flip` bits. The layer goes by name, since the entity may
 * have been given another library; in one that lacks it, this is the whole pose.
 */
export function layerPose(store: Store, eid: number, name: string): number {
  const { layers, layerByName } = libraryIn(store, eid)
  const { frame, flipX, flipY } = store.PoseTable
  const layer = layerByName.get(name)
  if (!layer || layers.length === 1) return (frame[eid] << 2) | flipX[eid] | (flipY[eid] << 1)
  const row = layerRow(store, eid, layer.index)
  return row ? (store.Group.frame[row] << 2) | store.Group.flip[row] : -4
}
