// Which entity a point of the page means.
import type { Store } from '../../components/store'
import { hasAnimator } from '../../components/world'
import type { Point } from '../sheets/sheet'
import { type InspectorScene, matrixOf, screenToPage, spriteOf, locate } from './scene'

/** In pixels: how far from its anchor a click picks an entity, and how many near ones are tested for a direct hit. */
const PICK_REACH = 48
const CANDIDATES = 24

function contains(corners: readonly Point[], { x, y }: Point): boolean {
  const sides = corners.map((from, i) => {
    const to = corners[(i + 1) % corners.length]
    return Math.sign((to.x - from.x) * (y - from.y) - (to.y - from.y) * (x - from.x))
  })
  return sides.length > 0 && sides[0] !== 0 && sides.every((side) => side === sides[0])
}

/** The entities whose anchors are nearest to a point of the page, nearest first. */
function nearest(store: Store, scene: InspectorScene, point: Point): { eid: number; distance: number }[] {
  const page = screenToPage(scene)
  const [{ a, b, c, d, e, f }, { a: zoomX, d: zoomY, e: left, f: top }] = [
    page.multiply(matrixOf(scene.view ?? scene.crowd?.view)),
    page,
  ]
  const { position } = scene
  const { library } = store.Animator
  const origin = { x: 0, y: 0 }
  const found: { eid: number; distance: number }[] = []
  for (let eid = 0; eid < library.length; eid++) {
    if (!library[eid]) continue
    const global = spriteOf(scene, eid)?.toGlobal(origin)
    const x = position?.x[eid] ?? NaN
    const y = position?.y[eid] ?? NaN
    const dx = (global ? global.x * zoomX + left : a * x + c * y + e) - point.x
    const dy = (global ? global.y * zoomY + top : b * x + d * y + f) - point.y
    const distance = Math.sqrt(dx * dx + dy * dy)
    if (!(distance < (found[CANDIDATES - 1]?.distance ?? Infinity))) continue
    found.splice(found.findLastIndex((other) => other.distance <= distance) + 1, 0, { eid, distance })
    found.length = Math.min(found.length, CANDIDATES)
  }
  return found
}

function pickInCrowd(scene: InspectorScene, point: Point): number | undefined {
  const { crowd } = scene
  if (!crowd || ('destroyed' in crowd.view && crowd.view.destroyed)) return undefined
  const { x, y } = screenToPage(scene).multiply(matrixOf(crowd.view)).inverse().transformPoint(point)
  return crowd.pick(x, y)
}

/**
 * The entity under a point of the page: the member that the crowd draws there; else, of those whose frame covers it, the
 * one most centred on it; else the nearest.
 */
export function pick(store: Store, scene: InspectorScene, point: Point): number | undefined {
  const member = pickInCrowd(scene, point)
  if (member !== undefined && hasAnimator(store, member)) return member
  const near = nearest(store, scene, point)
  const hits = near.flatMap(({ eid }) => {
    const { outline = [] } = locate(store, scene, eid) ?? {}
    if (!contains(outline, point)) return []
    const [first, , opposite] = outline
    return { eid, distance: Math.hypot((first.x + opposite.x) / 2 - point.x, (first.y + opposite.y) / 2 - point.y) }
  })
  const [best] = hits.sort((one, other) => one.distance - other.distance)
  return best?.eid ?? (near[0]?.distance <= PICK_REACH ? near[0].eid : undefined)
}
