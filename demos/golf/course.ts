import { Graphics, type Container } from 'pixi.js'
import type { Art } from '../shared/art'
import { addGrass, addProp } from '../shared/meadow'
import { HOLE } from './ball'

/** Where the golfer stands. The ball starts just in front. */
export const TEE = { x: -76, y: 42 }
export const BALL_Y = TEE.y + 5
const HORIZON = 14

export async function addCourse(scene: Container, props: Art): Promise<void> {
  await addGrass(scene)
  const land = new Graphics({ zIndex: -1000 })
  const sky = [0xcdeefb, 0xb5e3f9, 0x9dd5f7, 0x86c5f4]
  sky.forEach((color, i) => land.rect(-1000, -1000, 2000, 1000 + HORIZON - i * (16 + i * 4)).fill(color))
  for (const [color, height, phase] of [
    [0x8fc7c0, 30, 0],
    [0x6db28c, 16, 2],
  ]) {
    for (let x = -400; x < 400; x++) {
      const top = Math.round(height + 7 * Math.sin(x / 31 + phase) + 3 * Math.sin(x / 13 + phase * 3))
      land.rect(x, HORIZON - top, 1, top)
    }
    land.fill(color)
  }
  for (const [x, width] of [
    [TEE.x, 26],
    [TEE.x + HOLE - 14, 46],
  ]) {
    land
      .ellipse(x, BALL_Y - 1, width + 3, 13)
      .fill(0x6ab25c)
      .ellipse(x, BALL_Y - 1, width, 11)
      .fill(0x86c968)
  }
  land.ellipse(TEE.x + HOLE, BALL_Y, 4, 2).fill(0x1d1a2f)
  scene.addChild(land)

  for (const [x, y] of [
    [-170, -50],
    [-84, -62],
    [8, -44],
    [88, -70],
    [170, -52],
  ])
    addProp(scene, props, 'cloud', x, y)
  for (const x of [-210, -168, -128, 122, 160, 205]) addProp(scene, props, 'tree', x, HORIZON + 6 + (x & 7))
  for (const x of [-108, -30, -14, 40]) addProp(scene, props, 'bush', x, HORIZON + 4)
}
