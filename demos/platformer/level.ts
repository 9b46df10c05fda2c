// The ground and the ledges, and how a body moves among them. Nothing here knows of animation.

/** Half the width of the level, and the height of its ground. y points down. */
export const EDGE = 135
export const GROUND = 50

/** Each can be jumped through from below. */
export const LEDGES = [
  { left: -125, right: -60, top: 8 },
  { left: -35, right: 25, top: -22 },
  { left: 60, right: 125, top: -4 },
]
const FLOORS = [...LEDGES, { left: -Infinity, right: Infinity, top: GROUND }]
const GRAVITY = 720

export interface Body {
  x: number
  y: number
  vx: number
  vy: number
  grounded: boolean
}

export function moveBody(body: Body, dt: number): void {
  const y = body.y + (body.vy + (GRAVITY * dt) / 2) * dt
  body.x = Math.max(-EDGE, Math.min(EDGE, body.x + body.vx * dt))
  const floor = FLOORS.find(({ left, right, top }) => body.x >= left && body.x <= right && body.y <= top && y >= top)
  body.grounded = floor !== undefined && body.vy >= 0
  body.y = floor && body.grounded ? floor.top : y
  body.vy = body.grounded ? 0 : body.vy + GRAVITY * dt
}
