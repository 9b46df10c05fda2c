import { grownCapacity } from '../../../components/table'
import type { Holder, Look } from './looks'
import { COMPOSED, UNSEEN } from './rows'
import { partCode, type Scene } from './scene'

/** The rows of a crowd that has outfits or containers. */
export class Composition {
  eids = new Int32Array(0)
  codes = new Float32Array(0)
  /** The first `holderCount` are the containers among the rows, from back to front. */
  readonly holders: Holder[] = []
  holderCount = 0
}

/** Turns `Rows.eid` from a row for each member into a row for each part, and works out the codes of those. */
export function composeRows(composition: Composition, scene: Scene): void {
  const { rows, members } = scene
  const { eid: order, count } = rows
  if (composition.eids.length < count + members.extraRows) {
    composition.eids = new Int32Array(grownCapacity(count + members.extraRows))
    composition.codes = new Float32Array(composition.eids.length)
  }
  const { eids, codes } = composition
  const { code } = members
  let row = 0
  for (let i = 0; i < count; i++) {
    const eid = (eids[row] = order[i])
    if ((codes[row] = code[eid]) !== COMPOSED) {
      row++
      continue
    }
    const { parts, holder } = members.looks.get(eid) as Look
    for (let part = 0; part < parts.length; part++, row++) {
      eids[row] = eid
      codes[row] = partCode(scene, eid, parts[part])
    }
    if (!holder) continue
    holder.row = row
    composition.holders[composition.holderCount++] = holder
    codes[row++] = UNSEEN
  }
  rows.eid = eids
  rows.count = row
  rows.unbroken = false
}
