// The fight's data, which the knight, the goblins, the blows and the cutscene share.
import { addEntity, createWorld } from 'bitecs'
import { addAnimator, checkActions, registerActions, setupAnimation, type Library } from 'bitecs-animation'
import type { Art } from '../shared/art'
import { createPosition } from '../shared/position'
import { defineGoblin, defineKnight } from './libraries'

export const KNIGHT_HEALTH = 6

/** What the fight asks of whatever shows it. */
interface Presenter {
  enter(eid: number, role: 'knight' | 'goblin'): void
  leave(eid: number): void
  hit(eid: number): void
  shake(pixels: number): void
  /** An empty text clears the caption. */
  say(text: string): void
}

export function createArena(art: Art, presenter: Presenter) {
  const world = createWorld()
  const { Pose } = setupAnimation(world)
  const libraries = { knight: defineKnight(art), goblin: defineGoblin(art) }
  registerActions(world, { shake: (_event, pixels: number) => presenter.shake(pixels) })
  for (const library of Object.values<Library>(libraries)) checkActions(world, library)

  const knight = addEntity(world)
  addAnimator(world, knight, libraries.knight)

  return {
    world,
    Pose,
    art,
    presenter,
    libraries,
    knight,
    goblins: new Set<number>(),
    position: createPosition(),
    /** Pixels a second that a fighter walks at. */
    velocity: createPosition(),
    /** Pixels a second from a lunge or a blow, which die away. */
    shove: createPosition(),
    /** The attacks whose hitbox window is open, by attacker. */
    blows: new Map<number, { damage: number; struck: Set<number> }>(),
    score: { health: KNIGHT_HEALTH, wave: 0, felled: 0 },
  }
}

export type Arena = ReturnType<typeof createArena>
