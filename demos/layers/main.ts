import { currentClip, getLayerWeight, setLayerWeight } from 'bitecs-animation'
import { createSpriteAdapter, type SpriteAttachOptions } from 'bitecs-animation/pixi'
import { Sprite } from 'pixi.js'
import { type Art, loadArt } from '../shared/art'
import { addEventLog } from '../shared/event-log'
import { addInspectorButton } from '../shared/inspect'
import { onKey, readStick } from '../shared/keyboard'
import { addGrass } from '../shared/meadow'
import { addButton, addHeading, addMeter, addReadout, addSlider, addSpeedSlider, addToggle } from '../shared/panel'
import { createStage, everyFrame } from '../shared/stage'
import { addTouchControls } from '../shared/touch'
import { createGame } from './game'

const stage = await createStage({ width: 180, height: 120 })
// Two sheets with the same frames, so one library serves both.
const [legs, torso] = await Promise.all([loadArt('knight-legs'), loadArt('knight-torso')])
const grass = await addGrass(stage.scene)
const game = createGame(legs)
const { world, library, position, knight } = game

const sprites = createSpriteAdapter(world)
function addPart(art: Art, x: number, y: number, options?: SpriteAttachOptions): Sprite {
  const sprite = stage.scene.addChild(new Sprite({ x, y }))
  sprites.attach(knight, sprite, art.textures, options)
  return sprite
}
// The legs show their own layer. The torso shows the whole pose: the attack while there is one, or else the gait.
addPart(legs, 36, 16, { layer: library.layers.legs })
const body = addPart(torso, 36, 16)
// The same two again, pulled apart.
addPart(legs, -40, 28, { layer: library.layers.legs })
addPart(torso, -40, 4)

onKey('Space', game.attack)
onKey('KeyH', game.takeHit)
addTouchControls({ 'Take a hit': game.takeHit, Attack: game.attack })
addButton('Attack', game.attack)
addButton('Take a hit', game.takeHit)
const pace = addInspectorButton(world, { app: stage.app, sprite: () => body, sheet: torso })
const stroll = addToggle('Walk by itself', true)
const speed = addSpeedSlider()
addSlider('Weight of the flash layer', { min: 0, max: 1, step: 0.05, value: 1 }, (weight) => {
  setLayerWeight(world, knight, library.layers.flash, weight)
})
addHeading('Weights of the layers')
const readouts = Object.values(library.layers)
  .reverse()
  .map((layer) => ({ layer, show: addMeter(layer.name) }))
const showLegs = addReadout('Legs play')
const showTorso = addReadout('Torso plays')
addEventLog(world, knight)

let heading = 0
everyFrame(stage, (elapsed) => {
  const dt = pace(elapsed) * speed.valueAsNumber
  const stick = readStick()
  if (stick.x !== 0 || stick.y !== 0) stroll.checked = false
  heading += dt * 0.4
  game.update(stroll.checked ? { ...stick, x: Math.cos(heading), y: Math.sin(heading) } : stick, dt)
  sprites.update()
  grass.tilePosition.set(-position.x[knight], -position.y[knight])
  for (const { layer, show } of readouts)
    show(currentClip(world, knight, layer) ? getLayerWeight(world, knight, layer) : 0)
  const gait = currentClip(world, knight, library.layers.legs) ?? 'nothing'
  showLegs(gait)
  showTorso(currentClip(world, knight, library.layers.torso) ?? gait)
})
