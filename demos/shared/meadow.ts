import { Assets, Sprite, type Container, type Texture, TilingSprite } from 'pixi.js'
import { type Art, artUrl, clipOf } from './art'
import { CLEARING } from './position'

/** The stage that shows the whole clearing and the edge of the wood. */
export const CLEARING_FIT = { width: 275, height: 215 }
const WOOD = ['tree', 'bush', 'tree', 'tree', 'rock', 'tree', 'bush']

export async function addGrass(scene: Container, size = 2048): Promise<TilingSprite> {
  const texture = await Assets.load<Texture>(artUrl('grass.png'))
  return scene.addChild(new TilingSprite({ texture, width: size, height: size, anchor: 0.5, zIndex: -Infinity }))
}

export function addProp(scene: Container, props: Art, name: string, x: number, y: number): Sprite {
  return scene.addChild(new Sprite({ texture: props.textures[clipOf(props, name).frames[0]], x, y, zIndex: y }))
}

/** Grass, with a wood around the clearing. */
export async function addMeadow(scene: Container, props: Art): Promise<void> {
  await addGrass(scene)
  // A sunflower's spiral spreads them evenly without looking like a grid.
  for (let i = 0; i < 420; i++) {
    const x = Math.round(Math.cos(i * 2.39996) * Math.sqrt(i) * 21)
    const y = Math.round(Math.sin(i * 2.39996) * Math.sqrt(i) * 17)
    const name = WOOD[i % WOOD.length]
    const margin = name === 'tree' && y > 0 ? 65 : 2
    if (Math.abs(x) > CLEARING.x + 20 || Math.abs(y) > CLEARING.y + margin) addProp(scene, props, name, x, y)
  }
}
