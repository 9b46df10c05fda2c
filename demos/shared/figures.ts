import { addEntity, removeEntity, type World } from 'bitecs'
import { addAnimator, defineLibrary, onEvent, play } from 'bitecs-animation'
import { createSpriteAdapter, type AttachOptions } from 'bitecs-animation/pixi'
import { Sprite, type Container, type Texture } from 'pixi.js'
import type { Art } from './art'
import type { Position } from './position'

/** Sprites that stand where their entities are, the nearer in front. */
export function createFigures(world: World, scene: Container, position: Position) {
  const adapter = createSpriteAdapter(world)
  const figures = new Map<Sprite, number>()

  function add(eid: number, textures: readonly Texture[], options?: AttachOptions): Sprite {
    const sprite = scene.addChild(new Sprite())
    adapter.attach(eid, sprite, textures, options)
    figures.set(sprite, eid)
    return sprite
  }

  function remove(eid: number): void {
    for (const [sprite, owner] of figures) if (owner === eid && figures.delete(sprite)) sprite.destroy()
  }

  function update(): void {
    adapter.update()
    for (const [sprite, eid] of figures) {
      sprite.position.set(position.x[eid], position.y[eid])
      sprite.zIndex = position.y[eid]
    }
  }

  return { add, remove, update }
}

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
