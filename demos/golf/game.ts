import { addEntity, createWorld } from 'bitecs'
import {
  addAnimator,
  currentState,
  defineLibrary,
  onEvent,
  play,
  setupAnimation,
  updateAnimation,
} from 'bitecs-animation'
import type { Sheet } from 'bitecs-animation/sheets'
import { createBall, launch, roll } from './ball'

/** `arms` is in degrees from straight down, positive towards the hole. `wrists` turns the club further. */
function defineGolfer({ states }: Sheet) {
  return defineLibrary({
    name: 'golfer',
    initial: 'ready',
    // Plain numbers, not angles: a club that has gone round the back must not return the short way.
    channels: { arms: { default: 0 }, wrists: { default: 0 } },
    fade: 0.3,
    fades: [{ from: 'swing', to: 'idle', duration: 'remaining' }],
    states: {
      ...states,
      ready: {
        ...states.ready,
        curves: {
          wrists: [
            [0.4, 0, 'inOutSine'],
            [0.62, -16, 'inOutSine'],
            [0.85, 0],
          ],
        },
      },
      swing: {
        ...states.swing,
        wrap: 'hold',
        fade: 0.1,
        endTime: 1.15,
        next: 'idle',
        curves: {
          arms: [
            [0, 0, 'inOutSine'],
            [0.62, -125],
            [0.68, -125, 'inQuad'],
            ['6f', 0, 'outCubic'],
            [1.3, 130],
          ],
          wrists: [
            [0.1, 0, 'inOutSine'],
            [0.68, -95, 'inCubic'],
            ['6f', 0, 'outCubic'],
            [1.3, 100],
          ],
        },
      },
      idle: { ...states.idle, curves: { arms: [[0, 38]], wrists: [[0, -8]] } },
    },
  })
}

export function createGame(sheet: Sheet) {
  const world = createWorld()
  setupAnimation(world)
  const library = defineGolfer(sheet)
  const golfer = addEntity(world)
  addAnimator(world, golfer, library)
  const ball = createBall()

  // The marker is cel data in the sheet, on the frame where the club meets the ball.
  onEvent(world, ({ late }) => launch(ball, late), { eid: golfer, name: 'hit' })

  /** What a click does now. Once the ball is hit, the swing must run to its end. */
  function nextAction(): 'swing' | 'cancel' | 'tee up' | undefined {
    const state = currentState(world, golfer)
    if (state === 'swing') return ball.state === 'on the tee' ? 'cancel' : undefined
    return state === 'ready' ? 'swing' : 'tee up'
  }

  function click(): void {
    const action = nextAction()
    if (action === 'tee up') Object.assign(ball, createBall())
    if (action === 'swing') play(world, golfer, library.states.swing, { fadeMode: 'fromStart' })
    else if (action) play(world, golfer, library.states.ready)
  }

  function update(dt: number): void {
    roll(ball, dt)
    updateAnimation(world, dt)
  }

  return { world, golfer, ball, nextAction, click, update }
}
