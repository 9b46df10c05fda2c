import { AnimatorFlag } from '../components/animator'
import { exclude, include } from '../components/entity-set'
import { AnimationError } from '../components/error'
import { isMixer, Kind, ValueType, type Parameter } from '../components/library'
import { Flag } from '../components/playback'
import type { Store } from '../components/store'
import { show } from '../components/suggest'
import { catchUp, focusUnlessPlain } from './catch-up'
import { mix } from './mix'
import { assignParameter } from './parameters'
import { fetchMembers, members, prefetchParameters } from './prefetch'
import { refresh } from './refresh'
import { nodeOf } from './rows'
import { sleepEarly } from './sleep'
import { Occasion, tryTransitions } from './transitions'

/** A spring this close to its target, and this slow, has settled. */
const SETTLED = 1e-6

/** Smooths parameters, and lets the controllers and mixers of entities whose parameters changed respond. */
export function updateParameters(store: Store, dt: number): void {
  findBulkWrites(store)
  for (let size, from = 0; (size = fetchMembers(store, store.steered, from)) > 0; from = members[size - 1] + 1) {
    prefetchParameters(store, size)
    for (let i = 0; i < size; i++) steer(store, members[i], dt)
  }
}

function steer(store: Store, eid: number, dt: number): void {
  const { focus } = store
  focusUnlessPlain(store, eid)
  focus.commanded = false
  focus.at = store.elapsed
  const { parameters, hasMixers, hasControllers } = focus.library
  let settled = true
  for (let i = 0; i < parameters.length; i++) if (!follow(store, parameters[i], dt)) settled = false
  if (settled) exclude(store.steered, eid)
  const switched = hasControllers && runControllers(store)
  if (store.Animator.flags[eid] & AnimatorFlag.Plain) return
  if (hasMixers) remix(store)
  if (switched) sleepEarly(store)
}

function findBulkWrites({ driven, steered, Animator }: Store): void {
  for (let i = 0; i < driven.length; i++) {
    const { value, target } = driven[i]
    for (let eid = 0; eid < value.length; eid++) {
      if (value[eid] !== target[eid] && Animator.library[eid]) include(steered, eid)
    }
  }
}

/** Moves a parameter's value towards its target, and tells whether it is there. */
function follow(store: Store, parameter: Parameter, dt: number): boolean {
  const { focus } = store
  const { eid } = focus
  const columns = focus.binding.parameters[parameter.index]
  const { value, target, velocity } = columns
  const smooth = parameter.smoothTime > 0
  if (value[eid] === target[eid] && !(smooth && velocity[eid] !== 0)) return true
  if (columns.driven) checkBulkWrite(store, parameter)

  focus.value = target[eid]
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
    if (!settled) focus.value = dt > 0 ? target[eid] + rest : value[eid]
  }
  assignParameter(store, parameter)
  return settled
}

/** What a game wrote straight into a column has not been through the checks of `setParameter`. */
function checkBulkWrite(store: Store, parameter: Parameter): void {
  const { eid, binding } = store.focus
  const { value, target, locked } = binding.parameters[parameter.index]
  const written = target[eid]
  const { type } = parameter
  const fits =
    type === ValueType.Float
      ? Number.isFinite(written)
      : type === ValueType.Int
        ? Number.isInteger(written)
        : written === 0 || written === 1
  if (locked.length > 0 && locked[eid]) store.tracer?.parameter(eid, parameter, 'refused', written)
  else if (fits) return
  else if (store.errors.length === 0) {
    const message = `The column of the parameter ${show(parameter.name)} holds ${written} for entity ${eid}, which is not of its type. The write was undone.`
    store.errors.push(new AnimationError('wrong-type', message))
  }
  target[eid] = value[eid]
}

/** Tells whether any took a transition. */
function runControllers(store: Store): boolean {
  const { Animator, Playback, focus } = store
  let switched = false
  // A transition changes only what is inside its controller, which comes after it in the list.
  for (let row = Animator.first[focus.eid]; row; row = Playback.after[row]) {
    if (nodeOf(store, row).kind !== Kind.Controller) continue
    Playback.flags[row] &= ~Flag.Took
    if (tryTransitions(store, row, Occasion.Update)) switched = true
    if (Animator.flags[focus.eid] & AnimatorFlag.Plain) break
  }
  return switched
}

function remix(store: Store): void {
  const { Playback, focus } = store
  let mixed = false
  for (let row = store.Animator.first[focus.eid]; row; row = Playback.after[row]) {
    if (!isMixer(nodeOf(store, row).kind)) continue
    if (!mixed) catchUp(store)
    mixed = true
    mix(store, row)
  }
  if (mixed) refresh(store)
}
