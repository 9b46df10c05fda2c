import { currentClip, getWeight, onEvent, toLocalVelocity } from 'bitecs-animation'
import { createSpriteAdapter } from 'bitecs-animation/pixi'
import type { Point } from 'bitecs-animation/sheets'
import { Container, Sprite } from 'pixi.js'
import { loadArt } from '../shared/art'
import { addInspectorButton } from '../shared/inspect'
import { readStick } from '../shared/keyboard'
import { addGrass } from '../shared/meadow'
import { addHeading, addLog, addMeter, addReadout, addSlider, addToggle } from '../shared/panel'
import { createStage, everyFrame } from '../shared/stage'
import { createFootprints } from './footprints'
import { createGame, GAITS } from './game'
import { createPad } from './pad'

/** Where the knight stands on the stage while the ground slides under it. */
const STAND = { x: 40, y: 16 }
/** Seconds that the tour rests at each of its stops. */
const TOUR_PACE = 2.2
const TOUR = [
  [0, 0.5],
  [0.12, 0.85],
  [0.55, 0.25],
  [0.1, -0.5],
  [-0.6, 0.1],
  [0, 0],
]

const stage = await createStage({ width: 180, height: 120 })
const art = await loadArt('knight')
const grass = await addGrass(stage.scene)
const game = createGame(art)
const { world, knight, position, facing } = game

const ground = stage.scene.addChild(new Container(STAND))
const sprites = createSpriteAdapter(world)
const sprite = stage.scene.addChild(new Sprite(STAND))
sprites.attach(knight, sprite, art.textures)

let target: Point = { x: 0, y: 0 }
const drawPad = createPad((point) => {
  touring.checked = false
  target = point
})
const pace = addInspectorButton(world, { app: stage.app, sprite: () => sprite, sheet: art })
const touring = addToggle('Tour by itself', true)
const smooth = addToggle('Smooth the parameters', true)
addSlider('Facing', { min: 0, max: 360, step: 5, value: 45, format: (value) => `${value}°` }, game.face)
game.face(45)
addHeading('Weights')
const meters = GAITS.map(({ state }) => addMeter(state))
const showClip = addReadout('Clip')
const showSteps = addReadout('Steps')

const log = addLog('Footsteps')
const leavePrint = createFootprints(ground)
let steps = 0
onEvent(
  world,
  ({ type, state }) => {
    steps++
    leavePrint(position, facing)
    log(type, state)
  },
  { name: 'step' },
)

let clock = 0
let steering = false
function chooseTarget(dt: number): void {
  const stick = readStick()
  const pushed = stick.x !== 0 || stick.y !== 0
  if (pushed || steering) {
    touring.checked = false
    const speed = stick.run ? 1 : 0.55
    const { sideways, forward } = toLocalVelocity(world, knight, stick.x * speed, stick.y * speed)
    target = { x: sideways, y: forward }
  } else if (touring.checked) {
    const [x, y] = TOUR[Math.floor((clock += dt) / TOUR_PACE) % TOUR.length]
    target = { x, y }
  }
  steering = pushed
}

everyFrame(stage, (elapsed) => {
  const dt = pace(elapsed)
  chooseTarget(dt)
  game.aim(target, smooth.checked)
  game.update(dt)
  sprites.update()
  ground.pivot.copyFrom(position)
  grass.tilePosition.set(-position.x, -position.y)

  const weights = GAITS.map(({ state }) => getWeight(world, knight, state))
  drawPad(target, game.blendPoint(), weights)
  meters.forEach((show, i) => show(weights[i]))
  showClip(currentClip(world, knight) ?? 'none')
  showSteps(`${steps}`)
})
