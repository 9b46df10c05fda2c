import type { World } from 'bitecs'
import { onEvent } from 'bitecs-animation'
import { addLog } from './panel'

/** Lists one entity's events in the panel, but for the routine `loop` and `stop`. */
export function addEventLog(world: World, eid: number): void {
  const log = addLog('Events')
  onEvent(
    world,
    ({ type, name, state }) => {
      if (type !== 'loop' && type !== 'stop') log(type, name ? `${name} · ${state}` : state)
    },
    { eid },
  )
}
