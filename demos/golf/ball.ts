/** Pixels from the tee to the hole. */
export const HOLE = 150

/** The flight and two bounces: seconds, pixels along and pixels up. The last is the roll. */
const HOPS = [
  { duration: 1.3, length: 104, height: 78 },
  { duration: 0.5, length: 22, height: 14 },
  { duration: 0.25, length: 9, height: 4 },
  { duration: 0.6, length: 15, height: 0 },
]

export interface Ball {
  state: 'on the tee' | 'on its way' | 'in the hole'
  /** Seconds since the hit. */
  time: number
  x: number
  height: number
}

export function createBall(): Ball {
  return { state: 'on the tee', time: 0, x: 0, height: 0 }
}

/** `late` is how long ago the club met the ball, so the flight does not depend on the frame rate. */
export function launch(ball: Ball, late: number): void {
  ball.state = 'on its way'
  roll(ball, late)
}

export function roll(ball: Ball, dt: number): void {
  if (ball.state !== 'on its way') return
  let time = (ball.time += dt)
  ball.x = 0
  for (const { duration, length, height } of HOPS) {
    const progress = Math.min(1, time / duration)
    ball.x += length * progress
    ball.height = 4 * height * progress * (1 - progress)
    if ((time -= duration) < 0) return
  }
  ball.state = 'in the hole'
}
