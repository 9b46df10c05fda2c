// The game: a hero, and enemies that roam around their posts until he comes near. It is the same however it is drawn.
import { DIRECTIONS } from '../shared/directions'
import type { Stick } from '../shared/keyboard'
import { createPosition, type Position } from '../shared/position'

export const MAX_ENEMIES = 200_000
export const TREES = 400
export const HEADING_X = DIRECTIONS.map((_, i) => Math.cos((i * Math.PI) / 4))
export const HEADING_Y = DIRECTIONS.map((_, i) => Math.sin((i * Math.PI) / 4))

export type Action = 'idle' | 'walk' | 'slash' | 'fall'

/** What the game asks of the animation. */
export interface Actors {
  /** `direction` indexes `DIRECTIONS`. The hero is told on every frame. */
  perform(eid: number, action: Action, direction: number): void
  flash(eid: number): void
}

/** Pixels a second, at a pace of 1. */
const WALK_SPEED = 30
const HERO_SPEED = 70
/** In pixels. An enemy further than the leash from its post walks back. */
const LEASH = 36
const SIGHT = 130
const ENEMY_REACH = 26
const HERO_REACH = 46
const KNOCKBACK = 10
const ENEMY_HEALTH = 2
/** In seconds. */
const SWING = { lands: 0.12, ends: 0.4 }
const LYING = 2.5

export function createHorde() {
  const capacity = MAX_ENEMIES + TREES + 3
  return {
    enemies: [] as number[],
    trees: [] as number[],
    hero: 0,
    /** The hero's health bar, which follows him as an entity of its own. */
    bar: 0,
    /** Half the width and height of the field. */
    edge: { x: 0, y: 0 },
    /** The hero's health from 0 to 1, his direction, and the seconds since he began to swing. */
    life: 1,
    direction: 2,
    swing: Infinity,
    slain: 0,

    // Columns by entity id.
    position: createPosition(capacity),
    post: createPosition(capacity),
    velocity: createPosition(capacity),
    /** A factor on both walking and animation. */
    pace: new Float32Array(capacity),
    /** Seconds until the next decision. */
    wait: new Float32Array(capacity),
    health: new Int8Array(capacity),
    /** The fallen lie under everything, and the health bar is over it. */
    depth: new Int8Array(capacity),
  }
}

export type Horde = ReturnType<typeof createHorde>

const directionOf = (x: number, y: number) => Math.round((Math.atan2(y, x) * 4) / Math.PI) & 7

function toward({ x, y }: Position, from: number, to: number): number {
  return directionOf(x[to] - x[from], y[to] - y[from])
}

function distance({ x, y }: Position, from: number, to: number): number {
  return Math.sqrt((x[to] - x[from]) ** 2 + (y[to] - y[from]) ** 2)
}

function act(horde: Horde, actors: Actors, eid: number, action: Action, direction: number, seconds: number): void {
  const speed = action === 'walk' ? WALK_SPEED * horde.pace[eid] : 0
  horde.velocity.x[eid] = HEADING_X[direction] * speed
  horde.velocity.y[eid] = HEADING_Y[direction] * speed
  horde.wait[eid] = seconds
  actors.perform(eid, action, direction)
}

/** Picks what an enemy does next. One that has lain long enough is replaced at its post. */
export function decide(horde: Horde, actors: Actors, eid: number): void {
  const { position, post, health, hero } = horde
  if (health[eid] <= 0) {
    health[eid] = ENEMY_HEALTH
    horde.depth[eid] = 0
    position.x[eid] = post.x[eid]
    position.y[eid] = post.y[eid]
  }
  const gap = distance(position, eid, hero)
  if (gap < ENEMY_REACH) {
    act(horde, actors, eid, 'slash', toward(position, eid, hero), 1 + Math.random())
    horde.life -= 0.01
    actors.flash(hero)
  } else if (gap < SIGHT) act(horde, actors, eid, 'walk', toward(position, eid, hero), 0.2 + Math.random() * 0.2)
  else {
    const homeX = post.x[eid] - position.x[eid]
    const homeY = post.y[eid] - position.y[eid]
    const strayed = homeX * homeX + homeY * homeY > LEASH * LEASH
    const direction = strayed ? directionOf(homeX, homeY) : (Math.random() * 8) & 7
    const action = strayed || Math.random() < 0.6 ? 'walk' : 'idle'
    act(horde, actors, eid, action, direction, 0.7 + Math.random() * 1.5)
  }
}

/** Hurts an enemy and knocks it away from the hero. Anything else is left alone. */
export function hit(horde: Horde, actors: Actors, eid: number): void {
  const { position, health } = horde
  if (health[eid] <= 0) return
  const direction = toward(position, eid, horde.hero)
  position.x[eid] -= HEADING_X[direction] * KNOCKBACK
  position.y[eid] -= HEADING_Y[direction] * KNOCKBACK
  actors.flash(eid)
  if (--health[eid] > 0) return act(horde, actors, eid, 'idle', direction, 0.4)
  act(horde, actors, eid, 'fall', direction, LYING)
  horde.depth[eid] = -1
  horde.slain++
}

export function attack(horde: Horde, actors: Actors): void {
  if (horde.swing < SWING.ends) return
  horde.swing = 0
  actors.perform(horde.hero, 'slash', horde.direction)
}

function moveHero(horde: Horde, actors: Actors, stick: Stick, dt: number): void {
  const { position, hero, bar, edge } = horde
  const moves = stick.x !== 0 || stick.y !== 0
  const within = (value: number, limit: number) => Math.max(-limit, Math.min(limit, value))
  if (moves) horde.direction = directionOf(stick.x, stick.y)
  position.x[bar] = position.x[hero] = within(position.x[hero] + stick.x * HERO_SPEED * dt, edge.x)
  position.y[bar] = position.y[hero] = within(position.y[hero] + stick.y * HERO_SPEED * dt, edge.y)
  actors.perform(hero, moves ? 'walk' : 'idle', horde.direction)

  const lands = horde.swing < SWING.lands && horde.swing + dt >= SWING.lands
  horde.swing += dt
  if (lands) for (const eid of horde.enemies) if (distance(position, eid, hero) < HERO_REACH) hit(horde, actors, eid)

  // When he is beaten, the count starts over.
  if (horde.life <= 0) Object.assign(horde, { life: 1, slain: 0 })
  horde.life = Math.min(1, horde.life + 0.03 * dt)
}

export function updateHorde(horde: Horde, actors: Actors, stick: Stick, dt: number): void {
  const { enemies, position, velocity, wait } = horde
  moveHero(horde, actors, stick, dt)
  for (let i = 0; i < enemies.length; i++) {
    const eid = enemies[i]
    position.x[eid] += velocity.x[eid] * dt
    position.y[eid] += velocity.y[eid] * dt
    if ((wait[eid] -= dt) <= 0) decide(horde, actors, eid)
  }
}
