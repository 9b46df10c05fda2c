import type { Observer } from '../../components/hooks'
import type { Store } from '../../components/store'

/** Harmless if it has gone already, as it has while the world's animation is being disposed of. */
export function stopObserving({ observers }: Store, observer: Observer): void {
  const index = observers.indexOf(observer)
  if (index >= 0) observers.splice(index, 1)
}
