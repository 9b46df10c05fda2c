import { play, updateAnimation } from 'bitecs-animation'
import type { Stick } from '../shared/keyboard'
import { move } from '../shared/position'
import type { Arena } from './arena'
import { landBlows, trackBlows } from './blows'
import { playOpening } from './cutscene'
import { addGoblin, hurtGoblin, runGoblins } from './goblins'
import { controlKnight } from './knight'

/** The share of a shove that is left after a second. */
const DRAG = 0.00005
/** Pixels that fighters keep between them. */
const ELBOW_ROOM = 16
const MAX_GOBLINS = 12

function moveFighters({ knight, goblins, position, velocity, shove }: Arena, dt: number): void {
  const fighters = [knight, ...goblins]
  for (const eid of fighters) {
    for (const axis of ['x', 'y'] as const) {
      position[axis][eid] += (velocity[axis][eid] + shove[axis][eid]) * dt
      shove[axis][eid] *= DRAG ** dt
    }
  }
  for (const eid of goblins) {
    for (const other of fighters) {
      const [dx, dy] = [position.x[eid] - position.x[other], position.y[eid] - position.y[other]]
      const distance = Math.hypot(dx, dy)
      if (distance === 0 || distance >= ELBOW_ROOM) continue
      position.x[eid] += dx * (ELBOW_ROOM / distance - 1)
      position.y[eid] += dy * (ELBOW_ROOM / distance - 1)
    }
  }
}

function sendWave(arena: Arena): void {
  const size = Math.min(MAX_GOBLINS, 2 + ++arena.score.wave)
  for (let i = 0; i < size; i++) {
    const eid = addGoblin(arena, (i % 2 ? -1 : 1) * (210 + i * 9), ((i * 53) % 140) - 70)
    play(arena.world, eid, arena.libraries.goblin.states.brain)
  }
}

export function startGame(arena: Arena) {
  const { world, knight, goblins, position, presenter, score } = arena
  const controls = controlKnight(arena)
  const opening = new AbortController()
  presenter.enter(knight, 'knight')
  trackBlows(arena)
  void playOpening(arena, opening.signal).then(() => (score.wave = 1))

  function update(stick: Stick, dt: number): void {
    if (score.wave === 0) {
      moveFighters(arena, dt)
      return updateAnimation(world, dt)
    }
    if (goblins.size === 0) sendWave(arena)
    controls.steer(stick)
    runGoblins(arena)
    moveFighters(arena, dt)
    // Only the knight is kept within the clearing.
    move(position, knight, 0, 0)
    updateAnimation(world, dt)
    landBlows(arena, (victim, damage) =>
      victim === knight ? controls.hurt(damage) : hurtGoblin(arena, victim, damage),
    )
  }

  return { update, attack: controls.attack, skipOpening: () => opening.abort() }
}
