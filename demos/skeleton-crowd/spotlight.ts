// Moves the foxes near the pointer from the crowd to live skeletons, and back.
import * as spine from '@pixi/spine-pixi'
import { blend, getWeight } from 'bitecs-animation'
import { createSpineAdapter } from 'bitecs-animation/spine'
import { Container, Graphics, type PointData } from 'pixi.js'
import { aimAt, createFox } from '../shared/fox'
import type { Herd } from './herd'

const RADIUS = 950
/** The ring is an ellipse, as on ground seen from above and aside. */
const FLATTEN = 0.7
/** A live fox stays so this much farther out, which gives it time to lower its arm. */
const MARGIN = 1.12
const MOST_LIVE = 64

/** `baked` is the crowd's `visible` column, and `skinOf` gives each fox's skin. */
export function createSpotlight(
  herd: Herd,
  data: spine.SkeletonData,
  baked: Uint8Array,
  skinOf: (eid: number) => string,
) {
  const { world, position, scale } = herd
  const skeletons = createSpineAdapter(world, spine)
  const ring = new Graphics()
    .ellipse(0, 0, RADIUS, RADIUS * FLATTEN)
    .fill(0xa9dc7c)
    .stroke({ color: 0xfff3dc, width: 22 })
  const view = new Container({ sortableChildren: true })
  const live = new Map<number, { fox: spine.Spine; aims: boolean }>()
  const spare: spine.Spine[] = []

  function wake(eid: number, pointer: PointData): void {
    const fox = view.addChild(spare.pop() ?? createFox(data, skinOf(eid)))
    fox.skeleton.setSkinByName(skinOf(eid))
    skeletons.attach(eid, fox, { adjust: () => aimAt(fox, pointer, getWeight(world, eid, 'aim')) })
    live.set(eid, { fox, aims: false })
    baked[eid] = 0
  }

  function bake(eid: number, fox: spine.Spine): void {
    blend(world, eid, 'aim', 0, 0)
    skeletons.detach(eid)
    spare.push(view.removeChild(fox))
    live.delete(eid)
    baked[eid] = 1
  }

  function choose(pointer: PointData): void {
    const center = view.toLocal(pointer)
    ring.position.copyFrom(center)
    const reach = (eid: number) => (position.x[eid] - center.x) ** 2 + ((position.y[eid] - center.y) / FLATTEN) ** 2
    for (const eid of herd.all) if (baked[eid] && reach(eid) < RADIUS ** 2 && live.size < MOST_LIVE) wake(eid, pointer)

    for (const [eid, each] of live) {
      const aims = reach(eid) < RADIUS ** 2 && (center.x - position.x[eid]) * scale.x[eid] > 0
      if (aims !== each.aims) blend(world, eid, 'aim', Number(aims), 0.25)
      each.aims = aims
      each.fox.position.set(position.x[eid], (each.fox.zIndex = position.y[eid]))
      each.fox.scale.set(scale.x[eid], scale.y[eid])
      if (reach(eid) > (RADIUS * MARGIN) ** 2) bake(eid, each.fox)
    }
  }

  return { ring, view, live, choose, update: skeletons.update }
}
