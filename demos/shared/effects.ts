import { addEntity, removeEntity, type World } from 'bitecs'
import { addAnimator, defineLibrary, onEvent, play } from 'bitecs-animation'
import { createSpriteAdapter } from 'bitecs-animation/pixi'
import { Sprite, type Container } from 'pixi.js'
import type { Art } from './art'

/** Puffs of dust and sparks: each is an entity that removes itself when its clip ends. */
export function createEffects(world: World, scene: Container, props: Art) {
  const adapter = createSpriteAdapter(world)
  const library = defineLibrary({
    name: 'effects',
    states: {
      ...props.states,
      dust: { ...props.states.dust, wrap: 'hold' },
      spark: { ...props.states.spark, wrap: 'hold' },
    },
  })

  function add(name: 'dust' | 'spark', x: number, y: number): void {
    const eid = addEntity(world)
    const sprite = scene.addChild(new Sprite({ x, y, zIndex: name === 'dust' ? y - 8 : y + 40 }))
    addAnimator(world, eid, library)
    play(world, eid, library.states[name])
    adapter.attach(eid, sprite, props.textures)
    const vanish = () => {
      removeEntity(world, eid)
      sprite.destroy()
    }
    onEvent(world, vanish, { eid, type: 'end' })
  }

  return { add, update: adapter.update }
}
