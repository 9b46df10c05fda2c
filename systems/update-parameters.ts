import { exclude, nextMember } from '../components/entity-set'
import { isMixer, type Parameter } from '../components/library'
import { isTree, type Entity, type Store } from '../components/store'
import { fetchEntity } from './solo/fetch'
import { steerControllers } from './solo/transitions'
import { mix } from './tree/mix'
import { Amount, assignParameter } from './tree/parameters'
import { refresh } from './tree/refresh'
import { nodeOf } from './tree/rows'
import { wakeTree } from './tree/sleep'

/** A spring this close to its target, and this slow, has settled. */
const SETTLED = 1e-6

const change = /* @__PURE__ */ new Amount()

/** Smooths parameters, and lets the controllers and mixers of entities whose parameters changed respond. */
export function updateParameters(store: Store, dt: number): void {
  store.findWrites?.(store)
  const { steered } = store
  for (let eid = nextMember(steered, 0); eid >= 0; eid = nextMember(steered, eid + 1)) {
    const entity = fetchEntity(store, eid, false)
    const { parameters, hasMixers, hasControllers } = entity.library
    let settled = true
    for (let i = 0; i < parameters.length; i++) if (!follow(entity, parameters[i], dt)) settled = false
    if (settled) exclude(steered, eid)
    if (hasControllers) steerControllers(entity)
    if (hasMixers && isTree(entity)) remix(entity)
  }
}

/** Moves a parameter's value towards its target, and tells whether it is there. */
function follow(entity: Entity, parameter: Parameter, dt: number): boolean {
  const { eid } = entity
  const { value, target, velocity } = entity.binding.parameters[parameter.index]
  const smooth = parameter.smoothTime > 0
  if (value[eid] === target[eid] && !(smooth && velocity[eid] !== 0)) return true

  let next = target[eid]
  let settled = true
  if (smooth) {
    // A critically damped spring, solved exactly.
    const omega = 2 / parameter.smoothTime
    const offset = value[eid] - target[eid]
    const push = (velocity[eid] + omega * offset) * dt
    const decay = Math.exp(-omega * dt)
    const rest = (offset + push) * decay
    const speed = (velocity[eid] - omega * push) * decay
    const near = SETTLED * Math.max(1, Math.abs(target[eid]) * SETTLED)
    settled = !Number.isFinite(rest + speed) || (Math.abs(rest) < near && Math.abs(speed) < near * omega)
    velocity[eid] = settled ? 0 : speed
    if (!settled) next = dt > 0 ? target[eid] + rest : value[eid]
  }
  change.value = next
  assignParameter(entity, parameter, change)
  return settled
}

function remix(entity: Entity): void {
  let mixed = false
  for (let row = entity.Animator.first[entity.eid]; row; row = entity.Playback.after[row]) {
    if (!isMixer(nodeOf(entity, row).kind)) continue
    if (!mixed) wakeTree(entity)
    mixed = true
    mix(entity, row)
  }
  if (mixed) refresh(entity)
}
