// The simulation. It depends on nothing but its state and the two inputs, and reads events from `EventQueue` rather than
// from listeners, so a tick comes out the same when it is simulated again.
import { addEntity, createWorld } from 'bitecs'
import {
  addAnimator,
  currentChild,
  defineLibrary,
  nameToId,
  play,
  setFacing,
  setParameter,
  setupAnimation,
  updateAnimation,
} from 'bitecs-animation'
import type { Rect } from 'bitecs-animation/sheets'
import { hitboxWindow, type Art } from '../shared/art'
import { flash } from '../shared/flash'
import { hitboxOf, touches } from '../shared/hitbox'

export const DT = 1 / 60
export const HEALTH = 5
/** Half the width and height of the ring. */
const RING = { x: 48, y: 36 }
/** How near two fighters walk to each other, in pixels. */
const NEAREST = 22
/** Pixels a second. */
const WALK = 44
const KNOCKBACK = 50

/** One player's input for one tick, as bits. */
export const Key = { left: 1, right: 2, up: 4, down: 8, attack: 16 } as const

export function defineFighter(art: Art) {
  const { slash, flinch, fall } = art.states
  return defineLibrary({
    name: 'fighter',
    initial: 'brain',
    layers: [{ name: 'body' }, { name: 'effect' }],
    parameters: {
      moving: { type: 'bool' },
      attacking: { type: 'bool' },
      health: { type: 'int', default: HEALTH },
      hit: { type: 'trigger' },
    },
    states: {
      ...art.states,
      slash: { ...slash, wrap: 'hold', speed: 0.7, events: [hitboxWindow(art, 'slash')] },
      flinch: { ...flinch, wrap: 'hold' },
      fall: { ...fall, wrap: 'hold' },
      rise: { extends: 'fall', speed: -1 },
      flash,
      brain: {
        type: 'controller',
        entry: 'idle',
        transitions: [
          { from: '*', to: 'fall', when: [['hit'], ['health', '<=', 0]] },
          { from: '*', to: 'flinch', when: [['hit']], reenter: true },
          { from: 'idle', to: 'slash', when: [['attacking']] },
          { from: 'walk', to: 'slash', when: [['attacking']] },
          { from: 'idle', to: 'walk', when: [['moving']] },
          { from: 'walk', to: 'idle', when: [['moving', '==', false]] },
          { from: 'slash', to: 'idle', exitTime: '1x' },
          { from: 'flinch', to: 'idle', exitTime: '1x' },
          { from: 'fall', to: 'rise', exitTime: 1.5 },
          { from: 'rise', to: 'idle', exitTime: '1x' },
        ],
      },
    },
  })
}

export function createFight(art: Art, library: ReturnType<typeof defineFighter>) {
  const world = createWorld()
  const { Pose, EventQueue } = setupAnimation(world)
  const fighters = [addEntity(world), addEntity(world)]
  // The game's own columns, by entity id, share one buffer so that one copy saves them all.
  // `armed` is 1 while the hitbox window is open, and 2 once that swing has hit.
  const state = new Float32Array(16)
  const [x, y, health, armed] = [0, 4, 8, 12].map((start) => state.subarray(start, start + 4))
  fighters.forEach((eid, side) => {
    addAnimator(world, eid, library)
    x[eid] = side ? 30 : -30
    health[eid] = HEALTH
    setFacing(world, eid, -x[eid], 0)
  })
  updateAnimation(world, 0)
  return { art, world, Pose, EventQueue, fighters, state, position: { x, y }, health, armed }
}

export type Fight = ReturnType<typeof createFight>

/** The blade of a fighter whose hitbox window is open. */
export function bladeOf(fight: Fight, eid: number): Rect | undefined {
  return fight.armed[eid] ? hitboxOf(fight, eid) : undefined
}

export function simulate(fight: Fight, inputs: readonly number[]): void {
  const { world, fighters, EventQueue, armed } = fight
  fighters.forEach((eid, side) => steer(fight, eid, fighters[1 - side], inputs[side]))
  updateAnimation(world, DT)
  for (let i = 0; i < EventQueue.count; i++) {
    if (EventQueue.name[i] === nameToId(world, 'hitbox'))
      armed[EventQueue.eid[i]] = +(EventQueue.type[i] === nameToId(world, 'open'))
  }
  fighters.forEach((eid, side) => strike(fight, eid, fighters[1 - side]))
}

function steer({ world, position: { x, y }, health }: Fight, eid: number, foe: number, input: number): void {
  const axis = (more: number, less: number) => Math.sign(input & more) - Math.sign(input & less)
  const [dx, dy] = [axis(Key.right, Key.left), axis(Key.down, Key.up)]
  const [foeX, foeY] = [x[foe] - x[eid], y[foe] - y[eid]]
  const move = (towardsX: number, towardsY: number, speed: number) => {
    const scale = (speed * DT) / (Math.sqrt(towardsX ** 2 + towardsY ** 2) || 1)
    x[eid] = Math.max(-RING.x, Math.min(RING.x, x[eid] + towardsX * scale))
    y[eid] = Math.max(-RING.y, Math.min(RING.y, y[eid] + towardsY * scale))
  }
  const doing = currentChild(world, eid, 'brain')
  const attacking = (input & Key.attack) !== 0
  if (doing === 'rise') health[eid] = HEALTH
  if (doing === 'flinch') move(foeX, foeY, -KNOCKBACK)
  const blocked = foeX ** 2 + foeY ** 2 < NEAREST ** 2 && dx * foeX + dy * foeY > 0
  if (doing === 'walk' && !blocked) move(dx, dy, WALK)
  if (doing === 'walk' && !attacking) setFacing(world, eid, dx, dy)
  else if (doing === 'walk' || doing === 'idle') setFacing(world, eid, foeX, foeY)
  setParameter(world, eid, 'moving', dx !== 0 || dy !== 0)
  setParameter(world, eid, 'attacking', attacking)
}

function strike(fight: Fight, eid: number, foe: number): void {
  const { world, position, health, armed } = fight
  const blade = armed[eid] === 1 && bladeOf(fight, eid)
  if (!blade || health[foe] <= 0 || !touches(blade, position.x[foe], position.y[foe])) return
  armed[eid]++
  setParameter(world, foe, 'health', --health[foe])
  setParameter(world, foe, 'hit', true)
  play(world, foe, 'flash')
}
