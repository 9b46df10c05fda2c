// From the player's keys to the hero's states.
import type { World } from 'bitecs'
import { currentState, isWindowOpen, play, setFacing } from 'bitecs-animation'
import { moveBody, type Body } from './level'

export type Wish = 'jump' | 'attack' | 'shoot'

const RUN_SPEED = 95
const JUMP_SPEED = 265
/** Seconds for which a key that comes too early is remembered. */
const PATIENCE = 0.3
const COMBO: Record<string, string> = { slash: 'backhand', backhand: 'smash' }
const ACTIONS = ['slash', 'backhand', 'smash', 'shoot']

export function createHero(world: World, eid: number, body: Body) {
  let wish: Wish | undefined
  let age = 0

  function grant(state: string): void {
    if (wish === 'jump') body.vy = -JUMP_SPEED
    play(world, eid, wish === 'attack' ? (COMBO[state] ?? 'slash') : (wish as string), { startTime: 0 })
    wish = undefined
  }

  /** `steer` is −1, 0 or 1. */
  function update(steer: number, dt: number): void {
    const before = currentState(world, eid) ?? 'idle'
    const free = !ACTIONS.includes(before) || isWindowOpen(world, eid, 'cancel')
    if (free) setFacing(world, eid, steer, 0)
    if (free && wish && body.grounded) grant(before)
    if ((age += dt) > PATIENCE) wish = undefined

    const state = currentState(world, eid) ?? 'idle'
    const acting = ACTIONS.includes(state)
    body.vx = acting ? 0 : steer * RUN_SPEED
    moveBody(body, dt)
    if (acting) return
    if (!body.grounded) play(world, eid, body.vy < 0 ? 'jump' : 'drop')
    else if (state === 'drop' || state === 'jump') play(world, eid, 'land')
    else if (steer !== 0) play(world, eid, 'run')
    else if (state !== 'land') play(world, eid, 'idle')
  }

  function ask(next: Wish): void {
    wish = next
    age = 0
  }
  return { update, ask }
}
