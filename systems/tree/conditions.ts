// Which transition a controller takes, in either form.
import { include } from '../../components/entity-set'
import { nextTransition, ValueType, type CompiledCondition, type Node, type Transition } from '../../components/library'
import { Flag } from '../../components/playback'
import { Cause, resetRequest, type Request } from '../../components/request'
import type { Entity } from '../../components/store'
import { keepSlot } from './kept'
import { Amount, assignParameter } from './parameters'

const UNSET = /* @__PURE__ */ new Amount()

/** When a controller looks at its transitions, other than at an exit time, which is given by `Transition.occasion`. */
export const enum Occasion {
  /** The start of an update: all of them. */
  Update = -1,
  /** Within a step: only hand-overs. */
  Step = -2,
}

export function conditionHolds({ binding, eid }: Entity, { parameter, accepts, value }: CompiledCondition): boolean {
  const actual = binding.parameters[parameter].value[eid]
  return ((accepts >> (+(actual >= value) + +(actual > value))) & 1) !== 0
}

function conditionsHold(entity: Entity, { conditions }: Transition): boolean {
  for (let i = 0; i < conditions.length; i++) if (!conditionHolds(entity, conditions[i])) return false
  return true
}

/** Whether a transition waits for its conditions, and is not a plain hand-over at its exit time. */
function isConditional({ conditions, exitTime }: Transition): boolean {
  return conditions.length > 0 || !exitTime
}

/** Whether a controller with these flags takes a transition on an occasion, as soon as its exit time holds. */
export function isOpen(entity: Entity, edge: Transition, flags: number, occasion: Occasion | number): boolean {
  if (!isConditional(edge)) return true
  if (flags & (Flag.Took | Flag.Leaving) || (occasion !== Occasion.Update && occasion !== edge.occasion)) return false
  return conditionsHold(entity, edge)
}

export function causeOf(edge: Transition): Cause {
  return isConditional(edge) ? Cause.Condition : Cause.Exit
}

/** The options with which a transition starts its state. */
export function requestOf({ store }: Entity, edge: Transition, cause: Cause): Request {
  const request = resetRequest(store.request, cause)
  request.fade = edge.fade
  request.fadeMode = edge.fadeMode
  request.easing = edge.easing
  request.startTime = edge.startTime
  return request
}

/** Sees to the triggers and the memory of a controller that has taken a transition, and returns its new flags. */
export function finishTransition(
  entity: Entity,
  controller: Node,
  edge: Transition,
  cause: Cause,
  flags: number,
): number {
  if (controller.state.keepState) keepSlot(entity, controller, edge.to)
  if (cause === Cause.Condition) useTriggers(entity, edge)
  flags = edge.interruptible ? flags & ~Flag.Locked : flags | Flag.Locked
  if (cause === Cause.Travel) flags |= Flag.Check
  if (!mayFollowOn(entity, controller, edge.to)) return flags & ~Flag.Took
  include(entity.store.steered, entity.eid)
  return cause === Cause.Condition ? flags | Flag.Took : flags
}

function useTriggers(entity: Entity, { conditions }: Transition): void {
  for (let i = 0; i < conditions.length; i++) {
    const parameter = entity.library.parameters[conditions[i].parameter]
    if (parameter.type !== ValueType.Trigger) continue
    entity.binding.parameters[parameter.index].target[entity.eid] = 0
    assignParameter(entity, parameter, UNSET)
  }
}

/** Whether any of a state's transitions could be taken without a parameter changing first, which brings another look. */
function mayFollowOn(entity: Entity, { state }: Node, slot: number): boolean {
  for (let edge = nextTransition(state, slot); edge; edge = nextTransition(state, slot, edge)) {
    if (isConditional(edge) && conditionsHold(entity, edge)) return true
  }
  return false
}
