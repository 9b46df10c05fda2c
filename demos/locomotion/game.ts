import { addEntity, createWorld } from 'bitecs'
import {
  addAnimator,
  defineLibrary,
  getParameter,
  setFacing,
  setParameter,
  setupAnimation,
  updateAnimation,
} from 'bitecs-animation'
import type { Point } from 'bitecs-animation/sheets'
import type { Art } from '../shared/art'

/** Pixels a second at a distance of 1 from the middle of the blend space. */
const TOP_SPEED = 80

/** Each gait's place, as [sideways, forward]. Idle keeps its own clock, so that it does not slow the others down. */
export const GAITS = [
  { state: 'idle', at: [0, 0], sync: false },
  { state: 'walk', at: [0, 0.5] },
  { state: 'run', at: [0, 1] },
  { state: 'back', at: [0, -0.5] },
  { state: 'strafeLeft', at: [-0.6, 0] },
  { state: 'strafeRight', at: [0.6, 0] },
] as const

function defineKnight({ states }: Art) {
  return defineLibrary({
    name: 'blended knight',
    initial: 'move',
    parameters: { sideways: { type: 'float', smoothTime: 0.3 }, forward: { type: 'float', smoothTime: 0.3 } },
    states: {
      ...states,
      move: { type: 'polar', parameter: ['sideways', 'forward'], children: GAITS },
    },
  })
}

export function createGame(art: Art) {
  const world = createWorld()
  setupAnimation(world)
  const library = defineKnight(art)
  const { sideways, forward } = library.parameters
  const knight = addEntity(world)
  addAnimator(world, knight, library)
  const position = { x: 0, y: 0 }
  const facing = { x: 0, y: 1 }

  function face(degrees: number): void {
    facing.x = Math.cos((degrees * Math.PI) / 180)
    facing.y = Math.sin((degrees * Math.PI) / 180)
    setFacing(world, knight, facing.x, facing.y)
  }

  /** Sets where in the blend space the knight is heading: x is sideways and y forward. */
  function aim({ x, y }: Point, smooth: boolean): void {
    setParameter(world, knight, sideways, x, { immediate: !smooth })
    setParameter(world, knight, forward, y, { immediate: !smooth })
  }

  /** Where the smoothed parameters are now. */
  function blendPoint(): Point {
    return { x: getParameter(world, knight, sideways), y: getParameter(world, knight, forward) }
  }

  function update(dt: number): void {
    updateAnimation(world, dt)
    const { x, y } = blendPoint()
    position.x += (facing.x * y - facing.y * x) * TOP_SPEED * dt
    position.y += (facing.y * y + facing.x * x) * TOP_SPEED * dt
  }

  return { world, knight, position, facing, face, aim, blendPoint, update }
}
