import { createWorld } from 'bitecs'
import { setupAnimation } from 'bitecs-animation'
import { Container, Graphics, Rectangle } from 'pixi.js'
import { clipOf, loadArt } from '../shared/art'
import { addZoom } from '../shared/camera'
import { addInspectorButton } from '../shared/inspect'
import { onKey, readStick } from '../shared/keyboard'
import { addGrass } from '../shared/meadow'
import { loadOwnSheet, scaleFor } from '../shared/own-sheet'
import { addButton, addHeading, addReadout, addSlider, addToggle } from '../shared/panel'
import { createStage, everyFrame } from '../shared/stage'
import { addTimings } from '../shared/timings'
import { addTouchControls } from '../shared/touch'
import { createCrowdTroupe } from './crowd-troupe'
import { muster } from './formation'
import { attack, createHorde, decide, hit, MAX_ENEMIES, updateHorde } from './horde'
import { createSpriteTroupe } from './sprite-troupe'
import type { Troupe } from './troupe'

// No stage is this large, so it is never magnified: the camera does the zooming.
const stage = await createStage({ width: Infinity, height: Infinity })
const { app, scene } = stage
const own = await loadOwnSheet()
const [enemy, ...hero] = own ? [own, own] : await Promise.all(['goblin', 'knight-legs', 'knight-torso'].map(loadArt))
const props = await loadArt('props')
const tree = props.textures[clipOf(props, 'tree').frames[0]]
const grass = await addGrass(scene, 131_072)
// Darker, so that the ranks stand out from afar.
grass.tint = 0x6c8a98
// Crisp from near, and without shimmer from afar.
for (const { source } of [grass.texture, tree, enemy.textures[0]]) {
  source.autoGenerateMipmaps = true
  source.style.minFilter = source.style.mipmapFilter = 'linear'
  source.style.update()
  source.unload()
}
const life = new Graphics({ x: -12, y: -47 }).rect(0, 0, 24, 2).fill(0x8fd672)
const bar = new Container({ children: [new Graphics().rect(-13, -48, 26, 4).fill(0x12111d), life] })

const world = createWorld()
setupAnimation(world)
const horde = createHorde()
/** What the camera sees, in the scene's coordinates. */
const seen = new Rectangle()
let troupe: Troupe
let runFrame: (dt: number) => void

const format = (value: number) => value.toLocaleString('en')
const value = Number(new URLSearchParams(location.search).get('count')) || 20_000
const count = addSlider('Fighters', { min: 1000, max: MAX_ENEMIES, step: 1000, value, format })
count.addEventListener('change', restart)
const zoomTo = addZoom(app.canvas, scene)
addButton('Show them all', () => zoomTo(app.screen.width / (2 * horde.edge.x)))
const pace = addInspectorButton(world, {
  app,
  get crowd() {
    return troupe
  },
  position: horde.position,
  sheet: (eid) => (eid === horde.hero ? hero[0] : enemy),
})
const sortByY = addToggle('Sort by y', true, restart)
const cull = addToggle('Cull the crowd', true, restart)
const useSprites = addToggle("Use Pixi's AnimatedSprite", false, restart)
const showSlain = addReadout('Slain')
addHeading('Main thread, each frame')
const timeSteps = addTimings()
const showEnemies = addReadout('Enemies')
const showRate = addReadout('Frames a second')

const swing = () => attack(horde, troupe)
onKey('Space', swing)
addTouchControls({ Attack: swing })
app.canvas.addEventListener('pointerdown', ({ offsetX, offsetY }) => {
  const { x, y } = scene.toLocal({ x: offsetX, y: offsetY })
  const eid = troupe.pick(x, y)
  if (eid !== undefined) hit(horde, troupe, eid)
})

/** Follows the hero, as far as the field goes. */
function aimCamera(): void {
  const { position, hero, edge } = horde
  const [width, height] = [app.screen.width / scene.scale.x, app.screen.height / scene.scale.y]
  const within = (value: number, room: number) => (room > 0 ? Math.max(-room, Math.min(room, value)) : 0)
  scene.pivot.set(within(position.x[hero], edge.x - width / 2), within(position.y[hero], edge.y - height / 2))
  Object.assign(seen, { x: scene.pivot.x - width / 2, y: scene.pivot.y - height / 2, width, height })
}

function play(dt: number): void {
  updateHorde(horde, troupe, readStick(), dt)
  aimCamera()
  life.scale.x = Math.max(0, horde.life)
}

function restart(): void {
  if (horde.enemies.length > 0) troupe.destroy()
  muster(world, horde, count.valueAsNumber)
  const create = useSprites.checked ? createSpriteTroupe : createCrowdTroupe
  const settings = { scale: scaleFor(enemy), sortByY: sortByY.checked, cull: cull.checked ? seen : undefined }
  troupe = create({ world, horde, enemy, hero, tree, bar, ...settings })
  scene.addChild(troupe.view)
  for (const eid of horde.enemies) {
    decide(horde, troupe, eid)
    // Cuts the first actions short by different amounts, so that nobody is in step.
    horde.wait[eid] *= Math.random()
  }
  runFrame = timeSteps({ game: play, ...troupe.steps, render: () => app.render() })
  showEnemies(format(horde.enemies.length))
}

restart()
zoomTo(app.screen.width > 600 ? 2 : 1)
app.ticker.remove(app.render, app)
let interval = 1000 / 60
everyFrame(stage, (dt) => {
  runFrame(pace(dt))
  showSlain(format(horde.slain))
  interval += (app.ticker.elapsedMS - interval) * Math.min(1, app.ticker.elapsedMS / 500)
  showRate((1000 / interval).toFixed(0))
})
