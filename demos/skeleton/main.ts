import * as spine from '@pixi/spine-pixi'
import { addEntity, createWorld } from 'bitecs'
import {
  addAnimator,
  getParameter,
  getRootMotion,
  getWeight,
  onEvent,
  play,
  setLayerWeight,
  setParameter,
  setupAnimation,
  updateAnimation,
} from 'bitecs-animation'
import { createSpineAdapter, type SpineEventValue } from 'bitecs-animation/spine'
import { addEventLog } from '../shared/event-log'
import { aimAt, boneOf, createFox, loadFox, PACE } from '../shared/fox'
import { addInspectorButton } from '../shared/inspect'
import { onKey } from '../shared/keyboard'
import { addButton, addHeading, addMeter, addSlider, addToggle } from '../shared/panel'
import { createSmoothStage } from '../shared/smooth-stage'
import { everyFrame } from '../shared/stage'
import { addTouchControls } from '../shared/touch'
import { defineFox } from './library'
import { addParticles } from './particles'
import { addScenery } from './scenery'

const AIM_SECONDS = 0.2

const stage = await createSmoothStage(0xc9e9f7, { x: 0.9, y: 0.55 })
const { app, scene, pointer } = stage
const data = await loadFox()
const scroll = addScenery(scene)
const particles = addParticles(scene)
const view = scene.addChild(createFox(data, 'red'))
scene.pivot.set(70, -220)

const world = createWorld()
setupAnimation(world)
const fox = defineFox(data)
const { states } = fox
const eid = addEntity(world)
addAnimator(world, eid, fox)
play(world, eid, states.aim)

const skeletons = createSpineAdapter(world, spine)
let gaze = 1
skeletons.attach(eid, view, { adjust: () => aimAt(view, pointer, gaze) })

const speed = { min: PACE.walk, max: 520, step: 1, value: getParameter(world, eid, fox.parameters.speed) }
addSlider('Speed', speed, (value) => setParameter(world, eid, fox.parameters.speed, value))
const fade = addSlider('Fade', { min: 0, max: 2, step: 0.05, value: 0.35, format: (value) => `${value.toFixed(2)} s` })
const moving = addToggle('Move', true, resume)
const aiming = addToggle('Aim', true, (on) => setLayerWeight(world, eid, fox.layers.arm, Number(on), AIM_SECONDS))
addToggle('Winter coat', false, (on) => view.skeleton.setSkinByName(on ? 'arctic' : 'red'))

function resume(): void {
  play(world, eid, moving.checked ? states.move : states.idle, { fade: fade.valueAsNumber })
}

const actions: Record<string, () => void> = {}
for (const [label, state, key] of [
  ['Leap', states.leap, 'Space'],
  ['Greet', states.greet, 'KeyG'],
  ['Fire', states.recoil, 'KeyF'],
  ['Hit', states.flinch, 'KeyH'],
] as const) {
  const act = () => play(world, eid, state)
  addButton(label, act)
  onKey(key, act)
  actions[label] = act
}
addTouchControls(actions, { stick: false })
const inspected = addInspectorButton(world, { app, sprite: () => view })
app.canvas.addEventListener('pointerdown', () => play(world, eid, states.recoil))

onEvent(world, resume, { type: 'end', state: 'leap' })
onEvent(
  world,
  ({ name, value }) => {
    const { float, string } = value as SpineEventValue
    const { worldX, worldY, a, c } = boneOf(
      view,
      name === 'fire' ? 'muzzle' : string === 'far' ? 'foot-far' : 'foot-near',
    )
    if (name === 'fire') particles.bolt(worldX, worldY, Math.atan2(c, a))
    else particles.dust(worldX, float)
  },
  { type: 'marker' },
)

addHeading('Weights')
const meters = (['idle', 'walk', 'run', 'leap'] as const).map((name) => ({ state: states[name], show: addMeter(name) }))
addEventLog(world, eid)

let distance = 0
everyFrame(stage, (seconds) => {
  const dt = inspected(seconds)
  updateAnimation(world, dt)
  gaze += (Number(aiming.checked) - gaze) * Math.min(1, (2 * dt) / AIM_SECONDS)
  scene.scale.set(Math.min(app.screen.height / 720, app.screen.width / 560))
  skeletons.update(dt)

  const pace = getWeight(world, eid, states.move) * getParameter(world, eid, fox.parameters.speed)
  const moved = pace * dt + getRootMotion(world, eid, 'x')
  scroll((distance += moved))
  particles.update(dt, moved)
  for (const { state, show } of meters) show(getWeight(world, eid, state))
})
