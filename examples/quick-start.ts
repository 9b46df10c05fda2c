import { addEntity, createWorld } from 'bitecs'
import { addAnimator, defineLibrary, onEvent, play, setFacing, setupAnimation, updateAnimation } from 'bitecs-animation'
import { createSpriteAdapter, loadSheet } from 'bitecs-animation/pixi'
import { gatherDirections } from 'bitecs-animation/sheets'
import { Application, Sprite } from 'pixi.js'

async function main() {
  const app = new Application()
  await app.init({ background: '#4a7c46' })
  document.body.append(app.canvas)

  // An Aseprite export with tags like "walk-down" and "walk-left", which become one state, "walk".
  const { states, textures } = await loadSheet('knight.json', { scaleMode: 'nearest' })
  const knight = defineLibrary({ states: gatherDirections(states) })

  const world = createWorld()
  setupAnimation(world)
  const sprites = createSpriteAdapter(world)

  const eid = addEntity(world)
  const sprite = app.stage.addChild(new Sprite({ x: 400, y: 300, scale: 4 }))
  addAnimator(world, eid, knight)
  sprites.attach(eid, sprite, textures)
  onEvent(world, (event) => console.log('footstep in', event.state), { name: 'step' })

  let pointer = { x: sprite.x, y: sprite.y }
  app.canvas.onpointermove = (event) => (pointer = { x: event.offsetX, y: event.offsetY })

  app.ticker.add((ticker) => {
    const dt = ticker.deltaMS / 1000
    const [dx, dy] = [pointer.x - sprite.x, pointer.y - sprite.y]
    const distance = Math.hypot(dx, dy)
    if (distance > 20) {
      sprite.position.set(sprite.x + (dx / distance) * 150 * dt, sprite.y + (dy / distance) * 150 * dt)
      setFacing(world, eid, dx, dy)
    }
    play(world, eid, distance > 20 ? 'walk' : 'idle') // safe on every tick

    updateAnimation(world, dt)
    sprites.update()
  })
}

main()
