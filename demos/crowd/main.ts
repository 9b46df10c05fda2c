import { createWorld } from 'bitecs'
import { setupAnimation } from 'bitecs-animation'
import type { PointData } from 'pixi.js'
import { loadArt } from '../shared/art'
import { addCamera } from '../shared/camera'
import { addInspectorButton } from '../shared/inspect'
import { addGrass } from '../shared/meadow'
import { loadOwnSheet, scaleFor } from '../shared/own-sheet'
import { addButton, addHeading, addReadout, addSlider, addToggle } from '../shared/panel'
import { createStage, everyFrame } from '../shared/stage'
import { addTimings } from '../shared/timings'
import { createCrowdTroupe } from './crowd-troupe'
import { muster } from './formation'
import { createSpriteTroupe } from './sprite-troupe'
import type { Troupe } from './troupe'
import { createFighters, decide, MAX_FIGHTERS, wander } from './wander'

// No stage is this large, so it is never magnified: the camera does the zooming.
const stage = await createStage({ width: Infinity, height: Infinity })
const { app, scene } = stage
const own = await loadOwnSheet()
const skins = own ? [own, own] : await Promise.all([loadArt('knight'), loadArt('goblin')])
const grass = await addGrass(scene, 131_072)
// Darker, so that the ranks stand out from afar.
grass.tint = 0x6c8a98
// Crisp from near, and without shimmer from afar.
for (const { source } of [grass.texture, ...skins.map((skin) => skin.textures[0])]) {
  source.autoGenerateMipmaps = true
  source.style.minFilter = source.style.mipmapFilter = 'linear'
  source.style.update()
  source.unload()
}

const world = createWorld()
setupAnimation(world)
const fighters = createFighters()
let troupe: Troupe | undefined
let fieldWidth = 0
let runFrame: (dt: number) => void

const format = (value: number) => value.toLocaleString('en')
const value = Number(new URLSearchParams(location.search).get('count')) || 50_000
const count = addSlider('Fighters', { min: 1000, max: MAX_FIGHTERS, step: 1000, value, format })
count.addEventListener('change', () => aimCamera(restart()))
const aimCamera = addCamera(app.canvas, scene)
addButton('Show them all', () => aimCamera({ x: 0, y: 0 }, app.screen.width / fieldWidth))
const pace = addInspectorButton(world, {
  app,
  view: scene,
  position: fighters.position,
  sheet: (eid) => skins[fighters.team[eid]],
})
const sortByY = addToggle('Sort by y', true, restart)
const useSprites = addToggle("Use Pixi's AnimatedSprite", false, restart)
addHeading('Main thread, each frame')
const timeSteps = addTimings()
const showAlive = addReadout('Entities')
const showRate = addReadout('Frames a second')

/** Musters the fighters afresh, and returns a place worth looking at. */
function restart(): PointData {
  troupe?.destroy()
  const field = muster(world, fighters, count.valueAsNumber)
  fieldWidth = field.width
  const create = useSprites.checked ? createSpriteTroupe : createCrowdTroupe
  troupe = create({ world, fighters, skins, scale: scaleFor(skins[0]), sortByY: sortByY.checked })
  const { view, perform, steps } = troupe
  scene.addChild(view)
  for (const eid of fighters.all) {
    decide(fighters, eid, perform)
    // Cuts the first actions short by different amounts, so that nobody is in step.
    fighters.wait[eid] *= Math.random()
  }
  runFrame = timeSteps({ wander: (dt) => wander(fighters, dt, perform), ...steps, render: () => app.render() })
  showAlive(format(fighters.all.length))
  return field.thick
}

aimCamera(restart())
app.ticker.remove(app.render, app)
let interval = 1000 / 60
everyFrame(stage, (dt) => {
  runFrame(pace(dt))
  interval += (app.ticker.elapsedMS - interval) * Math.min(1, app.ticker.elapsedMS / 500)
  showRate((1000 / interval).toFixed(0))
})
