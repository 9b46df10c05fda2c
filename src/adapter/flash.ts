import type { Store } from '../../components/store'

/** How far an entity is drawn towards its flash colour, from 0 to 255. `flash` is the world's column of that name. */
export function flashAmount({ bindings, Animator }: Store, flash: Float64Array, eid: number): number {
  if (!(flash[eid] > 0) || !bindings[Animator.library[eid]]?.library.flashes) return 0
  return flash[eid] < 1 ? Math.round(flash[eid] * 255) : 255
}
