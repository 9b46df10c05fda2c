import { addEntity, createWorld } from 'bitecs'
import { addAnimator, defineLibrary, play, setupAnimation, updateAnimation } from 'bitecs-animation'
import { createSpriteAdapter, type LoadedSheet } from 'bitecs-animation/pixi'
import { Container, Graphics, Sprite, Text } from 'pixi.js'

/** The menu has a world of its own, so its icons move while the game's world gets no time. */
export function createPauseMenu(scene: Container, knight: LoadedSheet) {
  const world = createWorld()
  setupAnimation(world)
  const adapter = createSpriteAdapter(world)
  const library = defineLibrary({ name: 'icons', states: knight.states })

  const view = scene.addChild(new Container({ zIndex: Infinity, visible: false }))
  view.addChild(new Graphics().rect(-2000, -2000, 4000, 4000).fill({ color: 0x12111d, alpha: 0.6 }))
  view.addChild(new Graphics().roundRect(-110, -62, 220, 112, 6).fill(0x2a2840))
  const label = (text: string, x: number, y: number, fontSize: number) =>
    view.addChild(new Text({ text, x, y, anchor: 0.5, style: { fill: 0xf1ebdd, fontSize, fontFamily: 'sans-serif' } }))
  label('Paused', 0, -48, 13)

  const entries = { run: 'A, D: run', slash: 'J: attack', shoot: 'K: shoot' }
  Object.entries(entries).forEach(([state, text], i) => {
    const eid = addEntity(world)
    const x = (i - 1) * 68
    addAnimator(world, eid, library)
    play(world, eid, state, { duration: 0.8 })
    adapter.attach(eid, view.addChild(new Sprite({ x, y: 20 })), knight.textures)
    label(text, x, 35, 8)
  })

  function update(dt: number): void {
    updateAnimation(world, dt)
    adapter.update()
  }
  return { view, update }
}
