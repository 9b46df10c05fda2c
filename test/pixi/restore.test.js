import { play, restoreAnimation, saveAnimation, setFacing, updateAnimation } from 'bitecs-animation'
import { createCrowd, createSpriteAdapter } from 'bitecs-animation/pixi'
import { Rectangle, Sprite } from 'pixi.js'
import { expect, it } from 'vitest'
import { createScene, createTextures, flat, SIDES } from './support.js'

it.each([0, 1, 2])('both adapters redraw after a restore and %i further updates', (updates) => {
  const hop = { frames: [6], fps: 1, curves: { y: flat(-5) } }
  const { world, library, spawn } = createScene({ name: 'hero', initial: 'sides', states: { sides: SIDES, hop } })
  const textures = createTextures(8, (i) => ({ frame: new Rectangle(0, 0, 10 + i, 10) }))
  const eid = spawn()
  const sprite = new Sprite()
  const sprites = createSpriteAdapter(world)
  const crowd = createCrowd(world, { textures, position: { x: [0, 0], y: [0, 0] } })
  sprites.attach(eid, sprite, textures)
  crowd.add(eid)
  function drawn() {
    sprites.update()
    crowd.update()
    return [sprite, crowd.view].map((view) => view.getBounds()).map(({ minX, minY, maxX }) => [minX, minY, maxX])
  }

  setFacing(world, eid, -1, 0)
  updateAnimation(world, 0.25)
  const save = saveAnimation(world)
  play(world, eid, 'hop')
  updateAnimation(world, 0.1)
  expect(drawn()).toEqual(Array(2).fill([0, -5, 16]))

  restoreAnimation(world, save, { libraries: [library] })
  for (let i = 0; i < updates; i++) updateAnimation(world, 0.01)
  expect(drawn()).toEqual(Array(2).fill([-12, 0, 0]))
})
