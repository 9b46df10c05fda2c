import type { World } from 'bitecs'
import { createSpriteAdapter } from 'bitecs-animation/pixi'
import { Sprite, type Container, type Texture } from 'pixi.js'
import type { Position } from './position'

/** Sprites that stand where their entities are, the nearer in front. */
export function createFigures(world: World, scene: Container, position: Position) {
  const adapter = createSpriteAdapter(world)
  const figures = new Map<Sprite, number>()

  function add(eid: number, textures: readonly Texture[]): Sprite {
    const sprite = scene.addChild(new Sprite())
    adapter.attach(eid, sprite, textures)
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
