import type { World } from 'bitecs'
import { include } from '../../components/entity-set'
import { AnimationError } from '../../components/error'
import { Kind, Mode, type Node, type State } from '../../components/library'
import { Flag } from '../../components/playback'
import type { Playing } from '../../components/playing'
import { Cause, resetRequest, type Request } from '../../components/request'
import { visit, type Entity } from '../../components/store'
import { show } from '../../components/suggest'
import { animatedStore } from '../../components/world'
import { toSolo } from '../../systems/solo/forms'
import { openTree } from '../../systems/solo/open'
import { readPlaying } from '../../systems/solo/read'
import { keepSlot } from '../../systems/tree/kept'
import { currentChild, goalOf, nodeOf } from '../../systems/tree/rows'
import { modeOf } from '../../systems/tree/start'
import { switchState } from '../../systems/tree/switch-state'
import { dropUnheard } from '../../systems/tree/unheard'
import { findState, type StateRef } from '../library/handles'
import { checkOptions, readPlayOptions, type PlayOptions } from './arguments'

/** How `jump` starts its state. */
export type JumpOptions = Pick<PlayOptions, 'fade' | 'fadeMode' | 'easing' | 'startTime' | 'speed'>

const JUMP_OPTIONS = ['fade', 'fadeMode', 'easing', 'startTime', 'speed']

/**
 * Moves a playing controller straight to one of its states, whether or not a transition leads there, and ends a `travel`. The
 * fade is found as for `play`. Jumping to the state that it is in does nothing, unless the options restart it.
 */
export function jump(world: World, eid: number, state: StateRef, options?: JumpOptions): void {
  const entity = visit(animatedStore(world, eid), eid)
  const { store, library } = entity
  const target = findState(library, state)
  checkOptions(options, JUMP_OPTIONS)
  let request = store.request
  readPlayOptions(request, library, target, options)
  const restarts = request.startTime !== undefined || modeOf(request, target) === Mode.FromStart
  const found = findController(entity, target)
  if (found.controller.current?.node === found.goal && !restarts && !found.controller.goal) return

  store.tracer?.command(eid, 'jump', target.name, options)
  openTree(entity)
  const { controller, goal } = findController(entity, target)
  const { startTime, speed } = request
  let { row } = controller
  // The first change takes the fade, and the last one the start time and the speed.
  for (let level = controller.node.level + 1; level <= goal.level; level++, row = currentChild(entity, row)) {
    const node = goal.path[level]
    const inner = entity.Playback.inner[row]
    if (goalOf(entity, inner)) entity.Group.goal[inner] = 0
    if (nodeOf(entity, currentChild(entity, row)) === node && !(node === goal && restarts)) continue
    request.startTime = node === goal ? startTime : undefined
    request.speed = node === goal ? speed : NaN
    enter(entity, row, node, request)
    request = resetRequest(request, Cause.Play)
    request.fade = AT_ONCE
  }
  toSolo(entity)
}

const AT_ONCE = { amount: 0, unit: 0 }

function enter(entity: Entity, row: number, node: Node, request: Request): void {
  const { Playback, Group } = entity
  const controller = nodeOf(entity, row)
  const inner = Playback.inner[row]
  dropUnheard(entity, Group.layer[inner], nodeOf(entity, currentChild(entity, row)).state, -1)
  switchState(entity, inner, node, request)
  if (controller.state.keepState) keepSlot(entity, controller, node.slot)
  Playback.flags[row] = (Playback.flags[row] & ~Flag.Locked) | Flag.Check
  include(entity.store.steered, entity.eid)
}

/** The node of a state in a controller, or in the controllers that are its children; the least deep first. */
function nodeIn(controller: Node, state: State): Node | undefined {
  for (let level = [controller]; level.length > 0;) {
    const children = level.flatMap((node) => (node.kind === Kind.Controller ? node.children : []))
    const found = children.find((child) => child.state === state)
    if (found) return found
    level = children
  }
  return undefined
}

function findController(entity: Entity, target: State): { controller: Playing; goal: Node } {
  for (let controller = readPlaying(entity); controller; controller = controller.after) {
    const goal = !(controller.flags & (Flag.Leaving | Flag.Outgoing)) && nodeIn(controller.node, target)
    if (goal) return { controller, goal }
  }
  const cause = `Entity ${entity.eid} plays no controller that has the state ${show(target.name)}.`
  throw new AnimationError('invalid-argument', cause)
}
