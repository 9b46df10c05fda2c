import * as core from 'bitecs-animation'
import { createCrowd } from 'bitecs-animation/pixi'
import { ourSkirmish } from '../games/skirmish.js'
import { SHEET } from '../support/fighters.js'
import { race } from '../support/race.js'
import { createMotion, createStage, HEIGHT, WIDTH } from './stage.js'

const COUNT = 200_000
const SCREENS = { across: 5, down: 4 }

export default async function run({ sortByY }) {
  const { renderer, readPixels, textures, rehearse, comparePixels } = await createStage(SHEET)

  function createSide(count, width, height) {
    const actors = ourSkirmish(core, count)
    const { x, y } = createMotion(count, actors.eids[0])
    const position = { x: x.map((value) => value * SCREENS.across), y: y.map((value) => value * SCREENS.down + 1 / 8) }
    const crowd = createCrowd(actors.world, { textures, position, sortByY, cull: { x: 0, y: 0, width, height } })
    for (const eid of actors.eids) crowd.add(eid)
    return { actors, crowd, view: crowd.view, update: () => (actors.update(), crowd.update()) }
  }
  const createSides = (count) => ({
    culled: createSide(count, WIDTH, HEIGHT),
    whole: createSide(count, WIDTH * SCREENS.across, HEIGHT * SCREENS.down),
  })
  rehearse(createSides)

  const sides = createSides(COUNT)
  for (let i = 0; i < 20; i++) for (const { update } of Object.values(sides)) update()
  comparePixels(sides)

  // The game and its animation are the same on both sides, and are not timed.
  let last = sides.culled
  const frameOf = (side) => () => ((last = side).crowd.update(), renderer.render(side.view))
  const between = () => (readPixels(1, 1), last.actors.update())
  return race(
    { culled: frameOf(sides.culled), whole: frameOf(sides.whole) },
    { rounds: 9, updates: 3, warmUp: 3, between },
  )
}
