import * as spine from '@pixi/spine-pixi'
import { createWorld } from 'bitecs'
import { defineLibrary, setupAnimation, updateAnimation } from 'bitecs-animation'
import { createCrowd } from 'bitecs-animation/pixi'
import { bakeSpine } from 'bitecs-animation/spine'
import { Container } from 'pixi.js'
import { addCamera } from '../shared/camera'
import { loadFox } from '../shared/fox'
import { addInspectorButton } from '../shared/inspect'
import { addHeading, addMeter, addReadout } from '../shared/panel'
import { createSmoothStage } from '../shared/smooth-stage'
import { everyFrame } from '../shared/stage'
import { addTimings } from '../shared/timings'
import { createHerd, roam } from './herd'
import { createSpotlight } from './spotlight'

const COUNT = 10_000
const SKINS = ['red', 'arctic']
const skinIndex = (eid: number) => Number(eid % 6 === 0)

const stage = await createSmoothStage(0x5ca457, { x: 0.5, y: 0.5 })
const { app, scene, pointer } = stage
app.ticker.remove(app.render, app)
const data = await loadFox()

const showProgress = addMeter('Baking')
const sheets = []
for (const [index, skin] of SKINS.entries()) {
  const sheet = await bakeSpine(spine, data, {
    renderer: app.renderer,
    animations: ['idle', 'walk', 'run', 'leap'],
    rootMotion: 'root',
    resolution: 0.4,
    skin,
    onProgress: (done, total) => showProgress((index + done / total) / SKINS.length, `${index * total + done}`),
  })
  for (const { source } of sheet.textures) source.autoGenerateMipmaps = true
  sheets.push(sheet)
}

const [{ states, textures }] = sheets
const library = defineLibrary({
  name: 'foxes',
  fade: 0.2,
  layers: [{ name: 'base' }, { name: 'arm', mask: ['arm-near'] }],
  states: { ...states, leap: { ...states.leap, wrap: 'hold', startTime: 0 }, aim: { ...states.aim, layer: 'arm' } },
})
const world = createWorld()
setupAnimation(world)
const herd = createHerd(world, library, COUNT)

const visible = new Uint8Array(COUNT + 1).fill(1)
const crowd = createCrowd(world, { textures, position: herd.position, scale: herd.scale, visible, sortByY: true })
for (const eid of herd.all) crowd.add(eid, sheets[skinIndex(eid)].textures)
const spotlight = createSpotlight(herd, data, visible, (eid) => SKINS[skinIndex(eid)])
scene.addChild(new Container({ scale: 0.2, children: [spotlight.ring, crowd.view, spotlight.view] }))

addCamera(app.canvas, scene)
const pace = addInspectorButton(world, {
  app,
  view: crowd.view,
  position: herd.position,
  scale: herd.scale,
})
const showBaked = addReadout('Baked')
const showLive = addReadout('Live')
addHeading('Main thread, each frame')
const runFrame = addTimings()({
  'the game': (dt) => {
    roam(herd, dt)
    spotlight.choose(pointer)
  },
  updateAnimation: (dt) => updateAnimation(world, dt),
  'crowd.update': crowd.update,
  'skeletons.update': spotlight.update,
  render: () => app.render(),
})

everyFrame(stage, (dt) => {
  runFrame(pace(dt))
  showBaked((COUNT - spotlight.live.size).toLocaleString('en'))
  showLive(`${spotlight.live.size}`)
})
