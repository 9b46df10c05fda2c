// The strip at the top of the index page: a knight with goblins on its heels.
import { addEntity, createWorld } from 'bitecs'
import { addAnimator, defineLibrary, play, setFacing, setupAnimation, updateAnimation } from 'bitecs-animation'
import { createSpriteAdapter } from 'bitecs-animation/pixi'
import { Sprite } from 'pixi.js'
import { loadArt } from './shared/art'
import { addGrass } from './shared/meadow'
import { createStage, everyFrame } from './shared/stage'

export async function startParade(): Promise<void> {
  const stage = await createStage({ width: 170, height: 50 })
  const [knight, goblin, grass] = await Promise.all([loadArt('knight'), loadArt('goblin'), addGrass(stage.scene)])
  const library = defineLibrary({ states: knight.states })
  const world = createWorld()
  setupAnimation(world)
  const sprites = createSpriteAdapter(world)

  ;[62, 2, -30, -62].forEach((x, i) => {
    const eid = addEntity(world)
    addAnimator(world, eid, library)
    setFacing(world, eid, 1, 0)
    play(world, eid, 'run', { startTime: i * 0.13 })
    sprites.attach(
      eid,
      stage.scene.addChild(new Sprite({ x, y: 18 + (i % 2) * 2 })),
      (i === 0 ? knight : goblin).textures,
    )
  })

  const calm = matchMedia('(prefers-reduced-motion: reduce)')
  everyFrame(stage, (elapsed) => {
    const dt = calm.matches ? 0 : elapsed
    updateAnimation(world, dt)
    sprites.update()
    grass.tilePosition.x -= 85 * dt
  })
}
