import { advanceTime, fireEvents, setFacing, setLayerWeight, setSpeed, updateAnimation } from 'bitecs-animation'
import { createCrowd, createSpriteAdapter } from 'bitecs-animation/pixi'
import { Sprite } from 'pixi.js'
import { expect, it } from 'vitest'
import { createScene, createTextures, SIDES } from './support.js'

it.each([
  ["a layer's fade ends", (world, eid) => setLayerWeight(world, eid, 'base', 0.5, 0.01)],
  [
    'a command follows a step without a pose',
    (world, eid) => {
      advanceTime(world, 1 / 60)
      fireEvents(world)
      setSpeed(world, eid, 1.1)
    },
  ],
])('both adapters show a turn after which %s', (_, then) => {
  const { world, spawn } = createScene({ initial: 'sides', states: { sides: SIDES } })
  const [eid, sprite, textures] = [spawn(), new Sprite(), createTextures()]
  const sprites = createSpriteAdapter(world)
  const crowd = createCrowd(world, { textures, position: { x: [0, 0, 0], y: [0, 0, 0] } })
  sprites.attach(eid, sprite, textures)
  // With a second member, the crowd goes by the list of changes.
  for (const member of [eid, spawn()]) crowd.add(member)
  function leftEdges() {
    updateAnimation(world, 1 / 60)
    sprites.update()
    crowd.update()
    return [sprite, crowd.view].map((view) => view.getBounds().minX)
  }

  expect(leftEdges()).toEqual([0, 0])
  setFacing(world, eid, -1, 0)
  then(world, eid)
  expect(leftEdges()).toEqual([-32, -32])
})
