import { addEntity, createWorld } from 'bitecs'
import {
  addAnimator,
  defineLibrary,
  isFinished,
  isPlaying,
  play,
  setFacing,
  setupAnimation,
  updateAnimation,
} from 'bitecs-animation'
import type { Art } from '../shared/art'
import type { Stick } from '../shared/keyboard'
import { createPosition } from '../shared/position'

/** Pixels a second. */
const SPEED = { idle: 0, walk: 40, run: 85 }

function defineKnight({ states }: Art) {
  return defineLibrary({
    name: 'layered knight',
    initial: 'idle',
    layers: [
      { name: 'legs' },
      { name: 'torso' },
      { name: 'flash', mask: ['tint'] },
      { name: 'recoil', additive: true },
    ],
    states: {
      ...states,
      walk: { ...states.walk, syncGroup: 'gait' },
      run: { ...states.run, syncGroup: 'gait' },
      // `fadeOut` lets go of the layer at the state's end, so an overlay never has to be stopped.
      slash: { ...states.slash, layer: 'torso', wrap: 'hold', startTime: 0, fadeOut: 0.05 },
      flash: {
        layer: 'flash',
        wrap: 'hold',
        startTime: 0,
        fadeOut: 0.35,
        length: 0.1,
        curves: { tint: [[0, '#ff6060']] },
      },
      recoil: {
        layer: 'recoil',
        wrap: 'hold',
        startTime: 0,
        fadeOut: 0,
        curves: {
          scaleX: [
            [0, 1, 'outQuad'],
            [0.06, 1.25, 'outElastic'],
            [0.7, 1],
          ],
          scaleY: [
            [0, 1, 'outQuad'],
            [0.06, 0.75, 'outElastic'],
            [0.7, 1],
          ],
        },
      },
    },
  })
}

export function createGame(art: Art) {
  const world = createWorld()
  setupAnimation(world)
  const position = createPosition()
  const library = defineKnight(art)
  const { slash, flash, recoil } = library.states
  const knight = addEntity(world)
  addAnimator(world, knight, library)

  function attack(): void {
    if (!isPlaying(world, knight, slash) || isFinished(world, knight, slash)) play(world, knight, slash)
  }

  function takeHit(): void {
    play(world, knight, flash)
    play(world, knight, recoil)
  }

  /** Knows nothing of attacks or hits: they are on other layers. */
  function update(stick: Stick, dt: number): void {
    const gait = stick.x === 0 && stick.y === 0 ? 'idle' : stick.run ? 'run' : 'walk'
    play(world, knight, library.states[gait])
    setFacing(world, knight, stick.x, stick.y)
    position.x[knight] += stick.x * SPEED[gait] * dt
    position.y[knight] += stick.y * SPEED[gait] * dt
    updateAnimation(world, dt)
  }

  return { world, library, position, knight, attack, takeHit, update }
}
