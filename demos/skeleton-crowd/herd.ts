// The game: foxes that stand, walk, run and leap. It does not know which of them are live.
import { addEntity, type World } from 'bitecs'
import { addAnimator, getRootMotion, play, setSpeed, type Library } from 'bitecs-animation'
import { PACE } from '../shared/fox'

/** Units of ground for each fox. */
const ROOM = 270 ** 2
const ASPECT = 1.4
const LEAP_SECONDS = 1.1
const DOINGS = ['idle', 'idle', 'idle', 'walk', 'walk', 'walk', 'walk', 'run', 'run', 'leap'] as const

export type Herd = ReturnType<typeof createHerd>

export function createHerd(world: World, library: Library, count: number) {
  const column = () => new Float32Array(count + 1)
  const width = Math.sqrt(count * ROOM * ASPECT)
  const herd = {
    world,
    all: Array.from({ length: count }, () => addEntity(world)),
    width,
    position: { x: column(), y: column() },
    /** A negative x faces left. */
    scale: { x: column(), y: column() },
    /** Units a second; NaN while the animation's root motion moves it. */
    pace: column(),
    /** Seconds until it does something else. */
    wait: column(),
  }
  for (const eid of herd.all) {
    addAnimator(world, eid, library)
    herd.position.x[eid] = (Math.random() - 0.5) * width
    herd.position.y[eid] = ((Math.random() - 0.5) * width) / ASPECT
    herd.scale.y[eid] = 0.85 + Math.random() * 0.25
    herd.scale.x[eid] = herd.scale.y[eid] * (Math.random() < 0.5 ? -1 : 1)
    decide(herd, eid)
    herd.wait[eid] *= Math.random()
  }
  return herd
}

function decide({ world, pace, wait }: Herd, eid: number): void {
  const doing = DOINGS[Math.floor(Math.random() * DOINGS.length)]
  const speed = 0.85 + Math.random() * 0.3
  setSpeed(world, eid, speed)
  play(world, eid, doing)
  pace[eid] = doing === 'leap' ? NaN : doing === 'idle' ? 0 : PACE[doing] * speed
  wait[eid] = doing === 'leap' ? LEAP_SECONDS / speed : 2 + Math.random() * 5
}

export function roam(herd: Herd, dt: number): void {
  const { world, position, scale, pace, wait, width } = herd
  for (const eid of herd.all) {
    const step = Number.isNaN(pace[eid]) ? getRootMotion(world, eid, 'x') : pace[eid] * dt
    position.x[eid] += step * scale.x[eid]
    if (position.x[eid] * Math.sign(scale.x[eid]) > width / 2) scale.x[eid] *= -1
    if ((wait[eid] -= dt) <= 0) decide(herd, eid)
  }
}
