// The game: fighters that roam around their posts. It is the same whichever way they are animated.
import { DIRECTIONS } from '../shared/directions'
import { createPosition, type Position } from '../shared/position'

export const MAX_FIGHTERS = 200_000
export const HEADING_X = DIRECTIONS.map((_, i) => Math.cos((i * Math.PI) / 4))
export const HEADING_Y = DIRECTIONS.map((_, i) => Math.sin((i * Math.PI) / 4))

type Action = 'idle' | 'walk' | 'slash'
/** Tells the animation what a fighter does next. `direction` indexes `DIRECTIONS`. */
export type Perform = (eid: number, action: Action, direction: number) => void

/** Pixels a second, at a pace of 1. */
const WALK_SPEED = 30
/** A fighter further than this from its post walks back. */
const LEASH = 36

/** Columns by entity id. */
export interface Fighters {
  /** The ids in use. */
  readonly all: number[]
  readonly position: Position
  readonly post: Position
  readonly velocity: Position
  /** A factor on both walking and animation. */
  readonly pace: Float32Array
  /** Seconds until the next decision. */
  readonly wait: Float32Array
  readonly team: Uint8Array
}

export function createFighters(): Fighters {
  const capacity = MAX_FIGHTERS + 1
  return {
    all: [],
    position: createPosition(capacity),
    post: createPosition(capacity),
    velocity: createPosition(capacity),
    pace: new Float32Array(capacity),
    wait: new Float32Array(capacity),
    team: new Uint8Array(capacity),
  }
}

/** Picks what a fighter does next. */
export function decide({ position, post, velocity, pace, wait }: Fighters, eid: number, perform: Perform): void {
  const homeX = post.x[eid] - position.x[eid]
  const homeY = post.y[eid] - position.y[eid]
  const strayed = homeX * homeX + homeY * homeY > LEASH * LEASH
  const direction = (strayed ? Math.round((Math.atan2(homeY, homeX) * 4) / Math.PI) : Math.random() * 8) & 7
  const roll = strayed ? 0 : Math.random()
  const action = roll < 0.5 ? 'walk' : roll < 0.85 ? 'slash' : 'idle'
  const speed = action === 'walk' ? WALK_SPEED * pace[eid] : 0
  velocity.x[eid] = HEADING_X[direction] * speed
  velocity.y[eid] = HEADING_Y[direction] * speed
  wait[eid] = 0.7 + Math.random() * (action === 'walk' ? 1.5 : 0.6)
  perform(eid, action, direction)
}

export function wander(fighters: Fighters, dt: number, perform: Perform): void {
  const { all, position, velocity, wait } = fighters
  for (let i = 0; i < all.length; i++) {
    const eid = all[i]
    position.x[eid] += velocity.x[eid] * dt
    position.y[eid] += velocity.y[eid] * dt
    if ((wait[eid] -= dt) <= 0) decide(fighters, eid, perform)
  }
}
