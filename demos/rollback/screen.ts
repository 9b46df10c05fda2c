import { Container, Graphics } from 'pixi.js'
import type { Art } from '../shared/art'
import { createFigures } from '../shared/figures'
import { drawHitbox } from '../shared/hitbox'
import { addGrass, addProp } from '../shared/meadow'
import type { Stage } from '../shared/stage'
import { bladeOf, HEALTH } from './fight'
import type { Peer } from './peer'

const SCENERY = [
  ['tree', -62, -58],
  ['tree', -18, -74],
  ['bush', 14, -56],
  ['tree', 50, -70],
  ['flag', -66, -8],
  ['flag', 56, -40],
  ['rock', -52, 58],
  ['bush', -14, 70],
  ['bush', 50, 62],
] as const

/** Shows one machine's world on its half of the stage. Returns the function that redraws it. */
export async function addScreen({ app, scene }: Stage, { fight, side }: Peer, skins: Art[], props: Art) {
  const view = scene.addChild(new Container({ sortableChildren: true }))
  const half = scene.addChild(new Graphics().rect(side ? 0 : -1024, -1024, 1024, 2048).fill())
  view.mask = half
  await addGrass(view)
  for (const [name, x, y] of SCENERY) addProp(view, props, name, x, y)
  const figures = createFigures(fight.world, view, fight.position)
  fight.fighters.forEach((eid, i) => figures.add(eid, skins[i].textures))
  const overlay = view.addChild(new Graphics({ zIndex: 1000 }))

  return () => {
    view.x = Math.round(app.screen.width / 4) * (side ? 1 : -1)
    figures.update()
    overlay.clear()
    for (const eid of fight.fighters) {
      const [x, y] = [Math.round(fight.position.x[eid]) - 8, Math.round(fight.position.y[eid]) - 42]
      overlay.rect(x, y, 3 * HEALTH + 1, 4).fill(0x12111d)
      for (let pip = 0; pip < fight.health[eid]; pip++) overlay.rect(x + 1 + 3 * pip, y + 1, 2, 2).fill(0xff7d70)
      const blade = bladeOf(fight, eid)
      if (blade) drawHitbox(overlay, blade)
    }
  }
}
